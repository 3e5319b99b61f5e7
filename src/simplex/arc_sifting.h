// A way round the full problem where a network has explicit rows.
#pragma once

#include "simplex/factored_start.h"

namespace rowfold {

/// Solves the core of the arcs that the ascent has moved, and then adds those that gain. The result
/// is feasible and nearly always optimal. None where no small core has an optimum. Moves the
/// variables.
/// The start is marked as levelled if it has served, or if no arc can relieve an infeasible core:
/// the bound then rose for that reason, and the dual proves it soonest from there.
std::optional<Vertex> sift_arcs(const Problem& problem, VariableStates& variables,
                                FactoredStart& start, const SimplexSettings& settings,
                                Monitor& monitor);

}  // namespace rowfold
