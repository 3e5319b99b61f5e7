// A row without entries holds or does not.
#include "presolve/rules.h"

namespace rowfold::presolve {

void remove_empty_row(Problem& problem, Row row) {
  const Interval bounds = problem.bounds(row);
  if (bounds.lower > kViolation || bounds.upper < -kViolation) problem.refute();
  problem.remove(row);
}

}  // namespace rowfold::presolve
