#include "verify/optimality.h"

#include <algorithm>
#include <cmath>

#include "support/compensated_sum.h"
#include "verify/tolerances.h"

namespace rowfold {
namespace {

// A reduced cost that keeps this share of its terms is no error of cancellation, however small it
// is: the column's units are small, and it may have a long way to go.
constexpr double kDecisiveShare = 1e-3;
// Unless the terms themselves are this small beside the largest dual, as errors of a solve are.
constexpr double kDualNoise = 1e-12;

/// One variable's part of the Lagrangian of a minimisation: price * t + pieces(t) over its bounds.
class LagrangianTerm {
 public:
  LagrangianTerm(const Model& model, const Point& point, Variable variable)
      : level_(point.levels[variable]),
        magnitude_(point.magnitudes[variable]),
        lower_(model.lower(variable)),
        upper_(model.upper(variable)),
        sign_(model.sense_sign()) {
    if (model.has_pieces()) pieces_ = model.pieces(variable);
  }

  /// The slope in a direction of descent: positive if lowering the level pays, negative if raising
  /// it does, else zero. Bounds and kinks within the tolerance count as reached.
  double descent(double price) const {
    const double near = tolerance::kResidual * (1.0 + magnitude_);
    double left = price;
    double right = price;
    if (pieces_) {
      left += sign_ * pieces_->slopes[pieces_->piece_left_of(level_ - near)];
      right += sign_ * pieces_->slopes[pieces_->piece_right_of(level_ + near)];
    }
    if (left > 0.0 && level_ - lower_ > near) return left;
    if (right < 0.0 && upper_ - level_ > near) return right;
    return 0.0;
  }

  /// How much the term exceeds its minimum within `reach` of the level. Beyond a bound, it is what
  /// returning to the bound would cost. Slopes up to `flat` count as zero.
  double excess(double price, double flat, double reach) const {
    const double inside = std::max(lower_, std::min(level_, upper_));
    const double own_slope =
        pieces_ ? sign_ * pieces_->slopes[pieces_->piece_right_of(inside)] : 0.0;
    return std::abs(price + own_slope) * significant(std::abs(level_ - inside)) +
           gain(price, flat, inside, std::max(lower_, inside - reach)) +
           gain(price, flat, inside, std::min(upper_, inside + reach));
  }

 private:
  double significant(double distance) const {
    return distance > tolerance::kNoise * magnitude_ ? distance : 0.0;
  }

  /// The fall of the term on the way from `from` to `end`, for as long as it falls.
  double gain(double price, double flat, double from, double end) const {
    const int step = end > from ? 1 : -1;
    if (!pieces_) {
      const double distance = significant(std::abs(end - from));
      return -step * price > flat && distance > 0.0 ? std::abs(price) * distance : 0.0;
    }
    const auto kinks = static_cast<std::int32_t>(pieces_->breakpoints.size());
    double total = 0.0;
    std::int32_t piece = step > 0 ? pieces_->piece_right_of(from) : pieces_->piece_left_of(from);
    for (; from != end; piece += step) {
      const double slope = pieces_->slopes[piece];
      const double fall = -step * (price + sign_ * slope);
      if (fall <= flat + tolerance::kNoise * std::abs(slope)) break;
      double next = end;
      if (step > 0 && piece < kinks) next = std::min(end, pieces_->breakpoints[piece]);
      if (step < 0 && piece > 0) next = std::max(end, pieces_->breakpoints[piece - 1]);
      total += fall * significant(std::abs(next - from));
      from = next;
    }
    return total;
  }

  double level_;
  double magnitude_;
  double lower_;
  double upper_;
  double sign_;
  std::optional<PiecewiseFunction> pieces_;
};

class OptimalityChecker {
 public:
  OptimalityChecker(const Model& model, const Point& point)
      : model_(model), point_(point), duals_(model.row_count()) {}

  OptimalityCheck run(const VariableVector<double>& prices) {
    for (const Row row : model_.rows()) {
      check_row(row, model_.sense_sign() * prices[model_.variable(row)]);
    }
    for (const Column column : model_.columns()) check_column(column);
    return check_;
  }

 private:
  /// A slightly wrong dual is corrected before it enters the gap. The correction then shows in the
  /// reduced costs, at the size that the row's entries give it.
  struct Dual {
    double given = 0.0;
    double correction = 0.0;
  };

