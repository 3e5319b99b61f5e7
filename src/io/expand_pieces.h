// Piecewise-linear costs as plain columns, for formats and solvers that have nothing else.
#pragma once

#include "model/model.h"

namespace rowfold {

/// The same problem with a column for each piece of a row's cost and, if `columns_too`, of a
/// column's, which also takes a row. The model's own rows and columns come first. All are named.
Model expand_pieces(const Model& model, bool columns_too);

}  // namespace rowfold
