#include "methods/barrier/crossover.h"

#include <fmt/format.h>

#include "methods/barrier/push_ratio_test.h"
#include "methods/simplex/pivot/pivot_row.h"
#include "runtime/random.h"

namespace rowfold {
namespace {

// A push that is blocked this soon need not move the others at all.
constexpr double kInstantStep = 1e-11;
// A first basis whose inverse has a larger entry is nearly singular.
constexpr double kLargestFirstInverseEntry = 1e4;
// The same after the pushes. No push can undo such a repair, since its pivot would be too small.
constexpr double kLargestInverseEntry = 10.0 / kLeastPushPivot;
constexpr int kMostPushRounds = 4;
// A column links much of the LP if it has this many times the mean length, and more entries than
// the second number. In the basis it would make most solves dense.
constexpr double kLinkingRatio = 10.0;
constexpr double kLeastLinkingLength = 40.0;
// A dual push needs no column of the tableau but to check its pivot. That is spared for a pivot of
// this share of the largest multiplier, but at most so many times running.
constexpr double kSafePivotShare = 0.1;
constexpr std::int32_t kMostUncheckedPivots = 20;

template <typename I>
I largest_of(const SparseVector<I>& vector) {
  const auto nonzeros = vector.nonzeros();
  const auto is_smaller = [&](I a, I b) { return std::abs(vector[a]) < std::abs(vector[b]); };
  return nonzeros.empty() ? I() : *std::max_element(nonzeros.begin(), nonzeros.end(), is_smaller);
}

/// Invariant: each variable is on the graph of its cost's subdifferential. Either its value may
/// move within a piece and its price a'y is that piece's slope, or its value is a breakpoint and
/// its price may move between the slopes on both sides. In a vertex the basic variables are of the
/// first kind, and the others have a breakpoint as their value.
class Crossover {
 public:
  Crossover(const ScaledLp& lp, KernelOrdering ordering, Monitor& monitor)
      : lp_(lp),
        monitor_(monitor),
        poll_([&monitor] { monitor.poll(); }),
        basis_(lp.matrix, lp.row_count, FactorizationKind::kNone, 0, ordering),
        priced_rows_(lp, basis_),
        values_(lp.variable_count()),
        prices_(lp.variable_count()),
        column_(lp.row_count),
        multipliers_(lp.row_count),
        row_(lp.variable_count()) {}

  Vertex run(const InteriorSolution& interior) {
    load_first_basis(interior);
    std::int32_t dual_pushes = 0;
    std::int32_t primal_pushes = 0;
    for (int round = 1;; ++round) {
      primal_pushes += push_all(&Crossover::needs_primal_push, &Crossover::push_value);
      dual_pushes += push_all(&Crossover::needs_dual_push, &Crossover::push_price);
      if (round == kMostPushRounds || !repair(kLargestInverseEntry)) break;
    }
    monitor_.context().info(
        fmt::format("crossover made {} dual and {} primal pushes", dual_pushes, primal_pushes));
    return vertex();
  }

 private:
  struct DualPush {
    double goal;
    double sign;
    Blocker block = {};
  };

  /// The linking columns stay out of the basis, at their values, until the others have been pushed.
  void load_first_basis(const InteriorSolution& interior) {
    const double mean_length = lp_.matrix.nonzero_count() / (1.0 + lp_.variable_count());
    const double longest = std::max(kLeastLinkingLength, kLinkingRatio * mean_length);
    std::vector<Variable> insiders;
    for (const Variable variable : lp_.variables()) {
      place(variable, interior);
      order_.push_back(variable);
      if (interior.is_inside[variable] != 0 && lp_.matrix.length(variable) <= longest) {
        insiders.push_back(variable);
      }
    }
    std::stable_partition(order_.begin(), order_.end(), [&](Variable variable) {
      return lp_.matrix.length(variable) <= longest;
    });
    push_lone_rows(insiders);
    std::sort(insiders.begin(), insiders.end());
    basis_.load(insiders, poll_);
    spend(40 * std::int64_t{lp_.variable_count()} + 10 * std::int64_t{lp_.matrix.nonzero_count()});
    repair(kLargestFirstInverseEntry);
  }

