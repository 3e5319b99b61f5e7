// Compressed sparse matrices, stored line by line (by column or by row).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/index.h"

namespace rowfold {

/// One nonzero of a line. Packed into 12 bytes, because the solver is bound by memory traffic;
/// copy `value` rather than binding a reference to it.
#pragma pack(push, 4)
template <typename I>
struct Entry {
  I index;
  double value = 0.0;
  bool operator==(const Entry&) const = default;
};
#pragma pack(pop)

/// Lines indexed by `Major`, whose entries are indexed by `Minor`, in no particular order.
/// A line holds no index twice and no explicit zero. At most 2^31 - 1 entries.
template <typename Major, typename Minor>
class SparseMatrix {
 public:
  std::int32_t line_count() const { return static_cast<std::int32_t>(starts_.size()) - 1; }
  std::int32_t nonzero_count() const { return starts_.back(); }
  IndexRange<Major> lines() const { return IndexRange<Major>(line_count()); }
  std::int32_t length(Major line) const {
    return starts_[line.value() + 1] - starts_[line.value()];
  }

  /// All entries, line after line, and where a line begins among them.
  std::span<const Entry<Minor>> entries() const { return entries_; }
  std::int32_t start(Major line) const { return starts_[line.value()]; }

  std::span<const Entry<Minor>> operator[](Major line) const {
    return {entries_.data() + starts_[line.value()], entries_.data() + starts_[line.value() + 1]};
  }
  std::span<Entry<Minor>> operator[](Major line) {
    return {entries_.data() + starts_[line.value()], entries_.data() + starts_[line.value() + 1]};
  }

  void reserve(std::size_t lines, std::size_t nonzeros) {
    starts_.reserve(lines + 1);
    entries_.reserve(nonzeros);
  }
  /// Removes all lines and keeps the memory.
  void clear() {
    starts_.resize(1);
    entries_.clear();
  }
  /// Adds an entry to the line that the next `finish_line` closes.
  void add(Minor index, double value) { entries_.push_back({index, value}); }
  Major finish_line() {
    starts_.push_back(static_cast<std::int32_t>(entries_.size()));
    return Major(line_count() - 1);
  }

  /// Stores the same matrix by its other dimension in `result`, each line sorted by index.
  void transpose_into(std::int32_t minor_count, SparseMatrix<Minor, Major>& result) const {
    result.starts_.assign(minor_count + 2, 0);
    result.entries_.resize(entries_.size());
    for (const Entry<Minor>& entry : entries_) ++result.starts_[entry.index.value() + 2];
    for (std::int32_t k = 0; k < minor_count; ++k) result.starts_[k + 2] += result.starts_[k + 1];
    for (const Major line : lines()) {
      for (const Entry<Minor>& entry : (*this)[line]) {
        result.entries_[result.starts_[entry.index.value() + 1]++] = {line, entry.value};
      }
    }
    result.starts_.pop_back();
  }
  SparseMatrix<Minor, Major> transposed(std::int32_t minor_count) const {
    SparseMatrix<Minor, Major> result;
    transpose_into(minor_count, result);
    return result;
  }

  bool operator==(const SparseMatrix&) const = default;

 private:
  template <typename, typename>
  friend class SparseMatrix;

  std::vector<std::int32_t> starts_{0};
  std::vector<Entry<Minor>> entries_;
};

using ColumnMatrix = SparseMatrix<Column, Row>;
using RowMatrix = SparseMatrix<Row, Column>;

}  // namespace rowfold
