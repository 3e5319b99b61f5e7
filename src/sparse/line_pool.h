// Sparse lines that grow and shrink inside one array.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/index.h"

namespace rowfold {

/// A line that outgrows its room moves to the end. `clear` keeps the memory, so a pool that is
/// refilled at each refactoring soon stops allocating.
template <typename I, typename T>
class LinePool {
 public:
  std::span<const T> operator[](I line) const {
    const Extent& extent = extents_[line];
    return {items_.data() + extent.start, static_cast<std::size_t>(extent.length)};
  }
  std::span<T> operator[](I line) {
    const Extent& extent = extents_[line];
    return {items_.data() + extent.start, static_cast<std::size_t>(extent.length)};
  }
  std::int32_t length(I line) const { return extents_[line].length; }

  void clear() {
    extents_.clear();
    used_ = 0;
  }
  /// Appends an empty line with room for `capacity` items.
  I add_line(std::int32_t capacity) { return extents_.push_back({claim(capacity), 0, capacity}); }

  /// Makes room for `extra` more items. Spans of the pool do not survive it.
  void reserve(I line, std::int32_t extra) {
    Extent& extent = extents_[line];
    if (extent.length + extra <= extent.capacity) return;
    extent.capacity = 2 * extent.length + extra + 2;
    const std::int32_t start = claim(extent.capacity);
    std::copy_n(items_.data() + extent.start, extent.length, items_.data() + start);
    extent.start = start;
  }
  void push(I line, T item) {
    reserve(line, 1);
    push_reserved(line, item);
  }
  void push_reserved(I line, T item) {
    Extent& extent = extents_[line];
    items_[extent.start + extent.length++] = item;
  }
  /// Removes and returns the first item that `matches`, which must exist. Order is not kept.
  template <typename Predicate>
  T extract(I line, Predicate matches) {
    Extent& extent = extents_[line];
    T* item = items_.data() + extent.start;
    while (!matches(*item)) ++item;
    return std::exchange(*item, items_[extent.start + --extent.length]);
  }
  void truncate(I line, std::int32_t length) { extents_[line].length = length; }

 private:
  struct Extent {
    std::int32_t start;
    std::int32_t length;
    std::int32_t capacity;
  };

  std::int32_t claim(std::int32_t count) {
    const std::size_t needed = static_cast<std::size_t>(used_) + count;
    if (needed > items_.size()) items_.resize(needed);
    return std::exchange(used_, used_ + count);
  }

  IndexedVector<I, Extent> extents_;
  std::vector<T> items_;
  std::int32_t used_ = 0;
};

}  // namespace rowfold
