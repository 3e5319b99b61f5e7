// Lets another method try the whole solve in the middle of a run, which waits meanwhile.
#pragma once

#include "model/solution.h"
#include "support/monitor.h"

namespace rowfold {

/// Calls `look` whenever `run` has done some more work. If that returns an answer, it ends the run.
/// Otherwise the run goes on where it was.
template <typename Run, typename Look>
Solution run_until_overtaken(Monitor& monitor, Run run, Look look) {
  struct Overtaken {
    Solution solution;
    FactorizationStatistics statistics;  // Without what the run adds as it unwinds.
  };
  bool is_stopped = false;
  const Monitor::Watch watch(monitor, [&] {
    if (is_stopped) return;
    const PivotMethod method = monitor.pivot_method();
    try {
      if (std::optional<Solution> solution = look())
        throw Overtaken{std::move(*solution), monitor.statistics().factorization};
    } catch (const Stopped&) {
      // The waiting run stops too, and has a point to show.
      is_stopped = true;
    }
    monitor.begin(method);
  });
  try {
    return run();
  } catch (Overtaken& overtaken) {
    monitor.statistics().factorization = overtaken.statistics;
    return std::move(overtaken.solution);
  }
}

}  // namespace rowfold
