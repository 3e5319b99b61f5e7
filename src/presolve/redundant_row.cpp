// A side of a row that the columns' bounds already imply.
#include "presolve/rules.h"

namespace rowfold::presolve {

void remove_redundant_row(WorkingModel& problem, Row row) {
  const Interval bounds = problem.bounds(row);
  const Interval needed = problem.activity(row).range.sides_not_implied(bounds);
  if (needed.is_free()) {
    problem.remove(row);
  } else if (!bounds.is_point() && (needed.lower != bounds.lower || needed.upper != bounds.upper)) {
    problem.set_bounds(row, needed);
  }
}

}  // namespace rowfold::presolve
