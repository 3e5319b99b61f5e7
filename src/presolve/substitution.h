// Eliminates a column whose bounds no longer matter by means of an equation.
#pragma once

#include "presolve/problem.h"

namespace rowfold::presolve {

/// Whether the pivot is large enough, and the rows that it changes may change.
bool may_substitute(Problem& problem, Row row, Column column, double pivot, double largest_in_row);

/// Removes the equation and the column. The column comes back basic.
void substitute(Problem& problem, Row row, Column column);

}  // namespace rowfold::presolve
