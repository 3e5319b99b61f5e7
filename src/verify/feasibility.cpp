#include "verify/feasibility.h"

#include <fmt/format.h>

#include <numeric>

#include "verify/tolerances.h"

namespace rowfold {
namespace {

double column_factor(const Units& units, double largest_entry) {
  return std::min(units.values.unit(), kOrdinarySize * kOrdinarySize / largest_entry);
}

/// A variable's factor, given the least one among the columns that it depends on.
double factor_at(Variable variable, double of_columns, const Model& model, const Units& units) {
  if (!model.is_logical(variable)) return of_columns;
  const double size = units.rows[model.row_of(variable)];
  return std::min(1.0, of_columns * std::max(size, std::min(1.0, kOrdinarySize * size)));
}

/// What the tolerance is multiplied by for each variable: 1 where the model's numbers are ordinary.
/// It shrinks with the values, with a row's entries, and where a big-M entry would turn a small
/// error in a column into a large one.
VariableVector<double> tolerance_factors(const Model& model, const Units& units) {
  const ColumnVector<double> sizes = column_sizes(model);
  VariableVector<double> factors(model.variable_count(), units.values.unit());
  for (const Column column : model.columns()) {
    double& own = factors[model.variable(column)];
    own = column_factor(units, sizes[column]);
    for (const Entry<Row>& entry : model.matrix[column]) {
      double& row = factors[model.variable(entry.index)];
      row = std::min(row, own);
    }
  }
  for (const Row row : model.rows()) {
    double& factor = factors[model.variable(row)];
    factor = factor_at(model.variable(row), factor, model, units);
  }
  return factors;
}

std::string violation_text(const Point& point, Variable variable) {
  const Model& model = point.model();
  const bool below = point.above(variable, model.lower(variable)) < 0.0;
  return fmt::format("{} is {:.3g} {} bound {}", describe(model, variable),
                     point.violation(variable), below ? "below its lower" : "above its upper",
                     below ? model.lower(variable) : model.upper(variable));
}

}  // namespace

FeasibilityCheck check_feasibility(const Point& point, double primal_tolerance,
                                   double largest_value) {
  const Model& model = point.model();
  const Units& units = point.units();
  FeasibilityCheck check;
  // Most points meet even the least tolerance that a variable could have, and are spared a pass.
  VariableVector<double> factors;
  const double least_of_columns =
      column_factor(units, std::accumulate(units.rows.begin(), units.rows.end(), 1.0,
                                           [](double a, double b) { return std::max(a, b); }));
  Variable worst;
  double worst_share = 1.0;
  for (const Variable variable : model.variables()) {
    const double violation = point.violation(variable);
    if (violation <= 0.0) continue;
    check.residual = std::max(check.residual, violation / (1.0 + point.magnitude(variable)));
    const double own_excess = violation - tolerance::kRounding * point.magnitude(variable);
    check.trace = std::max(check.trace, own_excess / units.size_of(model, variable));
    const double excess = violation - point.rounding(variable, largest_value);
    if (excess <= 0.0) continue;
    check.slip = std::max(check.slip, excess / units.size_of(model, variable));
    if (excess <=
        worst_share * primal_tolerance * factor_at(variable, least_of_columns, model, units))
      continue;
    if (factors.empty()) factors = tolerance_factors(model, units);
    const double allowed = primal_tolerance * factors[variable];
    if (excess <= worst_share * allowed) continue;
    worst_share = excess / allowed;
    worst = variable;
  }
  if (worst.valid()) check.failure = violation_text(point, worst);
  return check;
}

}  // namespace rowfold
