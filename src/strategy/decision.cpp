#include "strategy/decision.h"

#include <cmath>

#include "strategy/barrier_run.h"
#include "strategy/overtaking.h"
#include "strategy/race.h"
#include "strategy/simplex_run.h"

namespace rowfold {
namespace {

// A model that the simplex solves with less work is easy, and is worth no analysis and no thread.
constexpr double kEasyWork = 5e6;
// The simplex's budget, as a share of the barrier's predicted work.
constexpr double kBudgetShare = 0.4;
// A further step of the analysis waits until it costs only this share of the simplex's work so far.
constexpr double kAnalysisShare = 0.5;
// The second thread starts at this share of the least that the barrier could cost.
constexpr double kHeadStartShare = 0.1;
// The barrier is too dear beyond this much work for each row and entry, multiplied: a simplex run
// of one pivot a row, each through the whole matrix, would cost no more.
constexpr double kDearWork = 1.0;

bool names_a_simplex(const SolveOptions& options) {
  return !options.leaves_simplex_open() || options.ratio_test != RatioTest::kLong ||
         options.degeneracy != Degeneracy::kPerturb || options.dualize == Dualize::kOn ||
         options.linking_columns;
}

Solution run_cold_simplex(const Model& model, const SolveOptions& options, Monitor& monitor) {
  return run_simplex(model, options, nullptr, monitor);
}

/// Runs the simplex. When it has done `share` of the barrier's predicted work, it waits, and goes
/// on only if the barrier fails. The barrier is analysed when that could first be so, unless it is
/// given.
Solution take_turns(const Model& model, const SolveOptions& simplex_options,
                    const SolveOptions& options, std::optional<BarrierRun>& barrier,
                    Monitor& monitor) {
  double begun = monitor.charged_work();
  bool has_had_turn = false;
  const auto is_due = [&](double predicted_work) {
    return monitor.charged_work() - begun >=
           std::max<double>(kEasyWork, kBudgetShare * predicted_work);
  };
  const double least_work = least_barrier_work(model);
  const double sign = monitor.objective_sign();
  const auto look = [&]() -> std::optional<Solution> {
    if (has_had_turn || !is_due(least_work)) return std::nullopt;
    const Monitor::Setting own_sign = monitor.use_objective_sign(sign);
    const double before = monitor.charged_work();
    if (!barrier) barrier.emplace(model, options, monitor);
    barrier->analyse(kAnalysisShare * (before - begun));
    begun += monitor.charged_work() - before;
    if (!is_due(barrier->predicted_work().value_or(kInfinity))) return std::nullopt;
    has_had_turn = true;
    monitor.context().info("the simplex has used its budget, and the barrier takes over");
    return barrier->run();
  };
  return run_until_overtaken(
      monitor, [&] { return run_cold_simplex(model, simplex_options, monitor); }, look);
}

Solution run_barrier_first(const Model& model, const SolveOptions& simplex_options,
                           BarrierRun& barrier, Monitor& monitor) {
  std::optional<Solution> solution = barrier.run();
  return solution ? std::move(*solution) : run_cold_simplex(model, simplex_options, monitor);
}

bool is_too_dear(double barrier_work, const Model& model) {
  return barrier_work >
         kDearWork * model.row_count() * (model.matrix.nonzero_count() + model.row_count());
}

/// What the second thread does while the first runs the `rival` simplex method.
Solution run_second(const Model& model, SolveOptions options, Algorithm rival, Monitor& monitor) {
  --options.threads;
  SolveOptions other = options;
  other.algorithm = rival == Algorithm::kPrimal ? Algorithm::kDual : Algorithm::kPrimal;
  if (options.barrier == BarrierUse::kOff) return run_cold_simplex(model, other, monitor);
  // So a first runner that needs less work than any barrier does not wait for the analysis.
  monitor.foresee(std::llround(least_barrier_work(model)));
  std::optional<BarrierRun> barrier(std::in_place, model, options, monitor);
  barrier->analyse();
  if (!is_too_dear(barrier->predicted_work().value_or(0.0), model)) {
    return run_barrier_first(model, other, *barrier, monitor);
  }
  monitor.context().info("the barrier is dear, so the other simplex method goes first");
  return take_turns(model, other, options, barrier, monitor);
}

Solution decide(const Model& model, const SolveOptions& options, Monitor& monitor) {
  if (demands_barrier(options) && model.row_count() + model.column_count() > 0) {
    BarrierRun barrier(model, options, monitor);
    return run_barrier_first(model, options, barrier, monitor);
  }
  if (names_a_simplex(options) || (options.threads == 1 && options.barrier == BarrierUse::kOff)) {
    return run_cold_simplex(model, options, monitor);
  }
  if (options.threads == 1) {
    std::optional<BarrierRun> barrier;
    return take_turns(model, options, options, barrier, monitor);
  }
  const auto first = [&](Monitor& own) { return run_cold_simplex(model, options, own); };
  const auto pick_second = [&]() -> Runner {
    return [&model, &options, rival = monitor.algorithm()](Monitor& own) {
      return run_second(model, options, rival, own);
    };
  };
  const double head_start =
      std::max<double>(kEasyWork, kHeadStartShare * least_barrier_work(model));
  return race(first, std::llround(head_start), pick_second, monitor);
}

}  // namespace

// A runner that is ended from outside has not added its own time.
Solution solve_cold(const Model& model, const SolveOptions& options, Monitor& monitor) {
  const Stopwatch stopwatch;
  const StageSeconds before = monitor.statistics().seconds;
  Solution solution = decide(model, options, monitor);
  StageSeconds& seconds = monitor.statistics().seconds;
  seconds.simplex = before.simplex + stopwatch.seconds() - (seconds.detect - before.detect);
  return solution;
}

}  // namespace rowfold
