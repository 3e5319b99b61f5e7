// Starting bases.
#pragma once

#include "simplex/monitor.h"
#include "simplex/multiplier_ascent.h"
#include "simplex/settings.h"
#include "simplex/state.h"

namespace rowfold {

/// All logicals, each at its row's place, with the columns as near to zero as they can be.
Vertex slack_vertex(const Problem& problem);

/// Loads the optimum of the factored rows alone (Olson 1989, ch. IV C), after
/// `settings.ascent_steps` steps on the explicit rows' multipliers. The state then has a shape in
/// which each explicit logical is basic in a piece of no width whose slope is minus its multiplier.
/// That basis is dual feasible, and the dual simplex moves on from those pieces as from any other.
MultiplierAscent::Result load_factored_start(State& state, const SimplexSettings& settings,
                                             Monitor& monitor);

}  // namespace rowfold
