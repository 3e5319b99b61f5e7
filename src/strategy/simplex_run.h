// One model through the simplex: the plan, the scaled LP, a start and the phase loop.
#pragma once

#include "model/model.h"
#include "model/options.h"
#include "support/monitor.h"

namespace rowfold {

/// The status is only a claim. It touches nothing but the monitor, so each thread of a race can run
/// it on the same model.
Solution run_simplex(const Model& model, SolveOptions options, const Basis* start,
                     Monitor& monitor);

}  // namespace rowfold
