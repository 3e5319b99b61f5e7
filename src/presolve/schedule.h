// The order in which the rules run.
#pragma once

#include "presolve/working_model.h"

namespace rowfold::presolve {

/// Applies every rule but folding, until they find little or the work runs out.
void apply_rules(WorkingModel& problem);

}  // namespace rowfold::presolve
