#include "solve/barrier_run.h"

#include <fmt/format.h>

#include "lp/translation.h"
#include "methods/barrier/barrier.h"
#include "methods/barrier/crossover.h"
#include "methods/barrier/equilibration.h"
#include "methods/barrier/optimal_face.h"
#include "runtime/machine.h"
#include "solve/barrier_proofs.h"
#include "solve/simplex_run.h"
#include "solve/tuning.h"
#include "solve/work_estimates.h"
#include "verify/verify.h"

namespace rowfold {
namespace {

// An interior point should meet this share of the tolerances, since undoing presolve may enlarge
// its errors.
constexpr double kPostsolveShare = 0.2;

BasisStatus status_at(const CostShape& shape, Variable variable, double value) {
  if (shape.is_fixed(variable)) return BasisStatus::kFixed;
  if (value <= shape.lower(variable)) return BasisStatus::kLower;
  return value >= shape.upper(variable) ? BasisStatus::kUpper : BasisStatus::kBreakpoint;
}

/// Those that are inside a piece count as basic. The others keep their values too.
Solution solution_at(const InteriorSolution& interior, Translation& translation) {
  const ScaledLp& lp = translation.lp();
  ScaledSolution point = scaled_point_at(interior.values, BasisStatus::kBasic);
  for (const Variable variable : lp.variables()) {
    const std::int32_t piece = lp.shape.piece_at(variable, interior.values[variable]);
    double reduced_cost = point.costs[variable] = lp.shape.slope(variable, piece);
    for (const Entry<Row>& entry : lp.matrix[variable]) {
      reduced_cost -= entry.value * interior.duals[entry.index];
    }
    point.reduced_costs[variable] = reduced_cost;
  }
  Solution solution = translation.solution_of(point);
  for (const Variable variable : lp.variables()) {
    if (interior.is_inside[variable] != 0) continue;
    point.statuses[variable] = status_at(lp.shape, variable, interior.rounded_values[variable]);
  }
  solution.statuses = translation.solution_of(point).statuses;
  solution.status = Status::kOptimal;
  solution.has_basis = false;
  return solution;
}

Candidate finisher(const Model& model, const SolveOptions& options, Basis basis,
                   const SharedTranslation& shared) {
  const auto run = [&model, options = options, shared = shared,
                    basis = std::move(basis)](Monitor& monitor) {
    monitor.statistics().method = "barrier";
    return Ending{finish_crossover(model, options, basis, monitor, shared)};
  };
  return {.name = "the simplex after crossover", .run = run, .weight = kFinishingWeight};
}

/// The barrier and crossover on one model, which they scale in their own way.
class BarrierRun {
 public:
  BarrierRun(const Model& model, const SolveOptions& options, Monitor& monitor)
      : model_(model),
        options_(options),
        monitor_(monitor),
        stage_(std::in_place, monitor, &StageSeconds::barrier),
        translation_(model, {}, equilibrate_largest_entries(model)) {
    monitor.spend(work_of_setup(model));
    barrier_.emplace(translation_.lp(), options.threads, monitor);
  }

  /// Says why the barrier does not fit in memory; empty if it does.
  std::string lack_of_memory() const {
    const double room = kBarrierMemoryShare * usable_bytes();
    if (barrier_->predicted_bytes() <= room) return {};
    return fmt::format("it needs {:.0f} MB of memory, and may take {:.0f} MB",
                       1e-6 * barrier_->predicted_bytes(), 1e-6 * room);
  }

  /// The interior point, if the options ask for that and it passes the check.
  std::optional<Solution> iterate(bool is_aside) {
    BarrierGoal goal{.gap = options_.allowed_gap(), .is_aside = is_aside};
    if (!options_.crossover)
      goal.accepts = [this](const InteriorSolution& point) { return accepts(point); };
    BarrierEnding ending = barrier_->run(goal);
    interior_ = std::move(ending.point);
    seems_unbounded_ = ending.seems_unbounded;
    affordable_pushes_ = barrier_->predicted_work() / barrier_->work_of_solve();
    barrier_.reset();
    return std::move(answer_);
  }

  bool is_near_optimum() const { return interior_.has_value(); }
  bool seems_unbounded() const { return seems_unbounded_; }

