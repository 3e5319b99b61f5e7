#include "solve/recovery.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "exact/exact_solve.h"
#include "refine/refinement.h"
#include "solve/proof_models.h"
#include "solve/simplex_run.h"
#include "verify/exact_check.h"

namespace rowfold {
namespace {

// Each round of refinement may magnify by this many more bits. After the last, the simplex's
// tolerance is below an ulp of any but the tiniest number.
constexpr std::int64_t kBitsPerRound = 14;
constexpr int kMostRounds = 4;

/// Work, in proportion to that of the solve so far, and a fixed amount that nobody waits for.
struct Budget {
  double share;
  double least;
};
// For an answer that is verified already, and for one that is not.
constexpr Budget kPolishing{0.5, 5e7};
constexpr Budget kRescue{10.0, 2e9};

// An error of the objective is material from so many tolerances on.
constexpr double kMaterialTolerances = 10.0;
// An answer to slightly changed data replaces a sound one only with this share of its doubt.
constexpr double kClearlyLessDoubt = 0.25;

struct Attempt {
  Solution solution;
  Verification check;
  /// It is rounded from an exact answer.
  bool is_exact = false;

  bool is_optimum() const { return solution.status == Status::kOptimal && check.objective; }
  double objective() const { return check.objective.value_or(0.0); }
};

double material_share(const Tolerances& tolerances) {
  return kMaterialTolerances * std::max({Tolerances().primal, tolerances.primal, tolerances.dual});
}

/// Whether only the allowance for rounding can have let an optimum pass.
bool has_material_gap(const Solution& solution, const Verification& check,
                      const Tolerances& tolerances) {
  return solution.status == Status::kOptimal && check.residuals.gap > material_share(tolerances);
}

class Recovery {
 public:
  Recovery(const Model& model, const SolveOptions& options, Monitor& monitor, Attempt first)
      : model_(model),
        options_(options),
        monitor_(monitor),
        best_(std::move(first)),
        latest_(best_) {}

  /// Refines in floating point and then solves exactly, each first on the data as they are and
  /// then with the leeway that the answer calls for.
  void run() {
    const auto solve_work = static_cast<double>(monitor_.work());
    const Monitor::Watch watch(monitor_, [&] {
      const Budget budget = is_sound() ? kPolishing : kRescue;
      if (static_cast<double>(monitor_.work()) > (1.0 + budget.share) * solve_work + budget.least) {
        throw OutOfBudget();
      }
    });
    try {
      if (best_.solution.status == Status::kUnbounded && !best_.check.feasible) move_ray_inwards();
      for (const bool is_exact : {false, true}) {
        DataLeeway leeway;
        if (!is_sound() || best_.check.flaws.is_rough()) improve(is_exact, leeway);
        while (!is_settled() && (is_exact || dispute_.empty()) && add_leeway(leeway))
          improve(is_exact, leeway);
      }
    } catch (const OutOfBudget&) {
      monitor_.context().info("the budget for improving the answer is used up");
    }
  }

  /// Whether the best answer may be reported.
  bool is_sound() const { return objection().empty(); }

  Attempt take_best() {
    best_.check.failure = objection();
    best_.check.proven = best_.check.failure.empty();
    if (!best_.check.proven) best_.solution.status = Status::kUnverified;
    return std::move(best_);
  }

 private:
  struct OutOfBudget {};

  std::string objection() const {
    if (!dispute_.empty()) return dispute_;
    if (!best_.check.proven || best_.is_exact) return best_.check.failure;
    if (!has_material_gap(best_.solution, best_.check, options_.tolerances)) return {};
    return "the duals are so large that rounding the point moves the objective";
  }

  bool latest_disagrees() const {
    if (!best_.is_optimum() || !latest_.is_optimum()) return false;
    const double size = best_.check.objective_unit + std::abs(best_.objective());
    return best_.check.feasible && latest_.check.feasible &&
           std::abs(latest_.objective() - best_.objective()) >
               material_share(options_.tolerances) * size;
  }

  bool is_settled() const { return is_sound() && !best_.check.flaws.any(); }

  bool add_leeway(DataLeeway& leeway) const {
    const Flaws& flaws = best_.check.flaws;
    const Status status = latest_.solution.status;
    const bool wants_room = status == Status::kInfeasible || flaws.leans_on_large_prices ||
                            (!is_sound() && status != Status::kUnbounded);
    if (wants_room && !std::exchange(leeway.widens_rows, true)) return true;
    const bool wants_tilt =
        !is_sound() || status == Status::kUnbounded || flaws.leans_on_large_values;
    return wants_tilt && !std::exchange(leeway.tilts_costs, true);
  }

  /// A ray may start from any feasible point, and the simplex may have found it so far out that
  /// doubles cannot meet the rows there.
  void move_ray_inwards() {
    monitor_.context().info(objection() + "; looking for a point nearer to zero");
    SolveOptions plain;
    plain.seed = options_.seed;
    plain.factorization = FactorizationKind::kNone;
    Solution near = run_simplex(anchored_model(model_), plain, nullptr, monitor_);
    if (is_stop(near.status)) throw Stopped(near.status);
    if (near.status == Status::kOptimal) judge(with_ray(std::move(near), best_.solution.ray), {});
  }

