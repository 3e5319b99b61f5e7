// A point of a model, with the row activities that follow from it.
#pragma once

#include <string>

#include "model/model.h"

namespace rowfold {

struct Point {
  /// The column values, then the activities by compensated sums.
  VariableVector<double> levels;
  /// |x_j| for a column, and the sum of |a_ij x_j| for a row: the scale of its rounding errors.
  VariableVector<double> magnitudes;
};

/// Reads only the columns' part of `values`.
Point evaluate_point(const Model& model, const VariableVector<double>& values);

double objective_at(const Model& model, const Point& point);

struct FeasibilityCheck {
  /// The largest violation of a bound, over 1 + its variable's magnitude.
  double residual = 0.0;
  /// Names the worst violation; empty if the point is feasible.
  std::string failure;
};

FeasibilityCheck check_feasibility(const Model& model, const Point& point);

/// The largest absolute entry of each row, or 1 for an empty one.
RowVector<double> row_sizes(const Model& model);

/// "row NAME" or "column NAME".
std::string describe(const Model& model, Variable variable);

}  // namespace rowfold
