#include "simplex/phase_shapes.h"

namespace rowfold {

bool needs_dual_phase_one(const State& state, double tolerance) {
  const CostShape& shape = state.problem().shape;
  const VariableStates& variables = state.variables();
  for (const Variable variable : shape.variables()) {
    if (variables.dual_infeasibility(variable) <= tolerance) continue;
    const double price = variables.cost(variable) - variables.reduced_cost(variable);
    if (shape.upper(variable) == kInfinity &&
        price - shape.slope(variable, shape.last_piece(variable)) > tolerance) {
      return true;
    }
    if (shape.lower(variable) == -kInfinity && shape.slope(variable, 0) - price > tolerance) {
      return true;
    }
  }
  return false;
}

CostShape dual_phase_one_shape(const State& state) {
  const CostShape& shape = state.problem().shape;
  CostShape boxes;
  boxes.reserve(shape.variable_count());
  for (const Variable variable : shape.variables()) {
    const bool falls = shape.lower(variable) == -kInfinity;
    const bool rises = shape.upper(variable) == kInfinity;
    const std::int32_t last = shape.last_piece(variable);
    const std::int32_t piece = falls ? 0 : (rises ? last : state.variables().piece(variable));
    boxes.add_variable(falls ? -1.0 : 0.0, rises ? 1.0 : 0.0, shape.slope(variable, piece));
    if (falls && rises && last > 0) boxes.add_kink(0.0, shape.slope(variable, last));
  }
  return boxes;
}

// The true kinks stay, level, because nonbasic variables sit on them.
CostShape primal_phase_one_shape(const State& state, double tolerance) {
  const CostShape& shape = state.problem().shape;
  CostShape penalties;
  penalties.reserve(shape.variable_count());
  for (const Variable variable : shape.variables()) {
    double lower = shape.lower(variable);
    double upper = shape.upper(variable);
    const bool below = state.value(variable) < lower - tolerance;
    const bool above = state.value(variable) > upper + tolerance;
    penalties.add_variable(below ? -kInfinity : lower, above ? kInfinity : upper,
                           below ? -1.0 : 0.0);
    if (below) penalties.add_kink(lower, 0.0);
    for (const Kink& kink : shape.kinks(variable)) penalties.add_kink(kink.point, 0.0);
    if (above) penalties.add_kink(upper, 1.0);
  }
  return penalties;
}

}  // namespace rowfold
