// A way round the full problem where a network has explicit rows.
#pragma once

#include "simplex/factored_start.h"

namespace rowfold {

struct SiftedArcs {
  /// Feasible and nearly always optimal. None where no small core has an optimum.
  std::optional<Vertex> vertex;
  /// No arc can relieve an infeasible core. The ascent's bound then rose for that reason, and the
  /// dual proves it soonest from the start.
  bool seems_infeasible = false;
};

/// Solves the core of the arcs that the ascent has moved, and then adds those that gain. Moves the
/// variables.
SiftedArcs sift_arcs(const Problem& problem, VariableStates& variables, const FactoredStart& start,
                     const SimplexSettings& settings, Monitor& monitor);

}  // namespace rowfold
