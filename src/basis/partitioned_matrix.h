// The matrix [A -I], split into its factored rows, which come first, and its explicit rows.
#pragma once

#include <span>

#include "sparse/sparse_vector.h"

namespace rowfold {

class PartitionedMatrix {
 public:
  /// Borrows the matrix.
  PartitionedMatrix(const VariableMatrix& matrix, std::int32_t row_count,
                    std::int32_t factored_count, std::int32_t inner_count)
      : matrix_(matrix),
        row_count_(row_count),
        factored_count_(factored_count),
        inner_count_(inner_count),
        first_logical_(matrix.line_count() - row_count),
        explicit_lengths_(matrix.line_count()) {
    for (const Variable variable : matrix.lines()) {
      std::int32_t length = matrix.length(variable);
      for (const Entry<Row>& entry : matrix[variable]) {
        if (!is_factored(entry.index)) break;
        --length;
      }
      explicit_lengths_[variable] = length;
    }
  }

  const VariableMatrix& whole() const { return matrix_; }
  std::int32_t row_count() const { return row_count_; }
  std::int32_t factored_count() const { return factored_count_; }
  bool is_factored(Row row) const { return row.value() < factored_count_; }
  /// Of an explicit row: whether it is one of the network rows that `mixed` eliminates second.
  bool is_inner(Row row) const { return row.value() < factored_count_ + inner_count_; }

  Variable logical_of(Row row) const { return Variable(first_logical_ + row.value()); }
  Row row_of(Variable logical) const { return Row(logical.value() - first_logical_); }
  bool is_explicit_logical(Variable variable) const {
    return variable.value() >= first_logical_ + factored_count_;
  }

  std::int32_t explicit_length(Variable variable) const { return explicit_lengths_[variable]; }
  std::span<const Entry<Row>> factored_part(Variable variable) const {
    return matrix_[variable].first(matrix_.length(variable) - explicit_lengths_[variable]);
  }
  std::span<const Entry<Row>> explicit_part(Variable variable) const {
    return matrix_[variable].last(explicit_lengths_[variable]);
  }
  /// A basis's columns lie anywhere in memory, so a loop over them asks for each in advance.
  [[gnu::always_inline]] void prefetch(Variable variable) const {
    __builtin_prefetch(explicit_part(variable).data());
  }
  static constexpr std::int32_t kColumnsAhead = 8;

 private:
  const VariableMatrix& matrix_;
  std::int32_t row_count_;
  std::int32_t factored_count_;
  std::int32_t inner_count_;
  std::int32_t first_logical_;
  VariableVector<std::int32_t> explicit_lengths_;
};

}  // namespace rowfold
