#include "strategy/large_numbers.h"

#include <cmath>

#include "model/units.h"

namespace rowfold {
namespace {

// From here on, a cost times the rounding of an ordinary value reaches the default tolerances.
constexpr double kLeastPenalty = 1e6;

bool prefers_lower(const Model& model, Column column) {
  return model.sense_sign() * model.cost[column] > 0.0;
}

double preferred_bound(const Model& model, Column column) {
  return prefers_lower(model, column) ? model.column_lower[column] : model.column_upper[column];
}

bool is_penalty(const Model& model, Column column) {
  return std::abs(model.cost[column]) >= kLeastPenalty && !model.column_pieces.has(column) &&
         std::isfinite(preferred_bound(model, column));
}

}  // namespace

Model without_large_bounds(Model model) {
  const auto drop = [](auto& bounds, double direction) {
    for (double& bound : bounds) {
      if (direction * bound >= kLeastHuge) bound = direction * kInfinity;
    }
  };
  drop(model.column_lower, -1.0);
  drop(model.column_upper, 1.0);
  drop(model.row_lower, -1.0);
  drop(model.row_upper, 1.0);
  return model;
}

Model without_penalties(Model model) {
  for (const Column column : model.columns()) {
    if (!is_penalty(model, column)) continue;
    model.column_lower[column] = model.column_upper[column] = preferred_bound(model, column);
    model.cost[column] = 0.0;
  }
  return model;
}

std::optional<Basis> basis_without_penalties(const Model& model, const Solution& solution,
                                             const Tolerances& tolerances) {
  std::optional<Basis> basis;
  for (const Column column : model.columns()) {
    if (!is_penalty(model, column)) continue;
    const Variable variable = model.variable(column);
    if (std::abs(solution.values[variable] - preferred_bound(model, column)) > tolerances.primal)
      return std::nullopt;
    if (!basis) basis = solution.basis();
    basis->statuses[variable] = BasisStatus::kFixed;
  }
  return basis;
}

void restore_penalties(const Model& original, Solution& solution) {
  for (const Column column : original.columns()) {
    if (!is_penalty(original, column)) continue;
    const Variable variable = original.variable(column);
    solution.prices[variable] += original.cost[column];
    if (original.column_lower[column] == original.column_upper[column]) continue;
    solution.statuses[variable] =
        prefers_lower(original, column) ? BasisStatus::kLower : BasisStatus::kUpper;
  }
}

}  // namespace rowfold
