// Eliminates a column whose bounds no longer matter by means of an equation.
#pragma once

#include "presolve/working_model.h"

namespace rowfold::presolve {

/// Whether the pivot is large enough, and the rows that it changes may change.
bool may_substitute(WorkingModel& problem, Row row, Column column, double pivot,
                    double largest_in_row);

/// Removes the equation and the column. The column comes back basic.
void substitute(WorkingModel& problem, Row row, Column column);

}  // namespace rowfold::presolve
