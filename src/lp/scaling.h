// Row and column factors that bring a matrix's entries near one and keep its structure.
#pragma once

#include "model/model.h"
#include "structure/row_structure.h"

namespace rowfold {

/// The scaled entry is rows[i] * a_ij * columns[j]. A reflected network row's factor is negative.
struct ScaleFactors {
  RowVector<double> rows;
  ColumnVector<double> columns;
};

/// Pure network rows always come out as +1 and -1. All other factors are powers of two, or one
/// unless `equilibrate`.
ScaleFactors choose_scale_factors(const Model& model, const RowStructure& structure,
                                  bool equilibrate);

}  // namespace rowfold
