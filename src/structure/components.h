// The independent parts into which a matrix falls without some of its columns.
#pragma once

#include <algorithm>

#include "model/sparse_matrix.h"

namespace rowfold {

/// For each row, one row of its connected component, which is the same for all of them. Only the
/// first `is_left_out.size()` columns count.
template <typename I>
RowVector<Row> find_components(const SparseMatrix<I, Row>& matrix, std::int32_t row_count,
                               const IndexedVector<I, Flag>& is_left_out) {
  RowVector<Row> parents(row_count);
  for (const Row row : parents.indices()) parents[row] = row;
  const auto root_of = [&parents](Row row) {
    while (parents[row] != row) row = parents[row] = parents[parents[row]];
    return row;
  };
  for (const I column : is_left_out.indices()) {
    if (is_left_out[column] != 0 || matrix.length(column) < 2) continue;
    Row root = root_of(matrix[column][0].index);
    for (const Entry<Row>& entry : matrix[column]) {
      const Row other = root_of(entry.index);
      parents[std::max(root, other)] = std::min(root, other);
      root = std::min(root, other);
    }
  }
  for (const Row row : parents.indices()) parents[row] = root_of(row);
  return parents;
}

}  // namespace rowfold
