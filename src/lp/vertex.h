// Where the variables of a scaled LP are, at the start of a run and at its end.
#pragma once

#include <vector>

#include "lp/scaled_lp.h"
#include "model/solution.h"

namespace rowfold {

/// All that is needed to resume. The basics may be dependent, too few or too many; loading them
/// repairs that.
struct Vertex {
  std::vector<Variable> basics;
  /// A nonbasic variable goes to the breakpoint nearest to its value, which may be infinite.
  VariableVector<double> values;
};

/// All logicals, each at its row's place, with the columns as near to zero as they can be.
inline Vertex slack_vertex(const ScaledLp& lp) {
  Vertex vertex{{}, VariableVector<double>(lp.variable_count(), 0.0)};
  for (const Row row : lp.rows()) vertex.basics.push_back(lp.logical(row));
  return vertex;
}

/// What every start returns, and the simplex begins with.
struct StartingPoint {
  Vertex vertex;
  /// Empty, or estimates of the duals of the LP's last rows, whose logicals are basic.
  std::vector<double> duals = {};
  /// Whether the vertex is thought to be near the optimum, and so is worth keeping feasible.
  bool is_warm = true;
  /// Whether the start has found that the simplex will do better with all rows explicit.
  bool drops_factorization = false;
  /// Whether the vertex was made for the primal simplex.
  bool prefers_primal = false;
  /// Whether it is optimal but for small errors, so that a phase 1 would only lead away from it.
  bool needs_only_clean_up = false;
};

/// The end of a run, in the units of the scaled LP.
struct ScaledSolution {
  VariableVector<double> values;
  /// The slope of each variable's piece, and that less y'a_j.
  VariableVector<double> costs;
  VariableVector<double> reduced_costs;
  VariableVector<BasisStatus> statuses;
  /// Each is empty unless the run has found one.
  RowVector<double> farkas;
  VariableVector<double> ray;
};

/// Each variable at its value and with this status, and no prices.
inline ScaledSolution scaled_point_at(const VariableVector<double>& values, BasisStatus status) {
  const VariableVector<double> zeros(values.size(), 0.0);
  return {values, zeros, zeros, VariableVector<BasisStatus>(values.size(), status), {}, {}};
}

}  // namespace rowfold
