// The dual ratio test of cost ranging, without forming the row of the tableau.
//
// As a basic cost moves by t, the price of a nonbasic variable j moves by -t y'a_j, where y is the
// row of the inverse. If that uses up the room r_j of the price, then some row i of a_j has
// |t y_i| >= r_j / |a_j|_1, and a term y_i a_ij of the right sign. So each row lists its variables
// by that threshold, and only the few below |t y_i| are priced.
#pragma once

#include <array>
#include <vector>

#include "analysis/leeway.h"
#include "sparse/sparse_vector.h"

namespace rowfold {

class PriceLimits {
 public:
  /// Borrows both. `leeways` has those of the prices, which are unlimited for basic variables.
  PriceLimits(const VariableMatrix& matrix, std::int32_t row_count,
              const VariableVector<Leeway>& leeways);

  /// How far the cost of the basic variable with this row of the inverse can move.
  Leeway cost_leeway(const SparseVector<Row>& inverse_row);

 private:
  /// The variables whose room shrinks as a row's dual rises [0], or falls [1].
  struct Lists {
    /// Each entry's value is its threshold, in ascending order.
    SparseMatrix<Row, Variable> by_row;
    RowVector<double> least_thresholds;
  };

  void build_lists(int sign, std::int32_t row_count, Lists& lists) const;
  void price(Variable variable, const SparseVector<Row>& inverse_row, Leeway& leeway);

  const VariableMatrix& matrix_;
  const VariableVector<Leeway>& leeways_;
  std::array<Lists, 2> lists_;
  /// The number of the last call that priced each variable.
  VariableVector<std::int32_t> priced_in_;
  std::int32_t call_ = 0;
};

}  // namespace rowfold
