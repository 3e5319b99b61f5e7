#include "simplex/network_ascent.h"

#include "simplex/network_core.h"

namespace rowfold {
namespace {

// While a solve adds more than this share to the arcs that have moved, a core would lack too many,
// and the multipliers would overshoot on it.
constexpr double kFewNewMovers = 0.01;
// The first core often lacks the arcs that would stop some multiplier, so the whole checks it soon.
constexpr std::int32_t kStepsOnFirstCore = 15;
constexpr std::int32_t kStepsOnCore = 60;
// An ascent that needs more creeps along a ridge, which the dual crosses in a few pivots.
constexpr int kMostAscentCores = 3;

/// Returns whether it took them all.
bool step_on_core(const Problem& problem, const Lagrangian& whole, MultiplierAscent& ascent,
                  std::int32_t most_steps, Monitor& monitor) {
  const NetworkCore core = cut_out_core(problem, whole.vertex(), whole.point().movers(), monitor);
  VariableStates variables(core.problem().shape);
  Lagrangian part(core.problem(),
                  make_network_simplex(core.problem(), variables, monitor, &core.vertex()),
                  monitor);
  std::int32_t steps = 0;
  while (steps < most_steps && ascent.step(part)) ++steps;
  return steps == most_steps;
}

}  // namespace

void ascend_on_network(const Problem& problem, Lagrangian& whole, MultiplierAscent& ascent,
                       Monitor& monitor) {
  bool goes_on = ascent.step(whole);
  whole.forget_moves();
  int cores = 0;
  for (bool uses_core = false; goes_on && cores < kMostAscentCores;) {
    cores += uses_core ? 1 : 0;
    const std::int32_t old_count = whole.point().mover_count();
    const std::int32_t steps = cores == 1 ? kStepsOnFirstCore : kStepsOnCore;
    const bool core_has_served = !uses_core || step_on_core(problem, whole, ascent, steps, monitor);
    goes_on = uses_core ? ascent.confirm(whole) : ascent.step(whole);
    const std::int32_t count = whole.point().mover_count();
    uses_core = core_has_served && count - old_count < kFewNewMovers * count &&
                is_small_core(problem, count);
  }
}

}  // namespace rowfold
