// Packs what is left of a problem into a model.
#pragma once

#include "presolve/working_model.h"

namespace rowfold::presolve {

struct ReducedModel {
  Model model;
  RowVector<Row> original_rows;
  ColumnVector<Column> original_columns;
};

/// `folded` holds the costs that folding gave to rows of the problem.
ReducedModel pack(WorkingModel& problem, const PiecewiseCosts<Row>& folded);

}  // namespace rowfold::presolve
