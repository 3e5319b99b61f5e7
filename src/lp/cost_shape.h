// A convex piecewise-linear cost for every variable. Each phase of the simplex is one such shape.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/model.h"

namespace rowfold {

struct Kink {
  double point;
  double slope_after;
  double cost;  ///< At `point`.
};

/// A variable with k kinks has the pieces 0, ..., k, which cover its bounds. A piece may have no
/// width. A shape without kinks stores nothing for them.
class CostShape {
 public:
  void reserve(std::int32_t count) { domains_.reserve(count); }
  /// Appends a variable whose first piece has this slope.
  void add_variable(double lower, double upper, double slope) {
    domains_.push_back({lower, upper, slope});
    if (has_kinks()) kink_starts_.push_back(kink_starts_.back());
  }
  /// Gives the last variable one more kink, at or right of its others.
  void add_kink(double point, double slope_after) {
    if (!has_kinks()) kink_starts_.assign(domains_.size() + 1, 0);
    const Variable variable(variable_count() - 1);
    kinks_.push_back({point, slope_after, cost_on(variable, last_piece(variable), point)});
    ++kink_starts_.back();
  }
  /// Appends a variable that is `scale` times one of `source` less `offset`, with the same slopes.
  void add_moved(const CostShape& source, Variable variable, double offset, double scale = 1.0);
  /// Adds `change` to a variable's bounds and kinks.
  void move(Variable variable, double change);
  /// Adds `change` to all its slopes.
  void tilt(Variable variable, double change);
  void set_bounds(Variable variable, double lower, double upper) {
    domains_[variable].lower = lower;
    domains_[variable].upper = upper;
  }

  std::int32_t variable_count() const { return domains_.size(); }
  IndexRange<Variable> variables() const { return domains_.indices(); }
  double lower(Variable variable) const { return domains_[variable].lower; }
  double upper(Variable variable) const { return domains_[variable].upper; }
  bool is_fixed(Variable variable) const { return lower(variable) == upper(variable); }
  /// No bound and no kink.
  bool is_free(Variable variable) const {
    return lower(variable) == -kInfinity && right_end(variable, 0) == kInfinity;
  }
  bool has_kinks() const { return !kinks_.empty(); }
  std::span<const Kink> kinks(Variable variable) const {
    if (!has_kinks()) return {};
    return {kinks_.data() + kink_starts_[variable.value()],
            kinks_.data() + kink_starts_[variable.value() + 1]};
  }
  std::int32_t last_piece(Variable variable) const {
    return static_cast<std::int32_t>(kinks(variable).size());
  }

  double slope(Variable variable, std::int32_t piece) const {
    return piece == 0 ? domains_[variable].slope : kinks(variable)[piece - 1].slope_after;
  }
  double left_end(Variable variable, std::int32_t piece) const {
    return piece == 0 ? lower(variable) : kinks(variable)[piece - 1].point;
  }
  double right_end(Variable variable, std::int32_t piece) const {
    return piece == last_piece(variable) ? upper(variable) : kinks(variable)[piece].point;
  }
  double width(Variable variable, std::int32_t piece) const {
    return right_end(variable, piece) - left_end(variable, piece);
  }
  /// Whether another piece lies in `direction`, which is +1 or -1, and how much steeper it is.
  bool has_neighbour(Variable variable, std::int32_t piece, int direction) const {
    return direction > 0 ? piece < last_piece(variable) : piece > 0;
  }
  double jump(Variable variable, std::int32_t piece, int direction) const {
    return direction * (slope(variable, piece + direction) - slope(variable, piece));
  }

  /// The last piece that begins at or before `point`.
  std::int32_t piece_at(Variable variable, double point) const {
    return last_piece(variable) > 0 ? search_piece(variable, point) : 0;
  }
  /// The piece whose slope is nearest to `wanted`.
  std::int32_t piece_with_slope(Variable variable, double wanted) const {
    return last_piece(variable) > 0 ? search_slope(variable, wanted) : 0;
  }
  /// Where the cost plus `charge` times the variable is least, nearest to `near`; may be infinite.
  double minimizer(Variable variable, double charge, double near) const {
    const std::int32_t piece = piece_with_slope(variable, -charge);
    const double rate = slope(variable, piece) + charge;
    if (rate == 0.0) return std::clamp(near, left_end(variable, piece), right_end(variable, piece));
    return rate > 0.0 ? left_end(variable, piece) : right_end(variable, piece);
  }
  /// The cost at `point`, where the first piece's line passes through the origin.
  double cost_at(Variable variable, double point) const {
    return cost_on(variable, piece_at(variable, point), point);
  }

 private:
  struct Domain {
    double lower;
    double upper;
    double slope;
  };

  std::span<Kink> own_kinks(Variable variable);
  std::int32_t search_piece(Variable variable, double point) const;
  std::int32_t search_slope(Variable variable, double wanted) const;
  double cost_on(Variable variable, std::int32_t piece, double point) const {
    if (piece == 0) return domains_[variable].slope * point;
    const Kink& start = kinks(variable)[piece - 1];
    return start.cost + start.slope_after * (point - start.point);
  }

  VariableVector<Domain> domains_;
  std::vector<std::int32_t> kink_starts_;
  std::vector<Kink> kinks_;
};

}  // namespace rowfold
