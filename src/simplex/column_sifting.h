// Ways round the full problem where GUB sets have far more members than there are explicit rows.
#pragma once

#include "simplex/factored_start.h"

namespace rowfold {

/// Ascends on a sample of the sets, and then on the core that its error leaves in doubt. None where
/// the sets are too few, one pass does not solve them, or an ascent does not level off.
std::optional<FactoredStart> start_from_sample(const Problem& problem,
                                               const SimplexSettings& settings, Monitor& monitor);

/// Solves the core of a start, and then that of each solution while some column gains. The result
/// is feasible and nearly always optimal. None where no small core has an optimum.
/// Moves the variables.
std::optional<Vertex> sift_columns(const Problem& problem, VariableStates& variables,
                                   const FactoredStart& start, const SimplexSettings& settings,
                                   Monitor& monitor);

}  // namespace rowfold
