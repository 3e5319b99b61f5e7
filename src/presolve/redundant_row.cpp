// A side of a row that the columns' bounds already imply.
#include "presolve/rules.h"

namespace rowfold::presolve {

void remove_redundant_row(Problem& problem, Row row) {
  const SumRange& activity = problem.activity(row).range;
  const Interval bounds = problem.bounds(row);
  const Interval range = activity.whole();
  Interval needed = bounds;
  if (range.lower >= bounds.lower - rounding_of(activity.least.magnitude))
    needed.lower = -kInfinity;
  if (range.upper <= bounds.upper + rounding_of(activity.most.magnitude)) needed.upper = kInfinity;
  if (needed.is_free()) {
    problem.remove(row);
  } else if (!bounds.is_point() && (needed.lower != bounds.lower || needed.upper != bounds.upper)) {
    problem.set_bounds(row, needed);
  }
}

}  // namespace rowfold::presolve
