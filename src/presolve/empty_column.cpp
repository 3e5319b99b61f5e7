// A column without entries goes to the bound that its cost prefers.
#include "presolve/rules.h"

namespace rowfold::presolve {

void remove_empty_column(WorkingModel& problem, Column column) {
  const Interval bounds = problem.bounds(column);
  const double cost = problem.cost(column);
  const bool at_lower = cost == 0.0 ? std::abs(bounds.lower) <= std::abs(bounds.upper) : cost > 0.0;
  if (at_lower ? bounds.has_lower() : bounds.has_upper()) {
    fix_column(problem, column, bound_status(at_lower));
  } else if (cost == 0.0) {
    remove_absorbing_column(problem, column, 1.0);
  } else if (!problem.forgives_price(std::abs(cost), 0.0)) {
    problem.refute();
  }
}

}  // namespace rowfold::presolve
