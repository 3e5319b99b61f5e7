#include "presolve/undo_certificate.h"

#include <cmath>

namespace rowfold {
namespace {

// So far out, the costs vanish in the rounding of the duals. What stays below the root of that
// distance comes from the costs alone.
constexpr double kRayLength = 0x1p256;
constexpr double kLeastRayEntry = 0x1p128;
// A column whose terms cancel to this share is not in the combined row.
constexpr double kCancelledInRay = 1e-11;

/// Gives a variable the price that it has far out, and the bound that this price holds it to.
void push_to_bound(const Model& model, Variable variable, double rate, Solution& solution) {
  const double bound = rate > 0.0 ? model.lower(variable) : model.upper(variable);
  if (rate == 0.0 || std::isinf(bound)) return;
  solution.prices[variable] = kRayLength * rate;
  solution.values[variable] = bound;
  if (solution.statuses[variable] == BasisStatus::kFixed) return;
  solution.statuses[variable] = rate > 0.0 ? BasisStatus::kLower : BasisStatus::kUpper;
}

}  // namespace

RowVector<double> undo_certificate(const Presolve& presolve, const Model& reduced,
                                   Solution solution) {
  for (const Column column : reduced.columns()) {
    double sum = 0.0;
    double terms = 0.0;
    for (const Entry<Row>& entry : reduced.matrix[column]) {
      sum += entry.value * solution.farkas[entry.index];
      terms += std::abs(entry.value * solution.farkas[entry.index]);
    }
    if (std::abs(sum) <= kCancelledInRay * terms) continue;
    push_to_bound(reduced, reduced.variable(column), -sum, solution);
  }
  for (const Row row : reduced.rows()) {
    push_to_bound(reduced, reduced.variable(row), solution.farkas[row], solution);
  }
  const Model& original = presolve.original();
  const Solution undone = presolve.undo(solution);
  RowVector<double> farkas;
  for (const Row row : original.rows()) {
    const double dual = original.sense_sign() * undone.prices[original.variable(row)];
    farkas.push_back(std::abs(dual) < kLeastRayEntry ? 0.0 : dual / kRayLength);
  }
  return farkas;
}

}  // namespace rowfold
