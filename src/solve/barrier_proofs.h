// Certificates for a model on which the barrier has diverged. Each is the optimum of another LP
// with the same matrix, so it takes about as long as a solve.
#pragma once

#include <optional>

#include "model/model.h"
#include "model/options.h"
#include "model/solution.h"
#include "runtime/monitor.h"

namespace rowfold {

/// Each returns a point with a verified certificate, or nothing.
std::optional<Solution> prove_infeasible(const Model& model, const SolveOptions& options,
                                         Monitor& monitor);
std::optional<Solution> prove_unbounded(const Model& model, const SolveOptions& options,
                                        Monitor& monitor);

/// The direction of steepest descent among those that no bound ends. It is empty if there is none.
ColumnVector<double> find_ray(const Model& model, const SolveOptions& options, Monitor& monitor);

}  // namespace rowfold
