// A column that neither its cost nor any row keeps from moving one way goes to that bound.
#include "presolve/rules.h"

namespace rowfold::presolve {

void fix_by_dual_signs(Problem& problem, Column column) {
  const double cost = problem.cost(column);
  bool may_fall = cost >= 0.0;
  bool may_rise = cost <= 0.0;
  for (const Entry<Row>& entry : problem.entries(column)) {
    const Interval term = problem.dual_signs(entry.index).times(entry.value);
    may_fall = may_fall && term.upper == 0.0;
    may_rise = may_rise && term.lower == 0.0;
    if (!may_fall && !may_rise) return;
  }
  const Interval bounds = problem.bounds(column);
  if (may_fall ? bounds.has_lower() : bounds.has_upper()) {
    fix_column(problem, column, bound_status(may_fall));
  } else if (cost == 0.0) {
    remove_absorbing_column(problem, column, may_fall ? -1.0 : 1.0);
  } else if (std::abs(cost) > kViolation) {
    problem.refute();
  }
}

}  // namespace rowfold::presolve
