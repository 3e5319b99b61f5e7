// Decides whether a plan begins with the linking start.
#pragma once

#include "strategy/plan.h"

namespace rowfold {

/// Turns the options for `original` into those for `reduced`, its presolved model with these
/// columns. Presolve may close the gap in lengths by which the heuristic knows linking columns.
void pass_on_linking_columns(const Model& original, const Model& reduced,
                             const ColumnVector<Column>& originals, SolveOptions& options);

/// Puts the start before the plan's others, if the user has named columns or the heuristic finds
/// some that are likely to pay. The options' linking columns are `model`'s.
void consider_linking(const Model& model, const SolveOptions& options, const Context& context,
                      Plan& plan);

}  // namespace rowfold