  /// Where a row has no entry of a basic variable but its logical's, its row of the tableau is its
  /// row of the matrix. Those dual pushes need no factors, and add a triangle to the `basics`.
  void push_lone_rows(std::vector<Variable>& basics) {
    RowVector<Flag> is_touched(lp_.row_count, 0);
    const auto touch = [&](Variable variable) {
      for (const Entry<Row>& entry : lp_.matrix[variable]) is_touched[entry.index] = 1;
    };
    for (const Variable variable : lp_.variables()) {
      if (prices_[variable].lower == prices_[variable].upper) touch(variable);
    }
    const SparseMatrix<Row, Variable> rows = lp_.matrix.transposed(lp_.row_count);
    for (const Row row : lp_.rows()) {
      if (is_touched[row] != 0) continue;
      const Variable logical = lp_.logical(row);
      row_.clear();
      for (const Entry<Variable>& entry : rows[row]) {
        if (entry.index != logical) row_.insert(entry.index, -entry.value);
      }
      const DualPush push = plan_dual_push(logical);
      if (push.block.variable.valid() && std::abs(push.block.rate) < kSafePivotShare) continue;
      make_dual_push(logical, push);
      basics.push_back(push.block.variable.valid() ? push.block.variable : logical);
      touch(basics.back());
    }
  }

  /// Returns whether the basis has changed.
  bool repair(double largest_entry) {
    bool has_changed = false;
    while (replace_dependent_column(largest_entry)) has_changed = true;
    return has_changed;
  }

  /// The position of a long row of the inverse, which shows in a solve with random signs.
  Position probe_inverse() {
    multipliers_.clear();
    for (const Row row : lp_.rows()) multipliers_.insert(row, random_.fraction() - 0.5);
    basis_.solve(multipliers_, column_);
    return largest_of(column_);
  }

  /// A triangular basis can be nearly singular without a small pivot. A large entry of the inverse
  /// then names a column and the logical that should take its place (Higham and Relton 2016).
  /// Returns whether there was one. Each exchange multiplies the determinant by it, so they end.
  bool replace_dependent_column(double largest_entry) {
    const Position position = probe_inverse();
    if (!position.valid()) return false;
    basis_.solve_leaving(position, multipliers_);
    const Row row = largest_of(multipliers_);
    spend(10 * std::int64_t{lp_.row_count});
    if (!(std::abs(multipliers_[row]) > largest_entry)) return false;
    basis_.solve_entering(lp_.logical(row), column_);
    if (!pivots_agree(-multipliers_[row], column_[position], true)) return false;
    exchange(position, lp_.logical(row), column_[position]);
    return true;
  }

  void place(Variable variable, const InteriorSolution& interior) {
    const CostShape& shape = lp_.shape;
    const double value = interior.rounded_values[variable];
    std::int32_t piece = shape.piece_at(variable, value);
    Confined& own = values_[variable];
    own = {value, shape.left_end(variable, piece), shape.right_end(variable, piece)};
    const double slope = shape.slope(variable, piece);
    Confined& price = prices_[variable];
    price = {slope, slope, slope};
    if (interior.is_inside[variable] != 0) return own.move(0.0);

    const double point = own.nearest_end();
    const auto slope_beyond = [&](int direction) {
      return shape.has_neighbour(variable, piece, direction)
                 ? shape.slope(variable, piece + direction)
                 : direction * kInfinity;
    };
    if (point == own.lower) price.lower = slope_beyond(-1);
    if (point == own.upper) price.upper = slope_beyond(1);
    own = {point, point, point};
    double sum = 0.0;
    for (const Entry<Row>& entry : lp_.matrix[variable]) {
      sum += entry.value * interior.duals[entry.index];
    }
    price.move(sum - slope);
  }

  /// Gives a variable the piece that has this slope, at one end of which it is.
  void open_piece(Variable variable, double slope) {
    const std::int32_t piece = lp_.shape.piece_with_slope(variable, slope);
    prices_[variable] = {slope, slope, slope};
    values_[variable].lower = lp_.shape.left_end(variable, piece);
    values_[variable].upper = lp_.shape.right_end(variable, piece);
  }

