// The recourse cost of one row, and its expectation as a function of the first stage's supply.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "stochastic/smps.h"

namespace rowfold {

/// One way to cover a shortage: any amount from `lower` to `upper`, at `slope` a unit.
struct RecourseAction {
  double slope = 0.0;
  double lower = 0.0;
  double upper = 0.0;
};

/// A piecewise-linear function that owns its numbers, and the interval on which it is finite.
struct BoundedCost {
  std::vector<double> breakpoints;
  std::vector<double> slopes;
  double first_value = 0.0;
  double lower = -kInfinity;
  double upper = kInfinity;

  PiecewiseFunction function() const { return {breakpoints, slopes, first_value}; }
};

/// Q(z), the least cost of actions whose amounts sum to the shortage z. Nothing if some action's
/// bounds cross, or if trading one action against another gains without limit.
std::optional<BoundedCost> recourse_cost(std::vector<RecourseAction> actions);

/// F(t) = E[Q(h - t)], for outcomes sorted by value whose probabilities sum to 1. It is the f_i of
/// Fiedler, Prekopa and Fabian (1995), problem (1.1). F is finite where every outcome has recourse.
BoundedCost expected_cost(const BoundedCost& recourse, std::span<const Realization> outcomes);

}  // namespace rowfold
