// What the driver has decided for one run of the simplex.
#pragma once

#include <optional>
#include <vector>

#include "model/options.h"

namespace rowfold {

struct SimplexSettings {
  Algorithm algorithm = Algorithm::kAuto;
  Pricing pricing = Pricing::kAuto;
  Start start = Start::kAuto;
  KernelOrdering kernel_ordering = KernelOrdering::kMarkowitz;
  /// Steps on the explicit rows' multipliers before a factored start.
  std::int32_t ascent_steps = 0;
  /// An estimate for the ascent to start from, or nothing.
  std::vector<double> first_multipliers;
  /// Whether a factored start that turns out poor gives way to the slack one.
  bool may_drop_start = false;
  /// Whether the factored rows serve only the start, after which the run ends with kStructureSpent.
  bool factors_only_start = false;
  /// If set, the run ends that way once the kernel's factors have more nonzeros, or
  /// once the ascent has shown that many explicit rows matter.
  std::optional<std::int64_t> kernel_limit;
  /// Whether the problem is a `NetworkCore`, in which nearly every key is crossed.
  bool is_network_core = false;
  /// For so many pivots, the dual's `auto` pricing puts off the rows with heavy weights.
  std::int32_t light_pivots = 0;
  bool long_steps = true;
  bool perturb = true;
  /// If positive, the suboptimality at which to stop, in the problem's own units.
  double gap = 0.0;
  /// Violations of bounds and of reduced costs' signs that count as none, on scaled data. They
  /// lie below what verification allows, to leave room for unscaling.
  double primal_tolerance = 1e-7;
  double dual_tolerance = 1e-7;

  /// For a part of the problem, which leaves changes of course to the whole.
  SimplexSettings for_part(std::int32_t steps) const {
    SimplexSettings part = *this;
    part.ascent_steps = steps;
    part.may_drop_start = false;
    part.factors_only_start = false;
    part.kernel_limit.reset();
    return part;
  }
};

/// How a run of the primal or the dual simplex ended, for the shape that it was given.
enum class Outcome {
  kOptimal,
  kWithinGap,
  kInfeasible,
  kUnbounded,
  kStopped,         ///< By a limit; the monitor knows which.
  kStructureSpent,  ///< The run should go on from here without factored rows.
  kDerailed,        ///< By a repair of the basis or numerical trouble; choose anew how to go on.
};

}  // namespace rowfold
