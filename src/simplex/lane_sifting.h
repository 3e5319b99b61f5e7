// Finishes a factored start on VUB rows without the rows whose column is far from being used.
#pragma once

#include "simplex/factored_start.h"

namespace rowfold {

/// A lane is a VUB row with a column of its own. It is idle while that column sits at a bound at
/// which the row holds whatever the other does; both can then be left out. Solves the problem
/// without the idle lanes that are dear at the start's multipliers, and adds those that gain.
/// The result is feasible and nearly always optimal. None where few lanes are idle, or the rest has
/// no optimum.
std::optional<Vertex> sift_lanes(const Problem& problem, const FactoredStart& start,
                                 const SimplexSettings& settings, Monitor& monitor);

}  // namespace rowfold
