#include "analysis/ranging.h"

#include <algorithm>
#include <cmath>

#include "basis/basis_factorization.h"
#include "lp/scaling.h"

namespace rowfold {
namespace {

// An entry of the equilibrated tableau below this is rounding error. At a degenerate vertex it
// would shrink a range to nothing.
constexpr double kLeastTableauEntry = 1e-10;

/// How far a number may fall (`down` <= 0) and rise (`up` >= 0).
struct Leeway {
  double down = -kInfinity;
  double up = kInfinity;

  /// Keeps only the changes t for which rate * t is within `other`.
  void restrict_to(const Leeway& other, double rate) {
    down = std::max(down, (rate > 0.0 ? other.down : other.up) / rate);
    up = std::min(up, (rate > 0.0 ? other.up : other.down) / rate);
  }
  StableRange around(double value) const { return {value, value + down, value + up}; }
};

/// The amount of each variable that counts as 1, such that the entries of [A -I] come near 1.
VariableVector<double> balanced_units(const Model& model) {
  const ScaleFactors factors = choose_scale_factors(model, RowStructure(), true);
  VariableVector<double> units;
  for (const double factor : factors.columns) units.push_back(factor);
  for (const double factor : factors.rows) units.push_back(1.0 / factor);
  return units;
}

/// The rows of [A -I] in the given units.
SparseMatrix<Row, Variable> balanced_rows(const Model& model, const VariableVector<double>& units) {
  const RowMatrix by_row = model.matrix.transposed(model.row_count());
  SparseMatrix<Row, Variable> rows;
  for (const Row row : model.rows()) {
    for (const Entry<Column>& entry : by_row[row]) {
      const Variable variable = model.variable(entry.index);
      rows.add(variable, entry.value * units[variable] / units[model.variable(row)]);
    }
    rows.add(model.variable(row), -1.0);
    rows.finish_line();
  }
  return rows;
}

class Ranger {
 public:
  Ranger(const Model& model, const Solution& solution)
      : model_(model),
        solution_(solution),
        units_(balanced_units(model)),
        rows_(balanced_rows(model, units_)),
        columns_(rows_.transposed(model.variable_count())),
        basis_(columns_, model.row_count(), FactorizationKind::kNone, 0,
               KernelOrdering::kMarkowitz),
        leeways_(model.variable_count()),
        by_row_(model.row_count()),
        by_position_(model.row_count()),
        by_variable_(model.variable_count()) {
    std::vector<Variable> basics;
    for (const Variable variable : model.variables()) {
      if (is_basic(variable)) basics.push_back(variable);
      leeways_[variable] = is_basic(variable) ? value_leeway(variable) : price_leeway(variable);
    }
    factored_ = basis_.load(basics);
  }

  /// A basic column's cost moves every nonbasic price by minus its entry of the tableau row.
  StableRange cost_range(Column column) {
    const Variable variable = model_.variable(column);
    const double cost = model_.cost[column];
    if (!is_basic(variable)) return leeways_[variable].around(cost);
    if (!factored_) return {cost, cost, cost};
    by_position_.clear();
    by_position_.insert(basis_.position_of(variable), 1.0);
    basis_.solve_transposed(by_position_, by_row_);
    by_variable_.clear();
    for (const Row row : by_row_.nonzeros()) by_variable_.add_multiple(rows_[row], by_row_[row]);
    Leeway leeway;
    for (const Variable other : by_variable_.nonzeros()) {
      if (is_basic(other) || std::abs(by_variable_[other]) < kLeastTableauEntry) continue;
      leeway.restrict_to(leeways_[other], -by_variable_[other] * units_[variable] / units_[other]);
    }
    return leeway.around(cost);
  }

  /// A binding bound takes its logical along, which moves the basic values by B^-1 e_i.
  StableRange right_hand_side_range(Row row) {
    const Variable logical = model_.variable(row);
    const BasisStatus status = solution_.statuses[logical];
    const bool binds = status == BasisStatus::kLower || status == BasisStatus::kUpper ||
                       status == BasisStatus::kFixed;
    if (!binds) return slack_range(row);
    const double bound =
        status == BasisStatus::kUpper ? model_.row_upper[row] : model_.row_lower[row];
    if (!factored_) return {bound, bound, bound};
    by_row_.clear();
    by_row_.insert(row, 1.0);
    basis_.solve(by_row_, by_position_);
    Leeway leeway = bound_leeway(row, status == BasisStatus::kUpper);
    for (const Position position : by_position_.nonzeros()) {
      if (std::abs(by_position_[position]) < kLeastTableauEntry) continue;
      const Variable basic = basis_.variable_at(position);
      leeway.restrict_to(leeways_[basic], by_position_[position] * units_[basic] / units_[logical]);
    }
    return leeway.around(bound);
  }

 private:
  bool is_basic(Variable variable) const {
    return solution_.statuses[variable] == BasisStatus::kBasic;
  }

  /// How far `value` can move within one piece.
  static Leeway piece_leeway(const PiecewiseFunction& pieces, std::size_t piece, double value) {
    Leeway leeway;
    if (piece > 0) leeway.down = std::min(0.0, pieces.breakpoints[piece - 1] - value);
    if (piece < pieces.breakpoints.size()) {
      leeway.up = std::max(0.0, pieces.breakpoints[piece] - value);
    }
    return leeway;
  }

