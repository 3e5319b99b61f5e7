// The reductions, one a file. Each one argues only from the bounds that the model states at that
// moment, so that every optimal basis after it gives an optimal basis before it.
#pragma once

#include "presolve/working_model.h"

namespace rowfold::presolve {

// Rules for one plain row or column.

void remove_empty_row(WorkingModel& problem, Row row);
void remove_singleton_row(WorkingModel& problem, Row row);
/// Returns whether the row went.
bool remove_doubleton_equation(WorkingModel& problem, Row row);
/// Returns whether the row went. Refutes a row that cannot be met.
bool remove_forcing_row(WorkingModel& problem, Row row);
/// Removes the row, or one side of a range, if the columns' bounds imply it.
void remove_redundant_row(WorkingModel& problem, Row row);

/// Removes the column at its lower or upper bound, which is finite.
void fix_column(WorkingModel& problem, Column column, BasisStatus side);
void remove_empty_column(WorkingModel& problem, Column column);
void fix_by_dual_signs(WorkingModel& problem, Column column);
/// Removes a column without cost, and its rows, if it can move in `direction` (+-1) until it
/// satisfies them all.
void remove_absorbing_column(WorkingModel& problem, Column column, double direction);

// Sweeps over the whole model. They expect the queues to be empty.

void substitute_implied_free_columns(WorkingModel& problem);
void remove_dominated_columns(WorkingModel& problem);
void remove_implied_rows(WorkingModel& problem);
void merge_parallel_rows(WorkingModel& problem);
void merge_parallel_columns(WorkingModel& problem);
void ground_closed_networks(WorkingModel& problem);
void remove_dependent_equations(WorkingModel& problem);
void remove_slack_columns(WorkingModel& problem);
/// The last rule: returns the piecewise costs that the rows take over from their singletons.
PiecewiseCosts<Row> fold_singleton_columns(WorkingModel& problem);

}  // namespace rowfold::presolve