  bool needs_dual_push(Variable variable) const {
    return basis_.position_of(variable).valid() &&
           prices_[variable].lower < prices_[variable].upper;
  }
  bool needs_primal_push(Variable variable) const {
    return !basis_.position_of(variable).valid() &&
           values_[variable].value != goal_of(values_[variable], 0.0);
  }
  static double goal_of(const Confined& number, double if_free) {
    return std::isinf(number.nearest_end()) ? if_free : number.nearest_end();
  }

  /// A push that fails on worn factors is tried once more, and then left to the simplex.
  std::int32_t push_all(bool (Crossover::*needs_push)(Variable) const,
                        bool (Crossover::*push)(Variable)) {
    std::int32_t count = 0;
    for (const Variable variable : order_) {
      if (!(this->*needs_push)(variable)) continue;
      ++count;
      if ((this->*push)(variable) || !basis_.has_updates()) continue;
      refactor();
      if ((this->*needs_push)(variable)) (this->*push)(variable);
    }
    return count;
  }

  /// Moves y until a basic variable's price is a slope, or another's is and that one enters.
  bool push_price(Variable variable) {
    const DualPush aim = aim_of(variable);
    if (aim.goal == prices_[variable].value) {
      open_piece(variable, aim.goal);
      return true;
    }
    const Position position = basis_.position_of(variable);
    basis_.solve_leaving(position, multipliers_);
    const Row heaviest = largest_of(multipliers_);
    const double safe_pivot = kSafePivotShare * std::abs(multipliers_[heaviest]);
    priced_rows_.update();
    if (!find_instant_block(heaviest, aim.sign, safe_pivot)) {
      spend(priced_rows_.multiply(multipliers_, row_) + 8 * std::int64_t{multipliers_.count()});
    }
    const DualPush push = plan_dual_push(variable);
    const Variable entering = push.block.variable;
    if (entering.valid() && !prepare_entering(entering, position, safe_pivot)) return false;
    make_dual_push(variable, push);
    if (entering.valid()) exchange(position, entering, row_[entering]);
    spend(100 + 10 * row_.count());
    return true;
  }

  DualPush aim_of(Variable variable) const {
    const double goal = goal_of(prices_[variable], lp_.shape.slope(variable, 0));
    return {goal, goal > prices_[variable].value ? 1.0 : -1.0};
  }

  /// These two need the variable's row of the tableau in `row_`.
  DualPush plan_dual_push(Variable variable) const {
    DualPush push = aim_of(variable);
    push.block =
        find_blocker(prices_, std::abs(push.goal - prices_[variable].value), [&](auto visit) {
          for (const Variable other : row_.nonzeros()) visit(other, push.sign * row_[other]);
        });
    return push;
  }

  void make_dual_push(Variable variable, const DualPush& push) {
    const auto [entering, step, rate] = push.block;
    if (step > 0.0) {
      for (const Variable other : row_.nonzeros())
        prices_[other].move(push.sign * step * row_[other]);
      prices_[variable].move(push.sign * step);
    }
    entering.valid() ? open_piece(entering, prices_[entering].end(rate))
                     : open_piece(variable, push.goal);
  }

  /// Moves a nonbasic variable to a breakpoint, or until a basic one is there and leaves.
  bool push_value(Variable variable) {
    const double goal = goal_of(values_[variable], 0.0);
    const double sign = goal > values_[variable].value ? 1.0 : -1.0;
    basis_.solve_entering(variable, column_);
    const auto for_each = [&](auto visit) {
      for (const Position position : column_.nonzeros()) {
        visit(basis_.variable_at(position), -sign * column_[position]);
      }
    };
    const Blocker block = find_blocker(values_, std::abs(goal - values_[variable].value), for_each);
    Position position;
    if (block.variable.valid()) {
      position = basis_.position_of(block.variable);
      basis_.solve_leaving(position, multipliers_);
      const double pivot = multipliers_.dot(lp_.matrix[variable]);
      if (!pivots_agree(pivot, column_[position], !basis_.has_updates())) return false;
    }
    for_each([&](Variable other, double rate) { values_[other].move(block.step * rate); });
    if (block.variable.valid()) {
      values_[variable].move(sign * block.step);
      values_[block.variable].value = values_[block.variable].end(block.rate);
      exchange(position, variable, column_[position]);
    } else {
      values_[variable].value = goal;
    }
    spend(100 + 10 * column_.count());
    return true;
  }