  Basis cross_over() {
    stage_.emplace(monitor_, &StageSeconds::crossover);
    const ScaledLp& lp = translation_.lp();
    if (static_cast<double>(face_dimension(lp, *interior_)) >
        std::max(kPushedFaceRatio * lp.row_count, affordable_pushes_)) {
      move_to_vertex_of_face(lp, options_.threads, monitor_, *interior_);
    }
    // Its end is near, so the portfolio need start no other candidate.
    monitor_.foresee(work_of_pass(model_));
    return translation_
        .solution_at(rowfold::cross_over(lp, *interior_, options_.kernel_ordering, monitor_))
        .basis();
  }

  /// After a stop.
  std::optional<Solution> last_point(Status reason) {
    if (barrier_) interior_ = barrier_->take_stopped_point();
    if (!interior_) return std::nullopt;
    Solution solution = solution_at(*interior_, translation_);
    solution.status = reason;
    return solution;
  }

 private:
  /// A point that only just passes is kept as the answer, but the barrier tries for a better one.
  bool accepts(const InteriorSolution& point) {
    Solution solution = solution_at(point, translation_);
    if (options_.allowed_gap().any()) solution.status = Status::kWithinGap;
    const auto passes = [&](double share) {
      const Tolerances tolerances{share * options_.tolerances.primal,
                                  share * options_.tolerances.dual};
      const Verification check = verify(model_, solution, options_.allowed_gap(), tolerances);
      monitor_.spend(work_of_setup(model_));
      if (!check.proven)
        monitor_.context().detail("the interior point falls short: " + check.failure);
      return check.proven;
    };
    const bool has_margin = passes(kPostsolveShare);
    if (has_margin || passes(1.0)) answer_ = std::move(solution);
    return has_margin;
  }

  const Model& model_;
  const SolveOptions& options_;
  Monitor& monitor_;
  std::optional<Monitor::StageTimer> stage_;
  Translation translation_;
  std::optional<Barrier> barrier_;
  std::optional<InteriorSolution> interior_;
  std::optional<Solution> answer_;
  bool seems_unbounded_ = false;
  /// So many pushes cost as much as the barrier, if the basis fills as its factor does.
  double affordable_pushes_ = 0.0;
};

Ending run_barrier(const Model& model, const SolveOptions& options, const SharedTranslation& shared,
                   Monitor& monitor) {
  std::optional<BarrierRun> run(std::in_place, model, options, monitor);
  if (std::string lack = run->lack_of_memory(); !lack.empty()) return {.reason = std::move(lack)};
  try {
    if (std::optional<Solution> answer = run->iterate(false)) {
      monitor.statistics().method = "barrier";
      return {std::move(answer)};
    }
    if (run->is_near_optimum())
      return {.heirs = {finisher(model, options, run->cross_over(), shared)}};
  } catch (const Stopped& stop) {
    std::optional<Solution> point = run->last_point(stop.status);
    if (!point) throw;
    return {std::move(point)};
  }
  const auto [likelier, other] = run->seems_unbounded()
                                     ? std::pair(&prove_unbounded, &prove_infeasible)
                                     : std::pair(&prove_infeasible, &prove_unbounded);
  run.reset();
  std::optional<Solution> proof = likelier(model, options, monitor);
  if (!proof) proof = other(model, options, monitor);
  if (!proof) return {.reason = "it has found no optimum"};
  monitor.statistics().method = "barrier";
  return {std::move(proof)};
}

}  // namespace

std::optional<Solution> solve_aside(const Model& model, const SolveOptions& users,
                                    Monitor& monitor) {
  SolveOptions options;
  options.seed = users.seed;
  options.threads = users.threads;
  std::optional<BarrierRun> run(std::in_place, model, options, monitor);
  if (!run->lack_of_memory().empty()) return std::nullopt;
  run->iterate(true);
  if (!run->is_near_optimum()) return std::nullopt;
  const Basis basis = run->cross_over();
  run.reset();
  Solution solution = finish_crossover(model, options, basis, monitor);
  if (is_stop(solution.status)) throw Stopped(solution.status);
  return solution.status == Status::kOptimal ? std::optional(std::move(solution)) : std::nullopt;
}

Candidate barrier_candidate(const Model& model, const SolveOptions& options,
                            const SharedTranslation& shared) {
  const auto run = [&model, options = options, shared = shared](Monitor& monitor) -> Ending {
    try {
      return run_barrier(model, options, shared, monitor);
    } catch (const std::bad_alloc&) {
      return {.reason = "it does not fit in memory"};
    }
  };
  return {.name = "the barrier",
          .run = run,
          .weight = kBarrierWeight,
          .estimate = kLeastBarrierPasses * work_of_pass(model)};
}

}  // namespace rowfold
