// A way round the full problem where a network has explicit rows.
#pragma once

#include "simplex/factored_start.h"

namespace rowfold {

/// Solves the core of the arcs that the ascent has moved, and then adds those that gain (Mamer and
/// McBride 2000). The result is feasible and nearly always optimal. None where no small core has an
/// optimum. Moves the variables.
std::optional<Vertex> sift_arcs(const Problem& problem, VariableStates& variables,
                                const FactoredStart& start, const SimplexSettings& settings,
                                Monitor& monitor);

}  // namespace rowfold