  /// A basic variable must stay within its bounds and its piece, whose slope is minus its price.
  Leeway value_leeway(Variable variable) const {
    const double value = solution_.values[variable];
    Leeway leeway{std::min(0.0, model_.lower(variable) - value),
                  std::max(0.0, model_.upper(variable) - value)};
    if (const std::optional<PiecewiseFunction> pieces = model_.pieces(variable)) {
      const auto misfit = [&](std::int32_t piece) {
        return std::abs(pieces->slopes[piece] + solution_.prices[variable]);
      };
      const std::int32_t own = pieces->piece_right_of(value);
      const auto last = static_cast<std::int32_t>(pieces->breakpoints.size());
      std::int32_t best = own;
      for (const std::int32_t piece : {std::max(own - 1, 0), std::min(own + 1, last)}) {
        if (misfit(piece) < misfit(best)) best = piece;
      }
      leeway.restrict_to(piece_leeway(*pieces, best, value), 1.0);
    }
    return leeway;
  }

  /// A nonbasic variable's price must not invite it to move where its bounds allow.
  Leeway price_leeway(Variable variable) const {
    if (model_.lower(variable) == model_.upper(variable)) return {};
    const BasisStatus status = solution_.statuses[variable];
    double left = solution_.prices[variable];
    double right = left;
    if (const std::optional<PiecewiseFunction> pieces = model_.pieces(variable)) {
      const double seat = seat_of(variable, *pieces);
      left += pieces->slopes[pieces->piece_left_of(seat)];
      right += pieces->slopes[pieces->piece_right_of(seat)];
    }
    const double sign = model_.sense_sign();
    Leeway minimizing;
    if (status != BasisStatus::kUpper) minimizing.down = std::min(0.0, -sign * right);
    if (status != BasisStatus::kLower) minimizing.up = std::max(0.0, -sign * left);
    Leeway leeway;
    leeway.restrict_to(minimizing, sign);
    return leeway;
  }

  /// The exact bound or kink on which a nonbasic variable sits.
  double seat_of(Variable variable, const PiecewiseFunction& pieces) const {
    if (solution_.statuses[variable] == BasisStatus::kLower) return model_.lower(variable);
    if (solution_.statuses[variable] == BasisStatus::kUpper) return model_.upper(variable);
    const double value = solution_.values[variable];
    return *std::min_element(
        pieces.breakpoints.begin(), pieces.breakpoints.end(),
        [&](double a, double b) { return std::abs(a - value) < std::abs(b - value); });
  }

  /// An inequality's binding bound must pass neither the row's other bound nor, outward, the kink
  /// at which the row's own cost would make the logical stay behind.
  Leeway bound_leeway(Row row, bool upper) const {
    const double width = model_.row_upper[row] - model_.row_lower[row];
    if (width == 0.0) return {};
    Leeway leeway = upper ? Leeway{-width, kInfinity} : Leeway{-kInfinity, width};
    if (!model_.row_pieces.has(row)) return leeway;
    const PiecewiseFunction pieces = model_.row_pieces[row];
    const double price = solution_.prices[model_.variable(row)];
    for (std::size_t kink = 0; kink < pieces.breakpoints.size(); ++kink) {
      const double slope = model_.sense_sign() * (price + pieces.slopes[upper ? kink + 1 : kink]);
      const double distance =
          pieces.breakpoints[kink] - (upper ? model_.row_upper[row] : model_.row_lower[row]);
      if (upper && slope > 0.0) leeway.up = std::min(leeway.up, std::max(0.0, distance));
      if (!upper && slope < 0.0) leeway.down = std::max(leeway.down, std::min(0.0, distance));
    }
    return leeway;
  }

  /// A bound that does not bind can move away for ever, and inward as far as the activity.
  StableRange slack_range(Row row) const {
    const double activity = solution_.values[model_.variable(row)];
    const double lower = model_.row_lower[row];
    const double upper = model_.row_upper[row];
    if (lower == upper) return {lower, lower, upper};
    if (std::isinf(lower) && std::isinf(upper)) return {activity, lower, upper};
    if (upper - activity <= activity - lower) return {upper, std::min(activity, upper), kInfinity};
    return {lower, -kInfinity, std::max(activity, lower)};
  }

  const Model& model_;
  const Solution& solution_;
  VariableVector<double> units_;
  SparseMatrix<Row, Variable> rows_;
  VariableMatrix columns_;
  BasisFactorization basis_;
  /// False if the basis is singular here, so that no range beyond the present value is known.
  bool factored_ = false;
  /// Of a basic variable's value, and of a nonbasic one's price.
  VariableVector<Leeway> leeways_;
  SparseVector<Row> by_row_;
  SparseVector<Position> by_position_;
  SparseVector<Variable> by_variable_;
};

}  // namespace

Ranging compute_ranging(const Model& model, const Solution& solution, const Context& context) {
  Ranger ranger(model, solution);
  Ranging ranging;
  for (const Column column : model.columns()) {
    context.throw_if_stopped();
    ranging.costs.push_back(ranger.cost_range(column));
  }
  for (const Row row : model.rows()) {
    context.throw_if_stopped();
    ranging.right_hand_sides.push_back(ranger.right_hand_side_range(row));
  }
  return ranging;
}

}  // namespace rowfold
