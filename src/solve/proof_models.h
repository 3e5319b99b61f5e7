// LPs with a model's matrix, whose optima prove it infeasible or unbounded. None is unbounded.
#pragma once

#include "model/model.h"
#include "model/solution.h"

namespace rowfold {

/// Each row is free, and pays for its distance from its bounds.
Model elastic_model(const Model& model);

/// Each column is drawn to zero. The costs differ, so that few vertices tie.
Model anchored_model(const Model& model);
/// The claim that the model is unbounded, from that LP's optimum.
Solution with_ray(Solution anchored, ColumnVector<double> ray);

/// The directions that no bound ends, cut off where a column has moved by one.
Model recession_model(const Model& model);

}  // namespace rowfold
