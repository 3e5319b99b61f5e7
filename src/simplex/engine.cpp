#include "simplex/engine.h"

#include <fmt/core.h>

#include "simplex/arc_sifting.h"
#include "simplex/column_sifting.h"
#include "simplex/dual_network_simplex.h"
#include "simplex/lane_sifting.h"
#include "simplex/phase_shapes.h"
#include "simplex/row_sifting.h"

namespace rowfold {
namespace {

// Each round removes the last one's shifts; nearly always the second or third needs none.
constexpr int kMostRounds = 30;
// Beyond this many columns a row, a pivot row costs more than the pivots that it saves.
constexpr std::int32_t kWideShape = 20;
// Beyond this many kinked rows a column, the dual would have to move them piece by piece.
constexpr std::int32_t kTallShape = 3;

}  // namespace

Engine::Engine(const Problem& problem, const SimplexSettings& settings, Monitor& monitor)
    : problem_(problem),
      settings_(settings),
      monitor_(monitor),
      state_(problem, settings.kernel_ordering) {}

Outcome Engine::run(const Vertex* start) {
  if (start == nullptr)
    return settings_.start == Start::kFactored ? run_factored() : run_from_slack();
  state_.load(*start);
  return run_rounds(true);
}

Outcome Engine::run(const FactoredStart& start) {
  load_factored_start(state_, start, settings_);
  return run_rounds(true);
}

Outcome Engine::run_factored() {
  using Result = MultiplierAscent::Result;
  auto [start, sifted] = find_start();
  if (settings_.factors_only_start || (start.result == Result::kAdrift && settings_.kernel_limit)) {
    state_.load(sifted ? *sifted : slack_vertex(problem_));
    return Outcome::kStructureSpent;
  }
  if (sifted) return run(&*sifted);
  if (start.is_usable() || !settings_.may_drop_start) return run(start);
  settings_.start = Start::kSlack;
  start = {};
  return run_from_slack();
}

// The factored start, and the optimum of its core where that is small.
std::pair<FactoredStart, std::optional<Vertex>> Engine::find_start() {
  VariableStates& variables = state_.variables();
  ColumnSifter columns(problem_, variables, settings_, monitor_);
  std::optional<FactoredStart> start = columns.start_from_sample();
  if (!start) start = find_factored_start(problem_, variables, settings_, monitor_);
  std::optional<Vertex> sifted;
  if (problem_.kind == FactorizationKind::kVub) {
    sifted = sift_lanes(problem_, *start, settings_, monitor_);
  } else if (problem_.is_network()) {
    SiftedArcs arcs = sift_arcs(problem_, variables, *start, settings_, monitor_);
    if (arcs.vertex || arcs.seems_infeasible) start->result = MultiplierAscent::Result::kLevelled;
    sifted = std::move(arcs.vertex);
  } else {
    sifted = columns.sift(*start);
  }
  return {std::move(*start), std::move(sifted)};
}

Outcome Engine::run_from_slack() {
  if (suits_dual_network_simplex(problem_, settings_)) {
    state_.load(run_dual_network_simplex(problem_, state_.variables(), monitor_));
    note_end("the dual network simplex");
    return run_rounds(true);
  }
  const bool sifts = settings_.start == Start::kAuto && settings_.algorithm != Algorithm::kDual &&
                     suits_row_sifting(problem_);
  state_.load(sifts ? sift_rows(problem_, settings_, monitor_) : slack_vertex(problem_));
  return run_rounds(false);
}

Outcome Engine::run_rounds(bool is_warm) {
  monitor_.note_kernel(state_.basis());
  for (int round = 0; round < kMostRounds; ++round) {
    if (is_feasible() && !ray_.empty()) return Outcome::kUnbounded;
    if (is_feasible() && state_.variables().has_true_shape() &&
        state_.largest_dual_infeasibility() <= settings_.dual_tolerance) {
      return Outcome::kOptimal;
    }
    // The primal also gets a turn now and then where the dual keeps failing.
    const bool is_primal =
        round == 0 ? starts_with_primal(is_warm) : is_feasible() || round % 4 == 3;
    const Outcome outcome = is_primal ? run_primal() : run_dual(round == 0);
    note_end(is_primal ? "the primal simplex" : "the dual simplex");
    change_shape(std::nullopt, State::Keep::kValues);
    state_.refine();
    if (outcome == Outcome::kInfeasible || outcome == Outcome::kStopped ||
        outcome == Outcome::kWithinGap || outcome == Outcome::kStructureSpent) {
      return outcome;
    }
  }
  return Outcome::kDerailed;
}

// A feasible point that is only the origin is no head start, unless the rows are so many that the
// primal's long steps pass them wholesale, or the dual's phase 1 would have to go unperturbed.
bool Engine::starts_with_primal(bool is_warm) const {
  if (settings_.algorithm != Algorithm::kAuto) return settings_.algorithm == Algorithm::kPrimal;
  if (settings_.pricing == Pricing::kLargestStep || !state_.variables().has_true_shape())
    return false;
  const bool is_tall =
      problem_.shape.has_kinks() && problem_.row_count / kTallShape >= problem_.column_count();
  return is_tall || (is_feasible() && (is_warm || !settings_.perturb));
}

bool Engine::is_feasible() const {
  return state_.largest_primal_infeasibility() <= settings_.primal_tolerance;
}

void Engine::note_end(std::string_view what) const {
  monitor_.context().detail(fmt::format("{} ended at pivot {}", what, monitor_.iterations()));
}

// Later rounds only clean up, and shift the costs in place of a phase 1.
Outcome Engine::run_dual(bool is_first_round) {
  dual().reset_weights();
  if (is_first_round && state_.variables().has_true_shape() &&
      needs_dual_phase_one(state_, settings_.dual_tolerance)) {
    change_shape(dual_phase_one_shape(state_), State::Keep::kDuals);
    const Outcome outcome = dual().run(DualSimplex::Phase::kOne);
    change_shape(std::nullopt, State::Keep::kDuals);
    note_end("dual phase 1");
    if (outcome == Outcome::kStopped || outcome == Outcome::kStructureSpent) return outcome;
  }
  const Outcome outcome =
      dual().run(is_first_round ? DualSimplex::Phase::kTwo : DualSimplex::Phase::kCleanUp);
  if (outcome == Outcome::kInfeasible) farkas_ = dual().farkas();
  return outcome;
}

Outcome Engine::run_primal() {
  if (!state_.variables().has_true_shape()) change_shape(std::nullopt, State::Keep::kValues);
  primal().reset_weights();
  if (!is_feasible()) {
    const Outcome outcome = run_primal_phase_one();
    if (outcome != Outcome::kOptimal) return outcome;
  }
  const Outcome outcome = primal().run();
  if (outcome == Outcome::kUnbounded) ray_ = primal().ray();
  return outcome;
}

Outcome Engine::run_primal_phase_one() {
  change_shape(primal_phase_one_shape(state_, settings_.primal_tolerance), State::Keep::kValues);
  const Outcome outcome = primal().run();
  note_end("primal phase 1");
  if (outcome == Outcome::kStopped || outcome == Outcome::kStructureSpent) return outcome;
  if (outcome != Outcome::kOptimal) return Outcome::kDerailed;
  for (const Position position : problem_.positions()) {
    const double slope = state_.variables().cost(state_.basis().variable_at(position));
    const BasicRecord& record = state_.basic(position);
    const double violation =
        slope < 0.0 ? record.upper - record.value : record.value - record.lower;
    if (slope != 0.0 && violation > settings_.primal_tolerance) {
      farkas_ = state_.duals();
      return Outcome::kInfeasible;
    }
  }
  change_shape(std::nullopt, State::Keep::kValues);
  return Outcome::kOptimal;
}

DualSimplex& Engine::dual() {
  if (!dual_) dual_.emplace(state_, sets_.emplace(problem_), settings_, monitor_);
  return *dual_;
}

PrimalSimplex& Engine::primal() {
  if (primal_) return *primal_;
  const bool is_auto = settings_.pricing == Pricing::kAuto;
  const bool is_wide = problem_.column_count() > kWideShape * std::int64_t{problem_.row_count};
  return primal_.emplace(
      state_, settings_, monitor_,
      is_auto && is_wide ? make_partial_pricing(state_, settings_)
                         : make_full_pricing(state_, settings_,
                                             is_auto ? Pricing::kSteepestEdge : settings_.pricing));
}

void Engine::change_shape(std::optional<CostShape> auxiliary, State::Keep keep) {
  const Monitor::Timer timer = monitor_.time(Step::kRecompute);
  state_.set_shape(std::move(auxiliary), keep);
  state_.compute_values();
  state_.compute_duals();
}

}  // namespace rowfold
