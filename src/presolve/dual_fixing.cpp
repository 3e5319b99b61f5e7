// A column that neither its cost nor any row keeps from moving one way goes to that bound.
#include "presolve/rules.h"

namespace rowfold::presolve {

void fix_by_dual_signs(WorkingModel& problem, Column column) {
  const double cost = problem.cost(column);
  // The ends that c - y'a can reach beyond zero.
  Ends prices = ends_if(cost<0.0, cost> 0.0);
  for (const Entry<Row>& entry : problem.entries(column)) {
    prices |= ends_times(problem.dual_directions(entry.index), -entry.value);
    if (prices == kBothEnds) return;
  }
  const bool may_fall = (prices & kLowerEnd) == 0;
  const Interval bounds = problem.bounds(column);
  if (may_fall ? bounds.has_lower() : bounds.has_upper()) {
    fix_column(problem, column, bound_status(may_fall));
  } else if (cost == 0.0) {
    remove_absorbing_column(problem, column, may_fall ? -1.0 : 1.0);
  } else if (!problem.forgives_price(std::abs(cost), 0.0)) {
    problem.refute();
  }
}

}  // namespace rowfold::presolve
