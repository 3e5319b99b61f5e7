// Decides whether a plan begins with the linking start.
#pragma once

#include "strategy/plan.h"

namespace rowfold {

/// Puts it before the plan's other starts, if the user has named columns or the heuristic finds
/// some that are likely to pay. The options' linking columns are `model`'s.
void consider_linking(const Model& model, const SolveOptions& options, const Context& context,
                      Plan& plan);

}  // namespace rowfold
