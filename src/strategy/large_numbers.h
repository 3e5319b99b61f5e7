// Relaxations and restrictions of a model that do without its largest numbers.
//
// A point at 1e17, or a dual of 1e12, has rounding errors that reach the objective. Where the
// optimum is degenerate, another one is often free of both.
#pragma once

#include <optional>

#include "model/model.h"
#include "model/options.h"
#include "model/solution.h"

namespace rowfold {

/// Drops each large bound that allows zero.
Model without_large_bounds(Model model);

/// Fixes each column with a large cost at the bound that the cost prefers, and drops that cost.
Model without_penalties(Model model);
/// The solution's basis less those columns. None if it pays a penalty.
std::optional<Basis> basis_without_penalties(const Model& model, const Solution& solution,
                                             const Tolerances& tolerances);
/// Turns a solution of that model, in which no fixed column is basic, into one of the original.
void restore_penalties(const Model& original, Solution& solution);

}  // namespace rowfold
