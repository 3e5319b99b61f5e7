#include "start/closure/precedences.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rowfold {
namespace {

bool have_one_box(const CostShape& shape, Variable first, Variable second) {
  return shape.last_piece(first) == 0 && shape.last_piece(second) == 0 &&
         shape.lower(first) == shape.lower(second) && shape.upper(first) == shape.upper(second) &&
         std::isfinite(shape.width(first, 0));
}

/// Whether the row costs nothing, and of an activity within `reach` of zero limits just the sign.
bool limits_only_sign(const CostShape& shape, Variable logical, double reach) {
  return shape.last_piece(logical) == 0 && shape.slope(logical, 0) == 0.0 &&
         (shape.upper(logical) == 0.0 || shape.lower(logical) == 0.0) &&
         shape.width(logical, 0) >= reach;
}

}  // namespace

Precedences::Precedences(const ScaledLp& lp) : is_node(lp.column_count(), 0) {
  const CostShape& shape = lp.shape;
  RowVector<Entry<Variable>> first_entries(lp.factored_count);
  RowVector<Flag> is_precedence(lp.row_count, 0);
  for (const Variable column : lp.columns()) {
    for (const Entry<Row>& entry : lp.matrix[column]) {
      if (!lp.is_factored(entry.index)) break;
      const Entry<Variable> other =
          std::exchange(first_entries[entry.index], {column, entry.value});
      const Variable logical = lp.logical(entry.index);
      if (other.value != -entry.value || !have_one_box(shape, column, other.index) ||
          !limits_only_sign(shape, logical, std::abs(entry.value) * shape.width(column, 0))) {
        continue;
      }
      const bool follows = (entry.value > 0.0) == (shape.upper(logical) == 0.0);
      arcs.push_back({entry.index, follows ? column : other.index, follows ? other.index : column});
      is_precedence[entry.index] = is_node[column] = is_node[other.index] = 1;
    }
  }
  for (const Row row : lp.rows()) {
    if (is_precedence[row] == 0) side_rows.push_back(row);
  }
}

}  // namespace rowfold
