// A column with at most two entries in the factored rows, seen as an arc between those rows.
#pragma once

#include "sparse/sparse_vector.h"

namespace rowfold {

/// A column with one entry (a loop, whose `head` is none) or two.
struct Arc {
  Variable variable;
  Row tail;
  Row head;
  double tail_value = 0.0;
  double head_value = 0.0;

  Arc reversed() const { return {variable, head, tail, head_value, tail_value}; }
};

/// A variable's entries in the first `factored_count` rows, of which it has at most two.
/// The tail is none if it has no such entry.
inline Arc arc_of(const VariableMatrix& matrix, Variable variable, std::int32_t factored_count) {
  const std::span<const Entry<Row>> column = matrix[variable];
  Arc arc{variable, Row(), Row()};
  if (!column.empty() && column[0].index.value() < factored_count) {
    arc.tail = column[0].index;
    arc.tail_value = column[0].value;
  }
  if (column.size() > 1 && column[1].index.value() < factored_count) {
    arc.head = column[1].index;
    arc.head_value = column[1].value;
  }
  return arc;
}

}  // namespace rowfold
