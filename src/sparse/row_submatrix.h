// A changing subset of a matrix's columns, stored by row.
#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "sparse/sparse_vector.h"

namespace rowfold {

/// Adding or removing a column costs its length, however long the rows are. A column may be parked,
/// which moves its entries behind the ends of their rows.
class RowSubmatrix {
 public:
  /// Borrows the matrix, and starts with no column.
  RowSubmatrix(const VariableMatrix& matrix, std::int32_t row_count);

  std::span<const Entry<Variable>> operator[](Row row) const {
    return {entries_.get() + extents_[row].start, entries_.get() + extents_[row].end};
  }
  std::int32_t length(Row row) const { return extents_[row].end - extents_[row].start; }
  std::span<const Entry<Variable>> parked(Row row) const {
    return {entries_.get() + extents_[row].end, entries_.get() + extents_[row].parked_end};
  }
  /// Asks the cache for the first two lines of a row.
  void prefetch(Row row) const {
    const Entry<Variable>* const first = entries_.get() + extents_[row].start;
    __builtin_prefetch(first);
    __builtin_prefetch(first + std::min(length(row), kEntriesPerLine));
  }

  void add(Variable variable);
  /// Needs a column that is not parked.
  void remove(Variable variable);
  void park(Variable variable);
  void unpark(Variable variable);
  void unpark_all();
  void clear();
  /// Holds just these columns. A row that they leave mostly empty gets little room until it needs
  /// more, which spares a wide matrix most of the memory.
  void assign(std::span<const Variable> variables);

 private:
  static constexpr std::int32_t kEntriesPerLine = 6;  // Of the cache, rounded up.

  struct Extent {
    std::int32_t start = 0;
    std::int32_t end = 0;
    std::int32_t parked_end = 0;
    std::int32_t limit = 0;
  };
  struct Release {
    void operator()(void* memory) const { ::operator delete(memory); }
  };
  /// Left uninitialised, so that its unused end takes no memory.
  template <typename T>
  using Buffer = std::unique_ptr<T, Release>;

  void give_room(Row row, std::int32_t room);
  void copy_slot(std::int32_t from, std::int32_t to);
  void swap_slots(std::int32_t first, std::int32_t second);

  const VariableMatrix& matrix_;
  RowVector<std::int32_t> full_lengths_;
  std::int32_t used_ = 0;
  RowVector<Extent> extents_;
  Buffer<Entry<Variable>> entries_;
  Buffer<std::int32_t> source_;    // For each slot here, the entry's number in the matrix.
  Buffer<std::int32_t> location_;  // The inverse of `source_`.
};

}  // namespace rowfold
