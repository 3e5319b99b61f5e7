#include "verify/point.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/compensated_sum.h"
#include "verify/tolerances.h"

namespace rowfold {
namespace {

/// The amount of a column that its most sensitive row would still take for ordinary, at most 1.
double column_unit(const Model& model, const Point& point, Column column) {
  double unit = 1.0;
  for (const Entry<Row>& entry : model.matrix[column]) {
    const double row_scale = 1.0 + point.magnitudes[model.variable(entry.index)];
    unit = std::min(unit, tolerance::kOrdinaryUnits * row_scale / std::abs(entry.value));
  }
  return unit;
}

}  // namespace

Point evaluate_point(const Model& model, const VariableVector<double>& values) {
  Point point{VariableVector<double>(model.variable_count()),
              VariableVector<double>(model.variable_count())};
  RowVector<CompensatedSum> activities(model.row_count());
  for (const Column column : model.columns()) {
    const double value = values[model.variable(column)];
    if (value == 0.0) continue;
    point.levels[model.variable(column)] = value;
    point.magnitudes[model.variable(column)] = std::abs(value);
    for (const Entry<Row>& entry : model.matrix[column]) {
      activities[entry.index].add(entry.value * value);
      point.magnitudes[model.variable(entry.index)] += std::abs(entry.value * value);
    }
  }
  for (const Row row : model.rows()) point.levels[model.variable(row)] = activities[row].value();
  return point;
}

double objective_at(const Model& model, const Point& point) {
  CompensatedSum objective(model.objective_constant);
  for (const Column column : model.columns()) {
    const double value = point.levels[model.variable(column)];
    if (value != 0.0) objective.add(model.cost[column] * value);
  }
  if (!model.has_pieces()) return objective.value();
  for (const Variable variable : model.variables()) {
    if (const std::optional<PiecewiseFunction> pieces = model.pieces(variable)) {
      objective.add(pieces->value_at(point.levels[variable]));
    }
  }
  return objective.value();
}

FeasibilityCheck check_feasibility(const Model& model, const Point& point) {
  FeasibilityCheck check;
  RowVector<double> sizes;  // Few points violate anything, so this pass is seldom made.
  double worst_share = 1.0;
  for (const Variable variable : model.variables()) {
    const double level = point.levels[variable];
    const double magnitude = point.magnitudes[variable];
    const double violation = std::max(model.lower(variable) - level, level - model.upper(variable));
    if (violation <= 0.0) continue;
    check.residual = std::max(check.residual, violation / (1.0 + magnitude));
    // Large terms that cancel excuse only their rounding, or else a point far along a ray would
    // satisfy rows that conflict.
    const double excess = violation - tolerance::kCancelled * magnitude;
    if (excess <= 0.0) continue;
    if (model.is_logical(variable) && sizes.empty()) sizes = row_sizes(model);
    const double unit =
        model.is_logical(variable)
            ? std::min(1.0, tolerance::kOrdinaryUnits * sizes[model.row_of(variable)])
            : column_unit(model, point, model.column_of(variable));
    const double share = excess / (tolerance::kResidual * (unit + std::abs(level)));
    if (share <= worst_share) continue;
    worst_share = share;
    const bool below = level < model.lower(variable);
    check.failure = fmt::format("{} is {:.3g} {} bound {}", describe(model, variable), violation,
                                below ? "below its lower" : "above its upper",
                                below ? model.lower(variable) : model.upper(variable));
  }
  return check;
}

RowVector<double> row_sizes(const Model& model) {
  RowVector<double> sizes(model.row_count());
  for (const Column column : model.columns()) {
    for (const Entry<Row>& entry : model.matrix[column]) {
      sizes[entry.index] = std::max(sizes[entry.index], std::abs(entry.value));
    }
  }
  std::replace(sizes.begin(), sizes.end(), 0.0, 1.0);
  return sizes;
}

std::string describe(const Model& model, Variable variable) {
  return (model.is_logical(variable) ? "row " : "column ") + model.name_of(variable);
}

}  // namespace rowfold
