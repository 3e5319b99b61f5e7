// Proves a model infeasible without a pivot, where tightening bounds row by row is enough.
#pragma once

#include <optional>

#include "model/model.h"

namespace rowfold {

/// A Farkas vector, which is still to be verified. The work is a few passes over the matrix.
std::optional<RowVector<double>> farkas_by_propagation(const Model& model);

}  // namespace rowfold
