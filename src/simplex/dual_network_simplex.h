// The dual simplex on a pure network, where a pivot row is the cut around one subtree.
#pragma once

#include "simplex/monitor.h"
#include "simplex/settings.h"

namespace rowfold {

/// Whether all rows are a factored pure network, zero potentials are dual feasible, and the
/// settings ask for no rule but steepest edge, long steps and perturbation.
bool suits_dual_network_simplex(const Problem& problem, const SimplexSettings& settings);

/// Runs from the basis of logicals, and moves the variables. No reduced cost is stored: a pivot
/// reads the offers at the smaller side of its cut, and shifts that side's potentials. The general
/// simplex confirms the result, or proves it infeasible.
Vertex run_dual_network_simplex(const Problem& problem, VariableStates& variables,
                                Monitor& monitor);

}  // namespace rowfold
