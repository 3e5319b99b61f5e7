// An inequality whose dual can have only one sign becomes an equation.
#pragma once

#include <optional>

#include "presolve/working_model.h"

namespace rowfold::presolve {

/// The values of y'a that a column's infinite bounds allow, given its cost.
inline Interval dual_target(double cost, Interval bounds) {
  return {bounds.has_lower() ? -kInfinity : cost, bounds.has_upper() ? kInfinity : cost};
}

/// The finite side at which the row may be held if its dual lies in `duals`.
std::optional<BasisStatus> binding_side(const WorkingModel& problem, Row row, Interval duals);

void make_equation(WorkingModel& problem, Row row, BasisStatus side);

}  // namespace rowfold::presolve
