// The order of the reduced model's columns.
//
// A pivot row is a sum of rows of the matrix, scattered into arrays with one number a column. Once
// those outgrow the cache, it costs the cache lines that it touches. So the columns of a row should
// be neighbours, as they are not where a modeller has interleaved commodities or scenarios.
#pragma once

#include <vector>

#include "presolve/working_model.h"

namespace rowfold::presolve {

/// The columns that are left: grouped by their longest row where the rows then touch far fewer
/// cache lines, and otherwise in the model's order.
std::vector<Column> order_columns(WorkingModel& problem);

}  // namespace rowfold::presolve
