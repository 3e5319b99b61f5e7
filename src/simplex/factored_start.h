// Starting bases.
#pragma once

#include "simplex/gub_sets.h"
#include "simplex/monitor.h"
#include "simplex/state.h"

namespace rowfold {

/// All logicals, each at its row's place, with the columns as near to zero as they can be.
Vertex slack_vertex(const Problem& problem);

/// Loads the optimum of the factored rows alone (Olson 1989, ch. IV C).
void load_factored_start(State& state, const GubSets& sets, Monitor& monitor);

}  // namespace rowfold
