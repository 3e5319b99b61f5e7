// The rows or the columns of a matrix that changes, at constant amortised cost for a change.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/sparse_matrix.h"
#include "presolve/arena.h"

namespace rowfold::presolve {

/// A change is only noted, and a line is tidied when it is next read. So a dense line pays nothing
/// for the many small changes around it. Lines stay in the borrowed matrix until they change.
template <typename Major, typename Minor>
class LineStore {
 public:
  using Entries = std::span<const Entry<Minor>>;

  /// `matrix` need not be filled before the first `read` or `write`. If it is `expendable`, lines
  /// are tidied in place. `present` says which indices of the other dimension still exist.
  LineStore(std::int32_t line_count, const SparseMatrix<Major, Minor>& matrix, bool expendable,
            const IndexedVector<Minor, Flag>& present)
      : matrix_(matrix),
        expendable_(expendable),
        present_(present),
        lengths_(line_count),
        slots_(line_count, -1) {
    changed_.reserve(line_count);
  }

  std::int32_t length(Major line) const { return lengths_[line]; }
  /// Notes entries of the matrix at the start, and later those whose index is no longer present.
  void add_to_length(Major line, std::int32_t change) { lengths_[line] += change; }

  /// The view lasts until the line is written, or changed and read again.
  Entries read(Major index) {
    if (slots_[index] < 0 && matrix_.length(index) == lengths_[index]) return matrix_[index];
    return read_changed(index);
  }

  /// Replaces the entry `before` by `after`; zero stands for no entry.
  void write(Major index, Minor minor, double before, double after) {
    Line& line = own(index);
    if (line.stored == line.capacity) {
      if (line.stored > 2 * lengths_[index]) tidy(line);
      if (line.stored == line.capacity) relocate(line, line.stored + line.stored / 2 + 2);
    }
    line.entries[line.stored++] = {minor, after};
    line.overridden = line.overridden || before != 0.0;
    lengths_[index] += (after != 0.0) - (before != 0.0);
  }

 private:
  struct Line {
    Entry<Minor>* entries;
    std::int32_t stored;
    std::int32_t capacity;
    bool overridden;  ///< An index may occur twice, and its last value counts.
  };

  Line& own(Major index) {
    if (slots_[index] < 0) {
      slots_[index] = static_cast<std::int32_t>(changed_.size());
      Line& line = changed_.emplace_back();
      line.entries = const_cast<Entry<Minor>*>(matrix_[index].data());
      line.stored = line.capacity = matrix_.length(index);
      if (!expendable_) relocate(line, line.stored + 1);
    }
    return changed_[slots_[index]];
  }

  [[gnu::noinline]] Entries read_changed(Major index) {
    Line& line = own(index);
    if (line.stored != lengths_[index]) tidy(line);
    assert(line.stored == lengths_[index]);
    return {line.entries, static_cast<std::size_t>(line.stored)};
  }

  void relocate(Line& line, std::int32_t capacity) {
    auto* entries = arena_.allocate<Entry<Minor>>(capacity);
    std::uninitialized_copy_n(line.entries, line.stored, entries);
    line.entries = entries;
    line.capacity = capacity;
  }

  void tidy(Line& line) {
    const std::span<Entry<Minor>> entries(line.entries, line.stored);
    if (line.overridden) zero_overridden(entries);
    line.overridden = false;
    const Flag* present = present_.data();
    std::int32_t kept = 0;
    for (const Entry<Minor>& entry : entries) {
      const Minor index = entry.index;
      const double value = entry.value;
      entries[kept].index = index;
      entries[kept].value = value;
      kept += present[index.value()] & (value != 0.0);
    }
    line.stored = kept;
  }

  void zero_overridden(std::span<Entry<Minor>> entries) {
    seen_.resize(present_.size());
    for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
      if (seen_[entry->index]) entry->value = 0.0;
      seen_[entry->index] = true;
    }
    for (const Entry<Minor>& entry : entries) seen_[entry.index] = false;
  }

  const SparseMatrix<Major, Minor>& matrix_;
  bool expendable_;
  const IndexedVector<Minor, Flag>& present_;
  IndexedVector<Major, std::int32_t> lengths_;
  IndexedVector<Major, std::int32_t> slots_;  ///< Into `changed_`, or negative.
  std::vector<Line> changed_;
  IndexedVector<Minor, Flag> seen_;
  Arena arena_;
};

}  // namespace rowfold::presolve
