#include "methods/simplex/phase_loop.h"

#include <fmt/format.h>

#include "methods/simplex/phase_shapes.h"

namespace rowfold {
namespace {

// Each round removes the last one's shifts; nearly always the second or third needs none.
constexpr int kMostRounds = 30;
// Beyond this many columns a row, a pivot row costs more than the pivots that it saves.
constexpr std::int32_t kWideShape = 20;
// Beyond this many kinked rows a column, the dual would have to move them piece by piece.
constexpr std::int32_t kTallShape = 3;
// No method is judged before it has done this much work for each entry and variable of the LP.
constexpr std::int64_t kFirstPatience = 200;
// The last turn runs to its end.
constexpr int kMostTurns = 12;

// A stalled dual often recovers, and the primal gains at every pivot however far it has to go. So
// the primal's turn ends when it has doubled the work, and the dual gets half as much again.
Patience patience_for_turn(bool is_primal, std::int64_t work) {
  return is_primal ? Patience{2 * work, 2 * work} : Patience{.least = work + work / 2};
}

bool ends_turn(Outcome outcome) {
  return outcome == Outcome::kStopped || outcome == Outcome::kOtherFactorization ||
         outcome == Outcome::kStalled;
}

/// Whether this combination of the rows misses zero at every point within the true bounds.
bool excludes_zero(const ScaledLp& lp, const RowVector<double>& multipliers, double tolerance) {
  double least = 0.0;
  double most = 0.0;
  for (const Variable variable : lp.variables()) {
    const double entry = dot(lp.matrix[variable], multipliers);
    if (std::abs(entry) <= kSmallestFreshPivot) continue;
    least += std::min(entry * lp.shape.lower(variable), entry * lp.shape.upper(variable));
    most += std::max(entry * lp.shape.lower(variable), entry * lp.shape.upper(variable));
  }
  return least > tolerance || most < -tolerance;
}

}  // namespace

PhaseLoop::PhaseLoop(const ScaledLp& lp, const SimplexSettings& settings, Monitor& monitor)
    : lp_(lp),
      settings_(settings),
      monitor_(monitor),
      state_(own_state_.emplace(lp, settings.kernel_ordering, [&monitor] { monitor.poll(); })) {}

PhaseLoop::~PhaseLoop() {
  const RefactoringCounts counts = state_.basis().take_refactoring_counts();
  monitor_.statistics().factorization.refactorings += counts.all;
  monitor_.statistics().factorization.umfpack_refactorings += counts.by_umfpack;
}

Outcome PhaseLoop::run(const StartingPoint& start) {
  if (own_state_) state_.load(start.vertex);
  monitor_.spend(state_.take_work() + 10 * std::int64_t{lp_.matrix.nonzero_count()} +
                 50 * std::int64_t{lp_.variable_count()});
  if (start.drops_factorization) return Outcome::kOtherFactorization;
  if (!start.duals.empty()) impose_duals(state_, start.duals, settings_.primal_tolerance);
  try {
    const Outcome outcome = run_rounds(start);
    primal_.reset();  // Only the dual is resumed, and the solution needs the memory.
    return outcome;
  } catch (const Stopped&) {
    state_.set_shape(std::nullopt, State::Keep::kValues);
    return Outcome::kStopped;
  }
}

Outcome PhaseLoop::resume(const std::function<bool()>& is_enough) {
  monitor_.begin(Algorithm::kDual);
  if (!dual_) dual().reset_weights();
  dual().set_patience(patience_);
  state_.follow_bounds();
  state_.compute_duals();
  const std::int64_t pivots_before = monitor_.iterations();
  const Outcome outcome = dual().run_roughly(is_enough);
  if (outcome == Outcome::kInfeasible) farkas_ = dual().farkas();
  if (monitor_.iterations() > pivots_before) state_.compute_duals();
  return outcome;
}

ScaledSolution PhaseLoop::solution() const {
  ScaledSolution solution = state_.solution();
  solution.farkas = farkas_;
  solution.ray = ray_;
  return solution;
}

Outcome PhaseLoop::run_rounds(const StartingPoint& start) {
  monitor_.note_kernel(state_.basis().binding_count(), state_.basis().kernel_nonzeros());
  Outcome outcome = Outcome::kOptimal;
  for (int round = 0; round < kMostRounds; ++round) {
    if (is_feasible() && !ray_.empty()) return Outcome::kUnbounded;
    if (is_feasible() && state_.variables().has_true_shape() &&
        state_.reduced_costs().largest_infeasibility() <= settings_.dual_tolerance) {
      return Outcome::kOptimal;
    }
    if (round >= 2) settings_.trusts_worn_factors = false;
    // The primal also gets a turn now and then where the dual keeps failing. After a run that
    // seemed endless, the other method starts in full.
    if (round == 0) {
      outcome = run_first_round(start);
    } else if (outcome == Outcome::kStalled) {
      outcome = run_method(monitor_.algorithm() != Algorithm::kPrimal, true);
    } else {
      outcome = run_method(is_feasible() || round % 4 == 3, false);
    }
    change_shape(std::nullopt, State::Keep::kValues);
    state_.values().refine();
    state_.reduced_costs().refine();
    if (outcome == Outcome::kInfeasible || outcome == Outcome::kStopped ||
        outcome == Outcome::kWithinGap || outcome == Outcome::kOtherFactorization) {
      return outcome;
    }
  }
  return Outcome::kInconclusive;
}

// Where one method stalls the other takes over. Each goes on from where it last was, since the
// other's basis is far from feasible for it. A warm start is expected to gain little, and is given
// up only if it seems endless.
Outcome PhaseLoop::run_first_round(const StartingPoint& start) {
  if (start.needs_only_clean_up && settings_.algorithm == Algorithm::kAuto)
    return run_method(is_feasible(), false);
  bool is_primal = starts_with_primal(start);
  if (start.is_warm || settings_.algorithm != Algorithm::kAuto ||
      settings_.pricing != Pricing::kAuto || !settings_.perturb)
    return run_method(is_primal, true);
  patience_.least =
      kFirstPatience * (std::int64_t{lp_.matrix.nonzero_count()} + lp_.variable_count());
  Outcome outcome = run_method(is_primal, true);
  std::optional<Vertex> waiting;
  for (int turn = 2; outcome == Outcome::kStalled && turn <= kMostTurns; ++turn) {
    is_primal = !is_primal;
    monitor_.context().info(
        fmt::format("progress is slow at pivot {}, so the {} simplex takes a turn",
                    monitor_.iterations(), is_primal ? "primal" : "dual"));
    change_shape(std::nullopt, State::Keep::kValues);
    Vertex here = state_.vertex();
    state_.load(waiting ? *waiting : slack_vertex(lp_));
    waiting = std::move(here);
    patience_ = turn < kMostTurns ? patience_for_turn(is_primal, state_.work()) : Patience();
    outcome = run_method(is_primal, true);
  }
  patience_ = {};
  return outcome;
}

Outcome PhaseLoop::run_method(bool is_primal, bool is_full_run) {
  monitor_.begin(is_primal ? Algorithm::kPrimal : Algorithm::kDual);
  is_primal ? primal().set_patience(patience_) : dual().set_patience(patience_);
  const Outcome outcome = is_primal ? run_primal() : run_dual(is_full_run);
  note_end(is_primal ? "the primal simplex" : "the dual simplex");
  return outcome;
}

// The primal goes first on a tall piecewise LP, whose rows its long steps pass wholesale, and from
// a feasible point that is warm. Without perturbation any feasible point will do.
bool PhaseLoop::starts_with_primal(const StartingPoint& start) const {
  if (settings_.algorithm != Algorithm::kAuto) return settings_.algorithm == Algorithm::kPrimal;
  if (start.prefers_primal) return true;
  if (settings_.pricing == Pricing::kLargestStep || !state_.variables().has_true_shape())
    return false;
  const bool is_tall = lp_.shape.has_kinks() && lp_.row_count / kTallShape >= lp_.column_count();
  return is_tall || (is_feasible() && (start.is_warm || !settings_.perturb));
}

bool PhaseLoop::is_feasible() const {
  return state_.values().largest_infeasibility() <= settings_.primal_tolerance;
}

void PhaseLoop::note_end(std::string_view what) const {
  monitor_.context().detail(fmt::format("{} ended at pivot {}", what, monitor_.iterations()));
}

// A run that is not full only cleans up, and shifts the costs in place of a phase 1.
Outcome PhaseLoop::run_dual(bool is_full_run) {
  dual().reset_weights();
  if (PrimalWeights* kept = state_.kept_primal_weights(); kept != nullptr && is_full_run)
    *kept = {};
  const bool lacks_duals = is_full_run && state_.variables().has_true_shape() &&
                           needs_dual_phase_one(state_, settings_.dual_tolerance);
  if (lacks_duals && settings_.pricing == Pricing::kAuto && settings_.gap == 0.0 &&
      suits_zero_duals(state_)) {
    impose_duals(state_, std::vector<double>(lp_.row_count, 0.0), settings_.primal_tolerance);
  } else if (lacks_duals) {
    change_shape(dual_phase_one_shape(state_), State::Keep::kDuals);
    const Outcome outcome = dual().run(DualSimplex::Phase::kOne);
    change_shape(std::nullopt, State::Keep::kDuals);
    note_end("dual phase 1");
    if (ends_turn(outcome)) return outcome;
  }
  const Outcome outcome =
      dual().run(is_full_run ? DualSimplex::Phase::kTwo : DualSimplex::Phase::kCleanUp);
  if (outcome != Outcome::kInfeasible) return outcome;
  // The offsets of imposed duals make dependent equations inconsistent. A ray that owes its effect
  // to them proves nothing, and the next round must tell.
  RowVector<double> ray = dual().farkas();
  if (!state_.variables().has_true_shape() && !excludes_zero(lp_, ray, settings_.primal_tolerance))
    return Outcome::kInconclusive;
  farkas_ = std::move(ray);
  return outcome;
}

Outcome PhaseLoop::run_primal() {
  if (!state_.variables().has_true_shape()) change_shape(std::nullopt, State::Keep::kValues);
  primal().reset_weights();
  state_.set_weights_origin(State::Weights::kNone);
  if (!is_feasible()) {
    const Outcome outcome = run_primal_phase_one();
    if (outcome != Outcome::kOptimal) return outcome;
  }
  const Outcome outcome = primal().run();
  if (outcome == Outcome::kUnbounded) ray_ = primal().ray();
  return outcome;
}

Outcome PhaseLoop::run_primal_phase_one() {
  change_shape(primal_phase_one_shape(state_, settings_.primal_tolerance), State::Keep::kValues);
  const Outcome outcome = primal().run();
  note_end("primal phase 1");
  if (ends_turn(outcome)) return outcome;
  if (outcome != Outcome::kOptimal) return Outcome::kInconclusive;
  for (const Position position : lp_.positions()) {
    // The true bounds count, since perturbation may have moved the end of a penalised piece.
    const Variable variable = state_.basis().variable_at(position);
    const double slope = state_.variables().cost(variable);
    const double value = state_.basic(position).value;
    const double violation =
        slope < 0.0 ? lp_.shape.lower(variable) - value : value - lp_.shape.upper(variable);
    if (slope != 0.0 && violation > settings_.primal_tolerance) {
      farkas_ = state_.duals();
      return Outcome::kInfeasible;
    }
  }
  change_shape(std::nullopt, State::Keep::kValues);
  return Outcome::kOptimal;
}

// Only one method holds its vectors at a time. One that returns must not repeat its perturbation.
DualSimplex& PhaseLoop::dual() {
  if (dual_) return *dual_;
  if (sets_) ++settings_.seed;
  primal_.reset();
  return dual_.emplace(state_, sets_.emplace(lp_), settings_, monitor_);
}

PrimalSimplex& PhaseLoop::primal() {
  if (primal_) return *primal_;
  dual_.reset();
  const bool is_auto = settings_.pricing == Pricing::kAuto;
  const bool is_wide = lp_.column_count() > kWideShape * std::int64_t{lp_.row_count};
  return primal_.emplace(
      state_, settings_, monitor_,
      is_auto && is_wide ? make_partial_pricing(state_, settings_)
                         : make_full_pricing(state_, settings_,
                                             is_auto ? Pricing::kSteepestEdge : settings_.pricing));
}

void PhaseLoop::change_shape(std::optional<CostShape> auxiliary, State::Keep keep) {
  const Monitor::Timer timer = monitor_.time(Step::kRecompute);
  state_.set_shape(std::move(auxiliary), keep);
  state_.compute_values();
  state_.compute_duals();
}

}  // namespace rowfold
