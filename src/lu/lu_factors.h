// The record of a Gaussian elimination on the kernel.
#pragma once

#include <vector>

#include "model/sparse_matrix.h"

namespace rowfold {

using KernelRow = Index<struct KernelRowTag>;
using KernelColumn = Index<struct KernelColumnTag>;
/// A pivot's place in the order of elimination.
using Rank = Index<struct RankTag>;
using KernelMatrix = SparseMatrix<KernelColumn, KernelRow>;

/// A smaller pivot means that the scaled kernel is singular for practical purposes.
inline constexpr double kSingularPivot = 1e-11;

/// A singular matrix leaves rows and columns without a pivot.
struct LuFactors {
  struct Pivot {
    KernelRow row;
    KernelColumn column;
    double value;
  };

  IndexedVector<Rank, Pivot> pivots;
  SparseMatrix<Rank, KernelRow> lower;     ///< Each pivot's column below it, divided by it.
  SparseMatrix<Rank, KernelColumn> upper;  ///< Each pivot's row right of it.

  void clear() {
    pivots.clear();
    lower.clear();
    upper.clear();
  }
  /// Closes the lines of `lower` and `upper` that belong to this pivot.
  void finish_pivot(KernelRow row, KernelColumn column, double value) {
    pivots.push_back({row, column, value});
    lower.finish_line();
    upper.finish_line();
  }
};

}  // namespace rowfold