  void improve(bool is_exact, DataLeeway leeway) {
    monitor_.context().info(
        fmt::format("{}; {}{}{}", is_sound() ? "the answer can be more accurate" : objection(),
                    is_exact ? "solving in rational arithmetic" : "refining",
                    leeway.widens_rows ? ", with widened rows" : "",
                    leeway.tilts_costs ? ", with tilted costs" : ""));
    if (is_exact) {
      return judge(solve_exactly(model_, latest_.solution, leeway, best_.objective(), monitor_),
                   leeway);
    }
    Refinement refinement(model_, latest_.solution, leeway, best_.objective(), monitor_);
    for (int round = 1; round <= kMostRounds; ++round) {
      judge(refinement.refine(round * kBitsPerRound), leeway);
      if (latest_.solution.status != Status::kOptimal || !has_more_to_gain(leeway)) return;
    }
  }

  bool has_more_to_gain(DataLeeway leeway) const {
    const Flaws& flaws = latest_.check.flaws;
    return !latest_.check.proven || flaws.is_rough() ||
           (leeway.tilts_costs ? flaws.leans_on_large_values
                               : leeway.widens_rows && flaws.leans_on_large_prices);
  }

  void judge(Solution solution, DataLeeway leeway) {
    latest_.check = verify(model_, solution, options_.allowed_gap(), options_.tolerances);
    latest_.is_exact = solution.exact != nullptr;
    latest_.solution = std::move(solution);
    if (latest_.is_exact) review_exact_answer(leeway);
    if (!latest_.is_exact && latest_disagrees() && (best_.check.proven || leeway.any()) &&
        !removes_doubt(leeway)) {
      dispute_ =
          fmt::format("two answers within the tolerances have the objectives {:.9g} and {:.9g}",
                      best_.objective(), latest_.objective());
    }
    if (!improves(leeway)) return;
    if (latest_.is_exact && latest_.check.proven) dispute_.clear();
    best_ = latest_;
  }

  /// An exact answer keeps its fractions where its doubles fail the check, unless the rounding of
  /// the data may have caused it, or doubles cannot hold its point.
  void review_exact_answer(DataLeeway leeway) {
    Verification& check = latest_.check;
    check.flaws.roughness = 0.0;
    const Status status = latest_.solution.status;
    const bool is_as_meant =
        status == Status::kInfeasible
            ? leeway.widens_rows
            : check.feasible && (status == Status::kOptimal ? !leeway.any() : leeway.tilts_costs);
    if (!check.proven && is_as_meant) {
      Verification exact =
          verify_exactly(model_, status, *latest_.solution.exact, monitor_.context());
      exact.flaws = check.flaws;
      exact.is_plainly_infeasible = status == Status::kInfeasible;
      if (exact.proven) return void(check = std::move(exact));
    }
    latest_.solution.exact = nullptr;
  }

  /// Whether leeway has rid the answer of the large numbers whose rounding had moved its objective.
  bool removes_doubt(DataLeeway leeway) const {
    const Flaws& before = best_.check.flaws;
    return leeway.any() && before.leans() && latest_.check.proven && !latest_.check.flaws.leans();
  }

  // A point within the tolerances stands against a proof that misses it only narrowly.
  bool improves(DataLeeway leeway) const {
    if (!latest_.check.proven) return !best_.check.proven && !leeway.any();
    if (!is_sound()) return true;
    if (latest_.solution.status == Status::kInfeasible) return latest_.check.is_plainly_infeasible;
    if (latest_.solution.status == Status::kUnbounded) return true;
    const Flaws& before = best_.check.flaws;
    if (!leeway.any()) return latest_.check.flaws.roughness <= before.roughness;
    if (latest_disagrees()) return removes_doubt(leeway);
    return latest_.check.flaws.doubt() <= kClearlyLessDoubt * before.doubt();
  }

  const Model& model_;
  const SolveOptions& options_;
  Monitor& monitor_;
  Attempt best_;
  Attempt latest_;
  /// Not empty while two answers disagree, and no exact one has decided between them.
  std::string dispute_;
};

}  // namespace

void recover(const Model& model, const SolveOptions& options, Monitor& monitor,
             SolveResult& result) {
  const Verification& check = result.verification;
  const bool has_gap = has_material_gap(result.solution, check, options.tolerances);
  if (check.proven && !check.flaws.any() && !has_gap) return;
  Recovery recovery(model, options, monitor, {result.solution, result.verification});
  try {
    recovery.run();
  } catch (const Stopped&) {
    if (!recovery.is_sound()) throw;
  }
  Attempt best = recovery.take_best();
  result.solution = std::move(best.solution);
  result.verification = std::move(best.check);
}

void prove_exactly(const Model& model, Monitor& monitor, SolveResult& result) {
  monitor.context().info("solving in rational arithmetic");
  result.solution = solve_exactly(model, result.solution, {},
                                  result.verification.objective.value_or(0.0), monitor);
  // A stop during the check leaves a point without a proof.
  std::shared_ptr<const ExactSolution> fractions = std::move(result.solution.exact);
  result.verification =
      verify_exactly(model, result.solution.status, *fractions, monitor.context());
  if (result.verification.proven) {
    result.solution.exact = std::move(fractions);
  } else {
    result.solution.status = Status::kUnverified;
  }
}

}  // namespace rowfold
