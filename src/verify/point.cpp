#include "verify/point.h"

#include "verify/tolerances.h"

namespace rowfold {

Point::Point(const Model& model, const Units& units, const VariableVector<double>& values)
    : model_(model), units_(units), values_(values), rows_(model.row_count()) {
  CompensatedSum objective(model.objective_constant);
  for (const Column column : model.columns()) {
    const double value = values[model.variable(column)];
    if (value == 0.0) continue;
    objective.add_product(model.cost[column], value);
    objective_magnitude_ += std::abs(model.cost[column] * value);
    for (const Entry<Row>& entry : model.matrix[column]) {
      rows_[entry.index].activity.add_product(entry.value, value);
      rows_[entry.index].magnitude += std::abs(entry.value * value);
    }
  }
  if (model.has_pieces()) {
    for (const Variable variable : model.variables()) {
      const std::optional<PiecewiseFunction> pieces = model.pieces(variable);
      if (!pieces) continue;
      const double cost = pieces->value_at(seat(variable, *pieces));
      objective.add(cost);
      objective_magnitude_ += std::abs(cost);
    }
  }
  objective_ = objective.value();
}

// The floor is for what a solve leaves in a variable that should be zero.
double Point::rounding(Variable variable, double largest_value) const {
  const double size = units_.size_of(model_, variable);
  return tolerance::kRounding * (std::min(magnitude(variable), size * largest_value) +
                                 size * tolerance::floor_of(units_.values));
}

double Point::usual_rounding(Variable variable) const {
  return rounding(variable, tolerance::kNear * units_.values.typical);
}

double Point::seat(Variable variable, const PiecewiseFunction& pieces) const {
  const double here = level(variable);
  const double reach = usual_rounding(variable);
  const std::size_t next = pieces.piece_left_of(here - reach);
  return next < pieces.breakpoints.size() && pieces.breakpoints[next] <= here + reach
             ? pieces.breakpoints[next]
             : here;
}

bool Point::overflows() const {
  return !std::isfinite(objective_) ||
         std::any_of(rows_.begin(), rows_.end(),
                     [](const RowSum& row) { return !std::isfinite(row.magnitude); });
}

std::string describe(const Model& model, Variable variable) {
  return (model.is_logical(variable) ? "row " : "column ") + model.name_of(variable);
}

}  // namespace rowfold
