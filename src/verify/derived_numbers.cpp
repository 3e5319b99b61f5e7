#include "verify/derived_numbers.h"

#include <cmath>

namespace rowfold {
namespace {

// The share of a sum's terms that a solve with the basis may lose.
constexpr double kLostShare = 1e-11;

/// Whether even a sum in plain precision, with all its rounding, is within the tolerance of the
/// column's stated reduced cost.
bool plainly_agrees(const Model& model, const VariableVector<double>& prices, Column column,
                    double tolerance) {
  double error = model.cost[column] - prices[model.variable(column)];
  for (const Entry<Row>& entry : model.matrix[column]) {
    error -= entry.value * prices[model.variable(entry.index)];
  }
  // The rounding of so short a sum lies within the share that a solve may lose.
  constexpr std::int32_t kShortSum = 1000;
  return std::abs(error) <= tolerance && model.matrix.length(column) <= kShortSum;
}

}  // namespace

void DerivedNumber::add(double coefficient, double number) {
  if (number == 0.0) return;
  sum_.add_product(coefficient, number);
  magnitude_ += std::abs(coefficient * number);
}

bool DerivedNumber::agrees_with(double stated, double tolerance) const {
  return std::abs(stated - value()) <= tolerance + kLostShare * magnitude_;
}

RowVector<DerivedNumber> derive_activities(const Model& model,
                                           const VariableVector<double>& values) {
  RowVector<DerivedNumber> activities(model.row_count());
  for (const Column column : model.columns()) {
    const double value = values[model.variable(column)];
    if (value == 0.0) continue;
    for (const Entry<Row>& entry : model.matrix[column]) {
      activities[entry.index].add(entry.value, value);
    }
  }
  return activities;
}

DerivedNumber derive_reduced_cost(const Model& model, const VariableVector<double>& prices,
                                  Column column) {
  DerivedNumber reduced_cost;
  reduced_cost.add(1.0, model.cost[column]);
  for (const Entry<Row>& entry : model.matrix[column]) {
    reduced_cost.add(-entry.value, prices[model.variable(entry.index)]);
  }
  return reduced_cost;
}

void restate_derived_numbers(const Model& model, const Tolerances& tolerances, Solution& solution) {
  const auto restate = [&](double& stated, const DerivedNumber& derived, double tolerance) {
    if (!solution.has_basis || !derived.agrees_with(stated, tolerance)) stated = derived.value();
  };
  const RowVector<DerivedNumber> activities = derive_activities(model, solution.values);
  for (const Row row : model.rows()) {
    restate(solution.values[model.variable(row)], activities[row], tolerances.primal);
  }
  for (const Column column : model.columns()) {
    if (solution.has_basis && plainly_agrees(model, solution.prices, column, tolerances.dual))
      continue;
    restate(solution.prices[model.variable(column)],
            derive_reduced_cost(model, solution.prices, column), tolerances.dual);
  }
}

}  // namespace rowfold