  /// Where many prices are on a slope, a push is blocked before it moves, and any one of them can
  /// enter. If one in this row of the matrix has a safe pivot, it is all that `row_` gets.
  bool find_instant_block(Row row, double sign, double safe_pivot) {
    if (priced_rows_.rows().length(row) > multipliers_.count()) return false;
    Variable best;
    double best_rate = 0.0;
    for (const Entry<Variable>& entry : priced_rows_.rows()[row]) {
      const Confined& price = prices_[entry.index];
      if (std::min(price.room(1.0), price.room(-1.0)) > kInstantStep) continue;
      if (lp_.matrix.length(entry.index) > multipliers_.count()) continue;
      const double rate = multipliers_.dot(lp_.matrix[entry.index]);
      if (std::abs(rate) <= std::max(safe_pivot, std::abs(best_rate)) ||
          price.room(sign * rate) > kInstantStep * std::abs(rate))
        continue;
      best = entry.index;
      best_rate = rate;
    }
    if (!best.valid()) return false;
    prices_[best].value = prices_[best].end(sign * best_rate);
    row_.clear();
    row_.insert(best, best_rate);
    return true;
  }

  /// Returns whether its pivot in `row_` can be trusted.
  bool prepare_entering(Variable entering, Position position, double safe_pivot) {
    if (std::abs(row_[entering]) >= safe_pivot && unchecked_count_++ < kMostUncheckedPivots) {
      basis_.prepare_entering(entering, column_);
      return true;
    }
    unchecked_count_ = 0;
    basis_.solve_entering(entering, column_);
    return pivots_agree(row_[entering], column_[position], !basis_.has_updates());
  }

  void exchange(Position position, Variable entering, double pivot) {
    if (monitor_.must_stop()) throw Stopped(*monitor_.stop_reason());
    monitor_.count_pivots(1);
    if (monitor_.wants_details()) {
      const auto value_of = [this](Variable variable) { return values_[variable].value; };
      monitor_.report(lp_.objective_at(value_of), basis_.binding_count());
    }
    const Variable leaving = basis_.variable_at(position);
    basis_.exchange(position, entering, pivot);
    priced_rows_.follow_exchange(leaving, entering);
    if (basis_.needs_refactoring()) refactor();
  }

  void refactor() {
    if (basis_.refactor(poll_)) return;
    basis_.raise_pivot_threshold();
    basis_.load(vertex().basics, poll_);
    priced_rows_.forget();
  }

  void spend(std::int64_t work) {
    work += basis_.work() - std::exchange(spent_basis_work_, basis_.work());
    monitor_.spend(kNanosecondsPerEntry * work);
    monitor_.poll();
  }

  Vertex vertex() const {
    Vertex vertex{{}, VariableVector<double>(lp_.variable_count())};
    for (const Variable variable : lp_.variables()) {
      const Confined& own = values_[variable];
      vertex.values[variable] = own.value;
      if (!basis_.position_of(variable).valid()) continue;
      vertex.basics.push_back(variable);
      // A kink counts as part of the piece on its right.
      if (own.value == own.upper) vertex.values[variable] = std::nextafter(own.upper, own.lower);
    }
    return vertex;
  }

  const ScaledLp& lp_;
  Monitor& monitor_;
  StopPoll poll_;
  BasisFactorization basis_;
  PricedRows priced_rows_;
  VariableVector<Confined> values_;
  VariableVector<Confined> prices_;
  SparseVector<Position> column_;
  SparseVector<Row> multipliers_;
  SparseVector<Variable> row_;
  std::vector<Variable> order_;  // Of the pushes.
  std::int32_t unchecked_count_ = 0;
  Random random_;
  std::int64_t spent_basis_work_ = 0;
};

}  // namespace

Vertex cross_over(const ScaledLp& lp, const InteriorSolution& interior, KernelOrdering ordering,
                  Monitor& monitor) {
  const Monitor::Timer timer = monitor.time(Step::kCrossover);
  monitor.begin(PivotMethod::kCrossover);
  return Crossover(lp, ordering, monitor).run(interior);
}

}  // namespace rowfold
