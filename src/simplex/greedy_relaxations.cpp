// Factored rows whose optimum one pass finds.
#include <array>
#include <cmath>

#include "basis/key_block.h"
#include "simplex/relaxation.h"

namespace rowfold {
namespace {

// A charge that was meant to cancel a cost may miss it by this share.
constexpr double kChargeNoise = 1e-10;

/// The best breakpoint of a variable on its own. If it would run off: the last finite one, and
/// `is_bounded` is cleared.
double best_breakpoint(const CostShape& shape, Variable variable, double charge, bool& is_bounded) {
  const double value = shape.minimizer(variable, charge, 0.0);
  if (std::abs(value) < kInfinity) return value;
  const double slope = shape.slope(variable, value > 0.0 ? shape.last_piece(variable) : 0);
  if (std::abs(slope + charge) > kChargeNoise * (1.0 + std::abs(charge))) is_bounded = false;
  const double other = value > 0.0 ? shape.left_end(variable, shape.last_piece(variable))
                                   : shape.right_end(variable, 0);
  return std::abs(other) < kInfinity ? other : 0.0;
}

class GubRelaxation final : public Relaxation {
 public:
  explicit GubRelaxation(const Problem& problem)
      : problem_(problem), sets_(problem.factored_count) {}

  /// Returns false if some set is not of the form.
  bool gather_sets() {
    const CostShape& shape = problem_.shape;
    SparseMatrix<Variable, Row> memberships;
    memberships.reserve(problem_.column_count(), problem_.column_count());
    for (const Variable column : problem_.columns()) {
      const Arc arc = arc_of(problem_.matrix, column, problem_.factored_count);
      if (arc.tail.valid()) {
        Set& set = sets_[arc.tail];
        if (shape.lower(column) == -kInfinity || shape.last_piece(column) > 0) return false;
        set.base += arc.tail_value * shape.lower(column);
        if (!shape.is_fixed(column)) {
          if (shape.upper(column) < kInfinity || set.sign * arc.tail_value < 0.0) return false;
          set.sign = std::copysign(1.0, arc.tail_value);
          memberships.add(arc.tail, 1.0 / std::abs(arc.tail_value));
        }
      } else {
        loose_.push_back(column);
      }
      memberships.finish_line();
    }
    members_ = memberships.transposed(problem_.factored_count);
    return true;
  }

  bool solve(const VariableVector<double>& charges, RelaxedPoint& point) override {
    const CostShape& shape = problem_.shape;
    if (!std::exchange(has_solved_, true)) {
      for (const Variable column : problem_.columns()) point.set(column, shape.lower(column));
    }
    is_bounded_ = true;
    for (const Variable column : loose_) {
      point.set(column, best_breakpoint(shape, column, charges[column], is_bounded_));
    }
    for (const Row row : sets_.indices()) {
      Entry<Variable> best;
      double price = kInfinity;
      for (const Entry<Variable>& member : members_[row]) {
        const double cost = (shape.slope(member.index, 0) + charges[member.index]) * member.value;
        if (cost < price) best = member;
        price = std::min(price, cost);
      }
      fill(row, best, price, point);
    }
    return is_bounded_;
  }

  Variable key(Row row) const override { return sets_[row].key; }

 private:
  struct Set {
    double base = 0.0;  // The activity with all columns at their bounds.
    double sign = 0.0;
    Variable key;
  };

  // The logical takes as much as pays at `price` a unit, all of it from the best member.
  void fill(Row row, Entry<Variable> best, double price, RelaxedPoint& point) {
    Set& set = sets_[row];
    const Variable logical = problem_.logical(row);
    double wanted = set.base;
    if (best.index.valid()) wanted = problem_.shape.minimizer(logical, set.sign * price, set.base);
    if (set.sign * wanted == kInfinity)
      wanted = best_breakpoint(problem_.shape, logical, set.sign * price, is_bounded_);
    const double amount = set.sign * (wanted - set.base);
    const Variable old_key = std::exchange(set.key, amount > 0.0 ? best.index : logical);
    if (old_key != set.key && old_key.valid() && old_key != logical)
      point.set(old_key, problem_.shape.lower(old_key));
    point.set(logical, amount > 0.0 ? wanted : set.base);
    if (amount > 0.0) point.set(best.index, problem_.shape.lower(best.index) + amount * best.value);
  }

