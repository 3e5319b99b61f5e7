// The rows or the columns of a matrix that changes, at constant amortised cost for a change.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory_resource>
#include <span>

#include "model/sparse_matrix.h"

namespace rowfold::presolve {

/// A change is only noted, and a line is tidied when it is next read. So a dense line pays nothing
/// for the many small changes around it. Lines stay in the borrowed matrix until they change.
template <typename Major, typename Minor>
class LineStore {
 public:
  using Entries = std::span<const Entry<Minor>>;

  /// `present` says which indices of the other dimension still exist.
  LineStore(const SparseMatrix<Major, Minor>& matrix, const IndexedVector<Minor, Flag>& present)
      : present_(present) {
    lines_.reserve(matrix.line_count());
    for (const Major line : matrix.lines()) {
      const std::int32_t length = matrix.length(line);
      lines_.push_back({matrix[line].data(), length, 0, length, false});
    }
  }
  /// Lets the store overwrite `matrix`, the one that it was built from, and so spares the copies.
  void take_over(SparseMatrix<Major, Minor>& matrix) {
    for (const Major line : matrix.lines()) lines_[line].capacity = matrix.length(line);
  }

  std::int32_t length(Major line) const { return lines_[line].length; }

  /// The view lasts until the line is written, or changed and read again.
  Entries read(Major index) {
    Line& line = lines_[index];
    if (line.stored != line.length || line.overridden) tidy(line);
    return {line.entries, static_cast<std::size_t>(line.stored)};
  }

  /// Notes that one of the line's indices is no longer present.
  void shorten(Major line) { --lines_[line].length; }

  /// Replaces the entry `before` by `after`; zero stands for no entry.
  void write(Major index, Minor minor, double before, double after) {
    Line& line = lines_[index];
    if (line.stored >= line.capacity) {
      if (line.stored > 2 * line.length) tidy(line);
      if (line.stored >= line.capacity) relocate(line, line.stored + line.stored / 2 + 2);
    }
    writable(line)[line.stored++] = {minor, after};
    line.length += (after != 0.0) - (before != 0.0);
    line.overridden = line.overridden || before != 0.0;
  }

 private:
  struct Line {
    const Entry<Minor>* entries;
    std::int32_t stored;
    std::int32_t capacity;  ///< Zero while the entries are borrowed.
    std::int32_t length;
    bool overridden;  ///< An index may occur twice, and its last value counts.
  };

  static Entry<Minor>* writable(const Line& line) {
    return const_cast<Entry<Minor>*>(line.entries);
  }

  void relocate(Line& line, std::int32_t capacity) {
    auto* entries = std::pmr::polymorphic_allocator<Entry<Minor>>(&arena_).allocate(capacity);
    std::uninitialized_copy_n(line.entries, line.stored, entries);
    line.entries = entries;
    line.capacity = capacity;
  }

  void tidy(Line& line) {
    if (line.capacity == 0) relocate(line, line.stored);
    Entry<Minor>* entries = writable(line);
    if (line.overridden) zero_overridden({entries, entries + line.stored});
    const Entry<Minor>* end = std::remove_if(
        entries, entries + line.stored,
        [this](const Entry<Minor>& entry) { return !present_[entry.index] || entry.value == 0.0; });
    line.stored = static_cast<std::int32_t>(end - entries);
    assert(line.stored == line.length);
    line.overridden = false;
  }

  void zero_overridden(std::span<Entry<Minor>> entries) {
    seen_.resize(present_.size());
    for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
      if (seen_[entry->index]) entry->value = 0.0;
      seen_[entry->index] = true;
    }
    for (const Entry<Minor>& entry : entries) seen_[entry.index] = false;
  }

  const IndexedVector<Minor, Flag>& present_;
  IndexedVector<Major, Line> lines_;
  IndexedVector<Minor, Flag> seen_;
  std::pmr::monotonic_buffer_resource arena_;
};

}  // namespace rowfold::presolve
