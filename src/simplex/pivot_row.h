// A row of the tableau: one row of the basis inverse, and its products with the nonbasic columns.
#pragma once

#include "simplex/state.h"

namespace rowfold {

/// Overwrites `products` with multipliers'a_j for each nonbasic variable that is not fixed.
void price_row(State& state, const SparseVector<Row>& multipliers,
               SparseVector<Variable>& products);

/// Subtracts `step` times `products` from the reduced costs.
void update_reduced_costs(State& state, const SparseVector<Variable>& products, double step);

/// Whether a pivot, computed once from its row and once from its column, can be trusted.
bool pivots_agree(double from_row, double from_column, bool factors_are_fresh);

}  // namespace rowfold
