#include "lp/variable_states.h"

#include <cmath>

namespace rowfold {

VariableStates::VariableStates(const CostShape& true_shape)
    : true_shape_(true_shape),
      records_(true_shape.variable_count()),
      moves_(true_shape.variable_count()),
      reduced_costs_(true_shape.variable_count()) {
  set_shape(std::nullopt);
  for (const Variable variable : true_shape.variables()) place_nonbasic(variable, 0.0);
}

void VariableStates::set_shape(std::optional<CostShape> auxiliary) {
  auxiliary_ = std::move(auxiliary);
  pieces_.resize(shape().has_kinks() ? records_.size() : 0);
}

void VariableStates::place_basic(Variable variable, std::int32_t piece) {
  if (!pieces_.empty()) pieces_[variable] = piece;
  records_[variable] = {shape().left_end(variable, piece), shape().right_end(variable, piece),
                        shape().slope(variable, piece), 0.0};
  moves_[variable] = Move::kNone;
}

void VariableStates::place_nonbasic(Variable variable, double value) {
  place_basic(variable, shape().piece_at(variable, value));
  const Record& record = records_[variable];
  if (true_shape_.is_free(variable)) {
    moves_[variable] = Move::kBoth;
    return;
  }
  const bool upper_is_nearer =
      record.upper != kInfinity &&
      (record.lower == -kInfinity || record.upper - value < value - record.lower);
  settle(variable, upper_is_nearer ? 1 : -1);
}

// The shared end is kept as it is, so a shifted bound leaves no gap between the pieces.
double VariableStates::step_piece(Variable variable, int direction) {
  Record& record = records_[variable];
  const double change = direction * shape().jump(variable, pieces_[variable], direction);
  const std::int32_t piece = pieces_[variable] += direction;
  if (direction > 0) {
    record.lower = record.upper;
    record.upper = std::max(record.lower, shape().right_end(variable, piece));
  } else {
    record.upper = record.lower;
    record.lower = std::min(record.upper, shape().left_end(variable, piece));
  }
  shift_cost(variable, change);
  return change;
}

void VariableStates::settle(Variable variable, int direction) {
  if (direction > 0 && has_neighbour(variable, 1)) {
    step_piece(variable, 1);
    direction = -1;
  }
  settle_at_bound(variable, direction);
  if (true_shape_.is_fixed(variable) || (shape().is_fixed(variable) && auxiliary_)) {
    moves_[variable] = Move::kNone;
  } else if (direction <= 0 && has_neighbour(variable, -1)) {
    moves_[variable] = Move::kBoth;
  }
}

double VariableStates::travel(Variable variable, int direction) {
  const double before = value(variable);
  open(variable, direction);
  settle(variable, direction);
  return value(variable) - before;
}

}  // namespace rowfold
