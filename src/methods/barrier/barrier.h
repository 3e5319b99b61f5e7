// The barrier from its analysis to its last iterate: when it ends, and what it says meanwhile.
#pragma once

#include <functional>
#include <optional>

#include "methods/barrier/interior_point.h"
#include "methods/barrier/interior_solution.h"
#include "methods/barrier/order_search.h"
#include "runtime/monitor.h"

namespace rowfold {

/// By default the barrier prepares crossover.
struct BarrierGoal {
  /// If set, it gets the points that are within `gap`, made feasible, until it accepts one.
  std::function<bool(const InteriorSolution&)> accepts = {};
  AllowedGap gap = {};
  /// The objective is not the user's, so progress is not reported.
  bool is_aside = false;
};

struct BarrierEnding {
  /// The best iterate, for crossover. There is none if the method has diverged or has stalled far
  /// from the optimum, or if a point was accepted.
  std::optional<InteriorSolution> point = {};
  bool has_converged = false;
  /// Where it has diverged: whether the values have run away, and not the duals.
  bool seems_unbounded = false;
};

/// Everything here throws `Stopped` at a limit.
class Barrier {
 public:
  /// Borrows the LP and the monitor. Finds the order of the Newton equations, and factors nothing.
  Barrier(const ScaledLp& lp, std::int32_t threads, Monitor& monitor);

  double predicted_bytes() const;
  /// For a whole run of the usual length.
  double predicted_work() const;
  double work_of_solve() const { return size_.solve_work; }

  /// Call it once.
  BarrierEnding run(const BarrierGoal& goal);
  /// After `run` has been stopped: its last iterate, if it had one.
  std::optional<InteriorSolution> take_stopped_point() { return std::move(stopped_point_); }

 private:
  class Run;

  void find_order();
  /// What it foresees is its time on all threads.
  void foresee(double iterations);
  double predicted_time() const;

  const ScaledLp& lp_;
  Monitor& monitor_;
  ThreadTeam team_;
  WorkSink spend_;
  StandardForm form_;
  AugmentedMatrix matrix_;
  PivotOrder order_;
  FactorSize size_;
  std::optional<InteriorSolution> stopped_point_;
};

}  // namespace rowfold
