// The part of a network on which a few arcs and the nonkeys can move flow.
#pragma once

#include "simplex/chain_contraction.h"
#include "simplex/monitor.h"
#include "simplex/subproblem.h"

namespace rowfold {

/// Those variables and the keys from their ends to the roots, with the chains among them
/// contracted. Its basis is part of the whole one, so the two have the same duals.
class NetworkCore {
 public:
  /// The vertex's first basics must be the keys of the rows in order.
  NetworkCore(const Problem& whole, const Vertex& vertex, std::span<const Variable> wanted);

  const Problem& problem() const { return chains_.problem(); }
  /// Where the given vertex is in the core.
  const Vertex& vertex() const { return chains_.vertex(); }
  std::span<const Variable> originals() const { return part_.originals(); }
  /// Replaces the core's part of a vertex. The keys stay first, but not in order.
  void widen(const Vertex& part, Vertex& whole) const { part_.widen(chains_.expand(part), whole); }

 private:
  Subproblem part_;
  ChainContraction chains_;
};

/// The same, timed and logged.
NetworkCore cut_out_core(const Problem& whole, const Vertex& vertex,
                         std::span<const Variable> wanted, Monitor& monitor);

}  // namespace rowfold
