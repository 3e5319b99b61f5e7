// The primal simplex on the factored rows alone, where the kernel is empty.
#pragma once

#include <memory>

#include "simplex/monitor.h"
#include "simplex/problem.h"
#include "simplex/variable_states.h"

namespace rowfold {

/// A pivot touches only the entering arc's cycle and the potentials of one subtree. Arcs are
/// priced in blocks, infeasibility is penalised by a big cost, and the trees of a pure network are
/// kept strongly feasible (Cunningham 1976). The result is a start: the general simplex confirms
/// it, or finishes where the penalty was too low or the rows are infeasible or unbounded.
class NetworkSimplex {
 public:
  virtual ~NetworkSimplex() = default;

  /// Minimises the cost less multipliers'(E x), from the last basis. Only the explicit rows'
  /// multipliers are read. Returns false if a limit stopped it.
  virtual bool solve(const RowVector<double>& multipliers) = 0;
  /// Overwrites the values of all but the explicit rows' logicals.
  virtual void get_values(VariableVector<double>& values) const = 0;
  /// The keys and the explicit rows' logicals.
  virtual std::vector<Variable> basics() const = 0;
  virtual std::int64_t work() const = 0;
};

/// For GUB, network and generalized network rows. Borrows all three, and moves the variables.
std::unique_ptr<NetworkSimplex> make_network_simplex(const Problem& problem,
                                                     VariableStates& variables, Monitor& monitor);

}  // namespace rowfold