  void check_row(Row row, double dual) {
    const Variable logical = model_.variable(row);
    const LagrangianTerm term(model_, point_, logical);
    const double descent = term.descent(dual);
    const double residual = std::abs(descent) / (1.0 + std::abs(dual));
    duals_[row] = {dual, residual <= tolerance::kResidual ? -descent : 0.0};
    largest_dual_ = std::max(largest_dual_, std::abs(dual));
    record_residual(logical, residual);
    record_term(logical, term.excess(dual + duals_[row].correction,
                                     tolerance::kNoise * std::abs(dual), kInfinity));
  }

  void check_column(Column column) {
    CompensatedSum sum(model_.sense_sign() * model_.cost[column]);
    double terms = std::abs(model_.cost[column]);
    double correction = 0.0;
    for (const Entry<Row>& entry : model_.matrix[column]) {
      const Dual& dual = duals_[entry.index];
      sum.add(-entry.value * dual.given);
      terms += std::abs(entry.value * dual.given);
      correction -= entry.value * dual.correction;
    }
    const Variable variable = model_.variable(column);
    const LagrangianTerm term(model_, point_, variable);
    const double price = sum.value() + correction;
    const double given_descent = term.descent(sum.value());
    if (given_descent != 0.0 || !std::isfinite(terms)) {
      record_residual(variable,
                      std::isfinite(terms) ? std::abs(given_descent) / (1.0 + terms) : kInfinity);
    }
    const double flat = tolerance::kCancelled * terms;
    const double descent = correction == 0.0 ? given_descent : term.descent(price);
    const bool slight =
        std::abs(descent) > flat && std::abs(descent) <= tolerance::kResidual * (1.0 + terms);
    record_term(variable,
                term.excess(price, flat, slight ? reach(column, descent, terms) : kInfinity));
  }

  /// How far a column with a slightly wrong reduced cost might move. No bound need stop it, so this
  /// is an estimate: until it has changed some row that opposes it by that row's whole size.
  double reach(Column column, double descent, double terms) {
    double distance = kInfinity;
    double length = 0.0;
    for (const Entry<Row>& entry : model_.matrix[column]) {
      length += std::abs(entry.value);
      const bool rises = (entry.value > 0.0) == (descent < 0.0);
      const double bound = rises ? model_.row_upper[entry.index] : model_.row_lower[entry.index];
      if (std::isinf(bound) && !model_.row_pieces.has(entry.index)) continue;
      const double room = 1.0 + point_.magnitudes[model_.variable(entry.index)] +
                          (std::isinf(bound) ? 0.0 : std::abs(bound));
      distance = std::min(distance, room / std::abs(entry.value));
    }
    const double own_size = 1.0 + point_.magnitudes[model_.variable(column)];
    if (distance == kInfinity) {
      // Nothing opposes it: the move is real if its own cost drives it.
      return model_.sense_sign() * model_.cost[column] * descent > 0.0 ? kInfinity : own_size;
    }
    const bool decisive = std::abs(descent) >= kDecisiveShare * terms &&
                          std::abs(descent) > kDualNoise * largest_dual_ * length;
    return decisive ? std::max(distance, extent()) : distance;
  }

  /// The largest level or finite bound of the model.
  double extent() {
    if (extent_ > 0.0) return extent_;
    extent_ = 1.0;
    for (const Variable variable : model_.variables()) {
      for (const double size :
           {point_.levels[variable], model_.lower(variable), model_.upper(variable)}) {
        if (std::isfinite(size)) extent_ = std::max(extent_, std::abs(size));
      }
    }
    return extent_;
  }

  void record_residual(Variable variable, double residual) {
    if (residual <= check_.dual_residual) return;
    check_.dual_residual = residual;
    check_.worst_price = variable;
  }

  void record_term(Variable variable, double excess) {
    if (!std::isfinite(excess)) {
      check_.unlimited = variable;
      return;
    }
    check_.gap += excess;
    if (excess <= largest_term_) return;
    largest_term_ = excess;
    check_.worst_term = variable;
  }

  const Model& model_;
  const Point& point_;
  RowVector<Dual> duals_;
  double largest_dual_ = 0.0;
  double largest_term_ = 0.0;
  double extent_ = 0.0;
  OptimalityCheck check_;
};

}  // namespace

OptimalityCheck check_optimality(const Model& model, const Point& point,
                                 const VariableVector<double>& prices) {
  return OptimalityChecker(model, point).run(prices);
}

}  // namespace rowfold
