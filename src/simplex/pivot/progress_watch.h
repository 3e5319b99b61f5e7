// Tells a run that stalls or circles from one that is only long.
//
// The pivots are cut into windows, each half as long as all before it. A window is in vain if the
// objective, without shifts, has not improved on its best, and the pivots have mostly replaced one
// another instead of building up the kernel.
#pragma once

#include <limits>

#include "simplex/state/state.h"

namespace rowfold {

class ProgressWatch {
 public:
  static constexpr std::int64_t kEndlessPatience = std::numeric_limits<std::int64_t>::max();

  /// Until the state has done this much work, a run is given up only if it seems endless.
  void set_patience(std::int64_t work) { patience_ = work; }
  /// The objective should rise for a `direction` of 1, and fall for -1. A run that `is_preliminary`
  /// also stalls by being long.
  void restart(double direction, bool is_preliminary);
  /// Call it before each attempt at a pivot.
  bool has_stalled(const State& state) { return ++attempts_ >= window_end_ && close_window(state); }

 private:
  bool close_window(const State& state);

  std::int64_t patience_ = kEndlessPatience;
  double direction_ = 1.0;
  bool is_preliminary_ = false;
  std::int64_t attempts_ = 0;
  std::int64_t window_end_ = 0;
  std::int64_t attempts_at_progress_ = 0;
  std::int32_t kernel_at_progress_ = 0;
  double best_ = 0.0;
};

}  // namespace rowfold
