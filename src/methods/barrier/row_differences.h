// Makes equations sparser by subtracting from a long one another that has most of its entries.
//
// Cumulative sums, moving windows and rows that repeat one long expression all become short. The
// Newton direction is the same under any regular combination of the equations, so only the factor
// changes (Chang and McCormick 1992).
#pragma once

#include <vector>

#include "model/sparse_matrix.h"

namespace rowfold {

/// A column of the standard form: one piece of a variable that is not fixed.
using Segment = Index<struct SegmentTag>;

/// The equation of `row` stands for itself less `multiple` times the original one of `reference`.
struct RowDifference {
  Row row;
  Row reference;
  double multiple;
};

/// Changes the rows and their right-hand sides.
std::vector<RowDifference> subtract_similar_rows(SparseMatrix<Row, Segment>& rows,
                                                 std::int32_t segment_count,
                                                 RowVector<double>& rhs);

}  // namespace rowfold
