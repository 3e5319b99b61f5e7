#include "solve/simplex_run.h"

#include <fmt/format.h>

#include <cmath>

#include "lp/translation.h"
#include "methods/simplex/phase_loop.h"
#include "model/words.h"
#include "solve/claim.h"
#include "solve/dualize.h"
#include "solve/network_watch.h"

namespace rowfold {
namespace {

// Below this the simplex cannot tell errors from rounding, and refinement reaches the user's.
constexpr double kLeastSimplexTolerance = 1e-9;

}  // namespace

void set_tolerances(const SolveOptions& options, const ScaledLp& lp, SimplexSettings& settings) {
  settings.primal_tolerance = std::max(options.tolerances.primal, kLeastSimplexTolerance);
  settings.dual_tolerance = std::max(options.tolerances.dual, kLeastSimplexTolerance);
  settings.gap = options.gap / std::abs(lp.objective_factor);
}

void record_factorization(const State& state, const RowStructure& structure, Monitor& monitor) {
  const BasisFactorization& basis = state.basis();
  FactorizationStatistics& statistics = monitor.statistics().factorization;
  statistics.kind = basis.kind();
  statistics.factored_rows = basis.factored_count() + state.lp().inner_count;
  statistics.explicit_rows = state.lp().row_count - statistics.factored_rows;
  statistics.binding_rows = basis.binding_count();
  statistics.kernel_dimension = basis.binding_count();
  std::vector<Row>& rows = monitor.statistics().factored_rows;
  rows.clear();
  std::merge(structure.rows.begin(), structure.rows.end(), structure.inner_rows.begin(),
             structure.inner_rows.end(), std::back_inserter(rows));
}

Plan leading_plan(const Model& model, const SolveOptions& options, bool is_cold,
                  const Context& context) {
  std::optional<StructureChoice> structures = open_structures(model, options, is_cold);
  return make_plan(model, options, structures, context);
}

namespace {

/// The part of a run that has one factorization.
struct Leg {
  Solution solution;
  /// The rows to go on with, if it is not the last.
  std::optional<RowStructure> next_rows = {};
  bool is_warm = true;
};

Leg run_leg(const Model& model, const SolveOptions& options, Plan plan, const Basis* start,
            bool is_warm, Monitor& monitor, const SharedTranslation& shared) {
  monitor.spend(work_of_setup(model));
  const std::shared_ptr<Translation> held = shared.of(model, plan.structure);
  Translation& translation = *held;
  ScaledLp& lp = translation.lp();
  SimplexSettings& settings = plan.settings.simplex;
  set_tolerances(options, lp, settings);
  if (lp.kind == FactorizationKind::kGub && start == nullptr) {
    GubSets::drop_implied_bounds(lp);
  }
  std::optional<StartingPoint> point;
  if (start != nullptr) {
    point = StartingPoint{.vertex = translation.vertex_of(*start),
                          .is_warm = is_warm,
                          .needs_only_clean_up = plan.follows_crossover};
  }
  if (plan.dualizes) point = start_from_dual(lp, options, monitor);
  const bool is_dualized = plan.dualizes && point;
  if (!point) point = find_start(lp, plan, monitor);
  // The starts solve other LPs, whose objectives say nothing of this one's.
  settings.relative_gap = options.relative_gap;
  NetworkWatch watch(model, translation, monitor);
  const std::function look = [&](const State& state) { return watch.finds_small_kernel(state); };
  if (plan.may_take_up) settings.wants_factored_rows = &look;
  const std::int64_t pivots_before = monitor.iterations();
  PhaseLoop simplex(lp, settings, monitor);
  Outcome outcome = Outcome::kStopped;
  try {
    outcome = simplex.run(*point);
  } catch (const Stopped& stop) {
    // The start's own values stand, since no basis could be factored.
    if ((!point->is_warm && start == nullptr) || point->drops_factorization) throw;
    Solution solution = translation.solution_at(point->vertex);
    solution.status = stop.status;
    return {std::move(solution)};
  }
  Solution solution = translation.solution_of(simplex.solution());
  claim_status(outcome, monitor, solution);
  if (is_dualized && monitor.iterations() == pivots_before) {
    // The dual LP's factorization has made every pivot, but its rows are not the model's.
    monitor.statistics().factored_rows.clear();
  } else {
    record_factorization(simplex.state(), plan.structure, monitor);
  }
  if (outcome != Outcome::kOtherFactorization) return {std::move(solution)};
  const bool takes_up = plan.may_take_up && !point->drops_factorization;
  return {std::move(solution), takes_up ? watch.take_network() : RowStructure(), point->is_warm};
}

Plan detect_plan(const Model& model, const SolveOptions& options, bool is_cold, Monitor& monitor) {
  monitor.context().throw_if_stopped();
  const Monitor::StageTimer detecting(monitor, &StageSeconds::detect);
  return leading_plan(model, options, is_cold, monitor.context());
}

bool has_basic_column(const Model& model, const Solution& solution) {
  const auto end = solution.statuses.begin() + model.column_count();
  return std::find(solution.statuses.begin(), end, BasisStatus::kBasic) != end;
}

}  // namespace

std::optional<Solution> run_plan(const Model& model, const SolveOptions& options, Plan plan,
                                 const Basis* start, Monitor& monitor,
                                 const SharedTranslation& shared) {
  const bool has_rival = plan.has_rival;
  Leg leg = run_leg(model, options, std::move(plan), start, true, monitor, shared);
  while (leg.next_rows) {
    const bool has_basis = has_basic_column(model, leg.solution);
    if (!has_basis && has_rival) return std::nullopt;
    monitor.context().info(leg.next_rows->rows.empty()
                               ? "going on without factored rows"
                               : fmt::format("going on with a network of {} factored rows",
                                             leg.next_rows->rows.size()));
    const Basis basis = std::exchange(leg.solution, {}).basis();
    Plan next = has_basis ? make_later_plan(model, options, std::move(*leg.next_rows))
                          : make_plain_plan(model, options);
    leg = run_leg(model, options, std::move(next), has_basis ? &basis : nullptr, leg.is_warm,
                  monitor, shared);
  }
  return std::move(leg.solution);
}

Solution run_simplex(const Model& model, const SolveOptions& options, const Basis* start,
                     Monitor& monitor, const SharedTranslation& shared) {
  Plan plan = detect_plan(model, options, start == nullptr, monitor);
  return run_plan(model, options, std::move(plan), start, monitor, shared).value_or(Solution());
}

Solution finish_crossover(const Model& model, const SolveOptions& options, const Basis& basis,
                          Monitor& monitor, const SharedTranslation& shared) {
  Plan plan = detect_plan(model, options, false, monitor);
  plan.follows_crossover = true;
  return run_plan(model, options, std::move(plan), &basis, monitor, shared).value_or(Solution());
}

}  // namespace rowfold
