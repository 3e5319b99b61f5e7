// The rows or columns that changed since the cheap rules last saw them.
#pragma once

#include <cstdint>
#include <vector>

#include "model/index.h"

namespace rowfold::presolve {

/// Long lines wait apart, so that a dense line is scanned once for many changes.
template <typename I>
class WorkQueue {
 public:
  /// Every index starts as waiting, but in no batch: the first sweep visits them all.
  explicit WorkQueue(std::int32_t count) : waiting_(count, true) {}

  void push(I index, std::int32_t length) {
    if (waiting_[index]) return;
    waiting_[index] = true;
    (length > kShortLength ? long_ : short_).push_back(index);
  }
  /// Call before the index is examined; a later change queues it again.
  void release(I index) { waiting_[index] = false; }

  bool has_short() const { return !short_.empty(); }
  bool empty() const { return short_.empty() && long_.empty(); }
  /// The batch lasts until the next call.
  const std::vector<I>& take_batch(bool long_lines) {
    batch_.clear();
    batch_.swap(long_lines ? long_ : short_);
    return batch_;
  }

 private:
  static constexpr std::int32_t kShortLength = 32;

  IndexedVector<I, Flag> waiting_;
  std::vector<I> short_;
  std::vector<I> long_;
  std::vector<I> batch_;
};

}  // namespace rowfold::presolve
