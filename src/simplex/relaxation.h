// Solvers for the factored rows alone, with the explicit rows priced into the costs
// (Olson 1989, ch. IV C).
#pragma once

#include <memory>

#include "simplex/monitor.h"
#include "simplex/problem.h"
#include "simplex/variable_states.h"

namespace rowfold {

/// A result is only a start: the general simplex confirms it, or finishes where the rows are
/// infeasible or unbounded.
class Relaxation {
 public:
  virtual ~Relaxation() = default;

  /// Minimises the cost plus `charges` times the columns, and overwrites the values of all but the
  /// explicit rows' logicals. Returns false if some direction was unbounded; the values are then
  /// optimal for the others.
  virtual bool solve(const VariableVector<double>& charges, VariableVector<double>& values) = 0;
  /// The key of a factored row after the last solve.
  virtual Variable key(Row row) const = 0;
};

/// The primal network simplex, for GUB, network and generalized network rows. A pivot touches only
/// the entering arc's cycle and the potentials of one subtree. Arcs are priced in blocks,
/// infeasibility is penalised by a big cost, and the trees of a pure network are kept strongly
/// feasible (Cunningham 1976). Borrows all three, and moves the variables.
std::unique_ptr<Relaxation> make_network_simplex(const Problem& problem, VariableStates& variables,
                                                 Monitor& monitor);

/// One pass over GUB sets in which every column has a lower bound only, and the same sign. The
/// logical may have any cost, so this is also step 0 of the dual type method (Fiedler, Prekopa and
/// Fabian 1995): a random row goes to the quantile that its cheapest column's cost makes critical.
/// Null if some set is not of that form.
std::unique_ptr<Relaxation> make_gub_relaxation(const Problem& problem);

/// One pass over VUB rows that bound a column which is in no other. Other rows are left slack.
std::unique_ptr<Relaxation> make_star_relaxation(const Problem& problem);

}  // namespace rowfold