  const Problem& problem_;
  RowVector<Set> sets_;
  SparseMatrix<Row, Variable> members_;  // With the inverse sizes of their entries.
  std::vector<Variable> loose_;
  bool has_solved_ = false;
  bool is_bounded_ = true;
};

class StarRelaxation final : public Relaxation {
 public:
  explicit StarRelaxation(const Problem& problem)
      : problem_(problem), rays_(problem.factored_count), inherited_(problem.column_count(), 0.0) {
    for (const Variable column : problem.columns()) {
      const Arc arc = arc_of(problem.matrix, column, problem.factored_count);
      const bool is_leaf = arc.tail.valid() && !arc.head.valid() && !rays_[arc.tail].leaf.valid() &&
                           problem.shape.last_piece(column) == 0;
      is_leaf ? add_leaf(arc) : add_centre(column);
    }
    for (const Row row : rays_.indices()) {
      if (rays_[row].leaf.valid()) find_limits(row);
    }
  }

  bool solve(const VariableVector<double>& charges, RelaxedPoint& point) override {
    bool is_bounded = true;
    for (Ray& ray : rays_) {
      if (!ray.leaf.valid()) continue;
      const double cost = ray.cost + charges[ray.leaf];
      ray.side = cost < 0.0 ? 1 : 0;
      is_bounded = is_bounded && (cost == 0.0 || ray.is_limited[ray.side]);
      if (ray.binds[ray.side] && ray.centre.valid()) inherited_[ray.centre] += cost * ray.gain;
    }
    for (const Variable centre : centres_) {
      const double charge = charges[centre] + std::exchange(inherited_[centre], 0.0);
      point.set(centre, best_breakpoint(problem_.shape, centre, charge, is_bounded));
    }
    for (const Row row : rays_.indices()) {
      const Ray& ray = rays_[row];
      if (!ray.leaf.valid()) continue;
      const bool follows = ray.binds[ray.side] && ray.centre.valid();
      const double limit = ray.limits[ray.side];
      point.set(ray.leaf, follows ? limit + ray.gain * point.value(ray.centre) : limit);
      if (ray.binds[ray.side]) point.set(problem_.logical(row), limit * ray.leaf_value);
    }
    return is_bounded;
  }

  Variable key(Row row) const override {
    const Ray& ray = rays_[row];
    return ray.leaf.valid() && ray.binds[ray.side] ? ray.leaf : problem_.logical(row);
  }

 private:
  /// Going down (side 0) or up, the leaf stops at its limit; where the row binds, that is in
  /// addition to `gain` times the centre.
  struct Ray {
    Variable leaf;
    Variable centre;
    double leaf_value = 0.0;
    double gain = 0.0;
    double cost = 0.0;
    std::array<double, 2> limits{};
    std::array<bool, 2> binds{};
    std::array<bool, 2> is_limited{true, true};
    std::uint8_t side = 0;
  };

  void add_leaf(const Arc& arc) {
    rays_[arc.tail].leaf = arc.variable;
    rays_[arc.tail].leaf_value = arc.tail_value;
  }

  void add_centre(Variable column) {
    centres_.push_back(column);
    for (const Entry<Row>& entry : problem_.matrix[column]) {
      if (!problem_.is_factored(entry.index)) break;
      rays_[entry.index].centre = column;
      rays_[entry.index].gain = -entry.value;
    }
  }

  // The row binds on a side where it is at least as tight as the leaf's bound for every centre.
  void find_limits(Row row) {
    const CostShape& shape = problem_.shape;
    Ray& ray = rays_[row];
    ray.gain /= ray.leaf_value;
    ray.cost = shape.slope(ray.leaf, 0);
    const auto end = [&](Variable variable, double direction) {
      return direction > 0.0 ? shape.upper(variable) : shape.lower(variable);
    };
    for (const int side : {0, 1}) {
      const double direction = side == 1 ? 1.0 : -1.0;
      const double own = end(ray.leaf, direction);
      const double limit = end(problem_.logical(row), direction * ray.leaf_value) / ray.leaf_value;
      const double reach =
          ray.centre.valid() ? ray.gain * end(ray.centre, direction * ray.gain) : 0.0;
      ray.binds[side] =
          std::abs(limit) < kInfinity && direction * (limit + reach) <= direction * own;
      ray.limits[side] = ray.binds[side] ? limit
                                         : best_breakpoint(shape, ray.leaf, -ray.cost - direction,
                                                           ray.is_limited[side]);
    }
  }

  const Problem& problem_;
  RowVector<Ray> rays_;
  std::vector<Variable> centres_;
  VariableVector<double> inherited_;  // What the leaves that follow a centre add to its cost.
};

}  // namespace

std::unique_ptr<Relaxation> make_gub_relaxation(const Problem& problem) {
  auto relaxation = std::make_unique<GubRelaxation>(problem);
  return relaxation->gather_sets() ? std::move(relaxation) : nullptr;
}

std::unique_ptr<Relaxation> make_star_relaxation(const Problem& problem) {
  return std::make_unique<StarRelaxation>(problem);
}

}  // namespace rowfold
