// A changing subset of a matrix's columns, for products with a dense vector.
//
// Most columns have a few entries, so a loop over each in turn waits for its first entry and
// mispredicts its end. Here the columns of one length lie side by side.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sparse/sparse_vector.h"

namespace rowfold {

class ColumnsByLength {
 public:
  /// Borrows the matrix, and starts with no column.
  explicit ColumnsByLength(const VariableMatrix& matrix);

  void add(Variable variable);
  void remove(Variable variable);
  void clear();

  /// Sets each column's product with the multipliers. The result's list is wrong until `relist`.
  void multiply(const RowVector<double>& multipliers, SparseVector<Variable>& products) const;

 private:
  /// Columns of this length or more share the last shelf, and their entries stay in the matrix.
  static constexpr std::int32_t kLongColumn = 32;

  struct Shelf {
    std::vector<Variable> columns;
    std::vector<Entry<Row>> entries;
  };

  std::int32_t shelf_of(Variable variable) const {
    return std::min(matrix_.length(variable), kLongColumn);
  }

  const VariableMatrix& matrix_;
  std::array<Shelf, kLongColumn + 1> shelves_;
  VariableVector<std::int32_t> places_;  // Of each column, on its shelf.
};

}  // namespace rowfold
