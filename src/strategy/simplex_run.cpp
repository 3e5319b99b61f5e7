#include "strategy/simplex_run.h"

#include <cmath>

#include "lp/translation.h"
#include "simplex/phase_loop.h"
#include "strategy/plan.h"

namespace rowfold {
namespace {

// A run that failed numerically claims an optimum, which verification then accepts or refuses.
Status status_of(Outcome outcome, const Monitor& monitor, Solution& solution) {
  if (outcome != Outcome::kUnbounded) solution.ray.clear();
  switch (outcome) {
    case Outcome::kWithinGap:
      return Status::kWithinGap;
    case Outcome::kInfeasible:
      return Status::kInfeasible;
    case Outcome::kUnbounded:
      return Status::kUnbounded;
    case Outcome::kStopped:
      return monitor.stop_reason().value_or(Status::kInterrupted);
    case Outcome::kOptimal:
    case Outcome::kFactorizationDropped:
    case Outcome::kNumericalFailure:
      break;
  }
  return Status::kOptimal;
}

void record(const State& state, RowStructure structure, Monitor& monitor) {
  const BasisFactorization& basis = state.basis();
  FactorizationStatistics& statistics = monitor.statistics().factorization;
  statistics.kind = basis.kind();
  statistics.factored_rows = basis.factored_count();
  statistics.explicit_rows = state.lp().row_count - basis.factored_count();
  statistics.binding_rows = basis.binding_count();
  statistics.kernel_dimension = basis.binding_count();
  monitor.statistics().factored_rows = std::move(structure.rows);
}

Outcome run_plan(const Model& model, const SolveOptions& options, const Attempt& attempt,
                 const Basis* start, Monitor& monitor, Solution& solution) {
  const Stopwatch detecting;
  Plan plan = make_plan(model, options, start == nullptr, monitor.context());
  monitor.statistics().seconds.detect += detecting.seconds();
  if (start == nullptr) monitor.context().throw_if_stopped();

  const Stopwatch solving;
  Translation translation(model, plan.structure, attempt.equilibrate);
  ScaledLp& lp = translation.lp();
  SimplexSettings& settings = plan.settings.simplex;
  settings.primal_tolerance = settings.dual_tolerance = attempt.tolerance;
  settings.gap = options.gap / std::abs(lp.objective_factor);
  if (lp.kind == FactorizationKind::kGub && start == nullptr) {
    GubSets::drop_implied_bounds(lp);
  }
  const StartingPoint point = start != nullptr ? StartingPoint{translation.vertex_of(*start)}
                                               : find_start(lp, plan, monitor);
  PhaseLoop simplex(lp, settings, monitor);
  const Outcome outcome = simplex.run(point);
  solution = translation.solution_of(simplex.solution());
  solution.status = status_of(outcome, monitor, solution);
  record(simplex.state(), std::move(plan.structure), monitor);
  monitor.statistics().seconds.simplex += solving.seconds();
  return outcome;
}

}  // namespace

Solution run_simplex(const Model& model, SolveOptions options, const Attempt& attempt,
                     const Basis* start, Monitor& monitor) {
  monitor.context().throw_if_stopped();
  Solution solution;
  if (run_plan(model, options, attempt, start, monitor, solution) != Outcome::kFactorizationDropped)
    return solution;
  monitor.context().info("going on without factored rows");
  options.factorization = FactorizationKind::kNone;
  const Basis basis = solution.basis();
  const bool has_begun =
      std::count(basis.statuses.begin(), basis.statuses.begin() + model.column_count(),
                 BasisStatus::kBasic) > 0;
  run_plan(model, options, attempt, has_begun ? &basis : nullptr, monitor, solution);
  return solution;
}

}  // namespace rowfold
