// Each variable's piece, working bounds and working cost, and where a nonbasic one sits.
#pragma once

#include <optional>

#include "lp/vertex.h"
#include "model/model.h"

namespace rowfold {

/// The directions in which a nonbasic variable may move; the first three are also factors.
enum class Move : std::int8_t { kDown = -1, kNone = 0, kUp = 1, kBoth = 2 };

/// Every variable belongs to one piece of the shape, whose ends and slope are its working bounds
/// and cost; perturbations and shifts change only those. A nonbasic variable is at an end of its
/// piece, or anywhere if it has none. At a kink it belongs to the piece on the right.
/// Reduced costs refer to the working cost, and follow it.
class VariableStates {
 public:
  /// Borrows the shape. All variables are nonbasic, as near to zero as they can be.
  explicit VariableStates(const CostShape& true_shape);
  VariableStates(const VariableStates&) = delete;
  VariableStates& operator=(const VariableStates&) = delete;

  const CostShape& shape() const { return auxiliary_ ? *auxiliary_ : true_shape_; }
  bool has_true_shape() const { return !auxiliary_; }
  /// Changes to an auxiliary shape, or back without one. `place` must follow for each variable.
  void set_shape(std::optional<CostShape> auxiliary);
  /// Gives a basic variable this piece, unshifted.
  void place_basic(Variable variable, std::int32_t piece);
  /// Puts a nonbasic variable on the breakpoint nearest to `value`, unshifted.
  void place_nonbasic(Variable variable, double value);

  /// Places the vertex's basics, and those of `moved` that are nonbasic there.
  template <typename Variables>
  void place(const Variables& moved, const Vertex& vertex) {
    for (const Variable variable : moved) place_nonbasic(variable, vertex.values[variable]);
    for (const Variable variable : vertex.basics)
      place_basic(variable, shape().piece_at(variable, vertex.values[variable]));
  }

  double lower(Variable variable) const { return records_[variable].lower; }
  double upper(Variable variable) const { return records_[variable].upper; }
  double cost(Variable variable) const { return records_[variable].cost; }
  /// Only for a nonbasic variable.
  double value(Variable variable) const { return records_[variable].value; }
  std::int32_t piece(Variable variable) const { return pieces_.empty() ? 0 : pieces_[variable]; }
  Move move(Variable variable) const { return moves_[variable]; }
  double reduced_cost(Variable variable) const { return reduced_costs_[variable]; }

  bool has_neighbour(Variable variable, int direction) const {
    return !pieces_.empty() && shape().has_neighbour(variable, pieces_[variable], direction);
  }
  /// Whether moving in `direction` takes a nonbasic variable into another piece.
  bool crosses_kink(Variable variable, int direction) const {
    return direction < 0 && moves_[variable] == Move::kBoth && has_neighbour(variable, -1);
  }
  /// The objective's rate of change as a nonbasic variable moves in `direction`.
  double directional_cost(Variable variable, int direction) const {
    const double within = direction * reduced_costs_[variable];
    return crosses_kink(variable, direction) ? within + shape().jump(variable, piece(variable), -1)
                                             : within;
  }
  /// How far it can go that way before the next breakpoint.
  double room(Variable variable, int direction) const {
    if (direction > 0) return upper(variable) - value(variable);
    return value(variable) - (crosses_kink(variable, -1)
                                  ? shape().left_end(variable, piece(variable) - 1)
                                  : lower(variable));
  }
  /// The better of its directions, or zero where it cannot move.
  int best_direction(Variable variable) const {
    if (moves_[variable] != Move::kBoth) return static_cast<int>(moves_[variable]);
    return directional_cost(variable, 1) <= directional_cost(variable, -1) ? 1 : -1;
  }
  /// Positive if moving improves the objective.
  double dual_infeasibility(Variable variable) const {
    if (moves_[variable] == Move::kBoth)
      return -directional_cost(variable, best_direction(variable));
    return -static_cast<double>(moves_[variable]) * reduced_costs_[variable];
  }

  /// Takes a variable into the neighbouring piece, and returns the change of its cost.
  double step_piece(Variable variable, int direction);
  /// Gives a nonbasic variable the piece that lies in `direction`, so that it can enter there.
  void open(Variable variable, int direction) {
    if (crosses_kink(variable, direction)) step_piece(variable, -1);
  }
  /// Makes a variable nonbasic at the end of its piece that lies in `direction`.
  void settle(Variable variable, int direction);
  /// The same where that end is a bound, of a variable that is not fixed.
  void settle_at_bound(Variable variable, int direction) {
    Record& record = records_[variable];
    record.value = direction > 0 ? record.upper : record.lower;
    moves_[variable] = direction > 0 ? Move::kDown : Move::kUp;
  }
  /// Moves a nonbasic variable to the next breakpoint, and returns the change of its value.
  double travel(Variable variable, int direction);
  /// A free variable never leaves again, so it loses any bounds that an auxiliary shape gave it.
  void make_basic(Variable variable) {
    moves_[variable] = Move::kNone;
    if (!auxiliary_ || !true_shape_.is_free(variable)) return;
    records_[variable].lower = -kInfinity;
    records_[variable].upper = kInfinity;
  }

  void shift_cost(Variable variable, double change) {
    records_[variable].cost += change;
    reduced_costs_[variable] += change;
  }
  void shift_bound(Variable variable, int direction, double bound) {
    (direction > 0 ? records_[variable].upper : records_[variable].lower) = bound;
  }
  /// For the one class of each method that prices: `ReducedCosts` in the general simplex.
  void set_reduced_cost(Variable variable, double value) { reduced_costs_[variable] = value; }
  std::span<double> reduced_costs() { return {reduced_costs_.begin(), reduced_costs_.end()}; }
  /// For the dense ratio test: the variables from `first` on, with their `entries` of a row.
  RatioBlock ratio_block(Variable first, const double* entries, double sign) const {
    return {entries, &reduced_costs_[first], reinterpret_cast<const std::int8_t*>(&moves_[first]),
            sign};
  }

 private:
  struct Record {
    double lower;
    double upper;
    double cost;
    double value;
  };

  const CostShape& true_shape_;
  std::optional<CostShape> auxiliary_;
  VariableVector<Record> records_;
  VariableVector<std::int32_t> pieces_;  // Empty where the shape has no kink.
  VariableVector<Move> moves_;
  VariableVector<double> reduced_costs_;
};

}  // namespace rowfold
