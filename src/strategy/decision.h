// Decides between the simplex and the barrier, by counted work while they run.
//
// The barrier's work can be predicted and the simplex's cannot. So on one thread the simplex gets a
// budget in proportion to that prediction, and then waits while the barrier tries. On more, the
// simplex races the barrier, or the other simplex method where the barrier is too dear.
#pragma once

#include "model/model.h"
#include "model/options.h"
#include "support/monitor.h"

namespace rowfold {

inline bool demands_barrier(const SolveOptions& options) {
  return options.barrier == BarrierUse::kOn || !options.crossover;
}

/// Solves a model for which there is no basis. `options.threads` is a count, and the status is only
/// a claim.
Solution solve_cold(const Model& model, const SolveOptions& options, Monitor& monitor);

}  // namespace rowfold
