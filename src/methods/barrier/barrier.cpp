#include "methods/barrier/barrier.h"

#include <fmt/format.h>

#include <utility>

#include "methods/barrier/active_sides.h"
#include "methods/barrier/error_watch.h"
#include "methods/barrier/projection.h"

namespace rowfold {
namespace {

// For crossover it goes on to these errors while each iteration gains this factor, which spares the
// simplex more.
constexpr double kPolished = 1e-10;
constexpr double kPolishingGain = 0.3;
// Where the point is the answer and no gap is allowed, it is first offered at this relative gap.
constexpr double kFirstOfferedGap = 1e-10;
// Projecting a point widens its gap a little, so it is offered at this share of what is allowed.
constexpr double kOfferedShare = 0.9;
// After a refusal, the gap must shrink to this share.
constexpr double kNextOfferShare = 0.2;
constexpr std::int32_t kMostIterations = 500;

// A run gains the digits between these two errors at an even pace, and the rest in a few
// iterations.
constexpr double kFirstPacedError = 1e2;
constexpr double kLastPacedError = 1e-5;
constexpr double kLastIterations = 4.0;
// The usual pace weighs as much as so many digits at the measured one.
constexpr double kPresumedDigits = 2.0;
// Crossover and the simplex's last pivots, for each entry and variable of the LP.
constexpr double kFinishingWork = 300.0;
// So the analysis takes about an eighth of the favourite's work, or with a second thread as much.
constexpr double kRunsPerAnalysis = 20.0;
// Threads gain little on a shorter iteration, and nothing on this share of a longer one.
constexpr double kLeastSharedIteration = 1e6;
constexpr double kUnsharedWork = 0.15;
constexpr double kSecondsBetweenIterations = 1.0;

double iterations_left(double iterations, double error) {
  const double all_digits = std::log10(kFirstPacedError / kLastPacedError);
  const double left =
      std::log10(std::clamp(error, kLastPacedError, kFirstPacedError) / kLastPacedError);
  const double usual_pace = (kUsualIterations - kLastIterations) / all_digits;
  const double pace =
      (iterations + kPresumedDigits * usual_pace) / (all_digits - left + kPresumedDigits);
  return pace * left + kLastIterations;
}

}  // namespace

class Barrier::Run {
 public:
  Run(Barrier& barrier, const BarrierGoal& goal)
      : barrier_(barrier),
        goal_(goal),
        form_(barrier.form_),
        monitor_(barrier.monitor_),
        passes_(form_, barrier.team_, barrier.spend_),
        system_(passes_, barrier.matrix_, std::move(barrier.order_), barrier.size_),
        method_(passes_, system_),
        now_(method_.residuals()),
        active_sides_(passes_),
        next_line_second_(monitor_.context().seconds() + kSecondsBetweenIterations) {}

  BarrierEnding run() {
    bool is_accepted = false;
    for (ErrorWatch watch; iterations_ < kMostIterations;) {
      method_.iterate();
      active_sides_.follow(method_.point(), now_.mu);
      report();
      const bool has_ended = watch.has_ended(now_);
      const bool is_fast = now_.error() < kPolishingGain * least_error_;
      keep_if_best();
      is_accepted = is_due_for_offer() && offer_latest();
      const bool is_ready = !goal_.accepts && least_error_ <= (is_fast ? kPolished : kConverged);
      if (has_ended || is_accepted || is_ready) break;
      barrier_.foresee(iterations_left(iterations_, now_.error()));
    }
    if (!is_accepted && goal_.accepts && best_ && !best_->is_refused)
      is_accepted = offer(best_->point, best_->active_sides);
    const bool has_converged = is_accepted || least_error_ <= kConverged;
    report_end(has_converged);
    if (is_accepted) return {.has_converged = true};
    if (!best_) return {.seems_unbounded = -now_.primal_objective > std::abs(now_.dual_objective)};
    return {solution_at(barrier_.lp_, form_, best_->point, best_->active_sides), has_converged};
  }

  std::optional<InteriorSolution> latest() const {
    if (iterations_ == 0) return std::nullopt;
    return solution_at(barrier_.lp_, form_, method_.point(), active_sides_.marks(method_.point()));
  }

 private:
  struct Kept {
    Iterate point;
    SideVector<Flag> active_sides = {};
    std::int32_t iteration = 0;
    bool is_refused = false;
  };

  void keep_if_best() {
    if (!(now_.error() < least_error_ && std::isfinite(gap()))) return;
    least_error_ = now_.error();
    if (!best_) best_.emplace(Kept{Iterate(form_)});
    const Iterate& point = method_.point();
    passes_.run({.side = 1}, [&](const NodeBlock& block) {
      block.for_each_node([&](auto node) { best_->point.xy[node] = point.xy[node]; });
      for (const Side side : block.sides) {
        best_->point.slacks[side] = point.slacks[side];
        best_->point.duals[side] = point.duals[side];
      }
    });
    best_->active_sides = active_sides_.marks(point);
    best_->iteration = iterations_;
    best_->is_refused = false;
  }

  double in_model(double cost) const {
    return form_.objective_factor * cost + form_.objective_offset;
  }
  /// In the model's units.
  double gap() const {
    return std::abs(form_.objective_factor) *
           std::max(std::abs(now_.primal_objective - now_.dual_objective),
                    now_.mu * form_.side_count());
  }

  bool is_due_for_offer() {
    if (!goal_.accepts || std::max(now_.primal_error, now_.dual_error) > kUsable) return false;
    const double allowed = kOfferedShare * goal_.gap.at(in_model(now_.primal_objective));
    if ((gap() > allowed && now_.error() > kFirstOfferedGap) || gap() > next_offered_gap_)
      return false;
    next_offered_gap_ = kNextOfferShare * gap();
    return true;
  }

  bool offer_latest() {
    const bool is_accepted = offer(method_.point(), active_sides_.marks(method_.point()));
    if (best_ && best_->iteration == iterations_) best_->is_refused = !is_accepted;
    return is_accepted;
  }

  bool offer(const Iterate& point, const SideVector<Flag>& is_active) {
    const auto is_accepted = [&](const Iterate& offered) {
      return goal_.accepts(solution_at(barrier_.lp_, form_, offered, is_active));
    };
    return is_accepted(project_on_equations(passes_, system_, point)) ||
           (least_error_ <= kConverged && is_accepted(point));
  }

  void report() {
    ++iterations_;
    const Context& context = monitor_.context();
    const double objective = in_model(now_.primal_objective);
    if (context.verbose || (!goal_.is_aside && context.seconds() >= next_line_second_)) {
      next_line_second_ = context.seconds() + kSecondsBetweenIterations;
      context.info(fmt::format(
          "{:>7.1f} s {:>9} barrier objective {:<18.10g} primal {:.1e} dual {:.1e} gap {:.1e}",
          context.seconds(), iterations_, monitor_.objective_sign() * objective, now_.primal_error,
          now_.dual_error, now_.gap));
    }
    if (goal_.is_aside) return;
    ++monitor_.statistics().barrier_iterations;
    monitor_.record_step("the barrier", {objective, in_model(now_.dual_objective),
                                         now_.primal_error, now_.dual_error, now_.gap});
    monitor_.report_aside(objective);
  }

  void report_end(bool has_converged) const {
    if (goal_.is_aside) return;
    const Context& context = monitor_.context();
    context.info(fmt::format("the barrier {} after {} iterations",
                             has_converged ? "converged"
                             : best_       ? "stalled near the optimum"
                                           : "gave up",
                             iterations_));
    const SharedWork& work = passes_.work();
    context.detail(fmt::format(
        "it made {} factorizations; their critical path and that of the solves and passes allow a "
        "speed-up of {:.1f} on 8 cores and {:.1f} on 32",
        system_.factorization_count(), work.speed_up(8.0), work.speed_up(32.0)));
  }

  Barrier& barrier_;
  const BarrierGoal& goal_;
  const StandardForm& form_;
  Monitor& monitor_;
  Passes passes_;
  NewtonSystem system_;
  InteriorPoint method_;
  const IterateResiduals& now_;
  ActiveSides active_sides_;
  std::optional<Kept> best_;
  double least_error_ = kUsable;
  double next_offered_gap_ = kInfinity;
  std::int32_t iterations_ = 0;
  double next_line_second_;
};

Barrier::Barrier(const ScaledLp& lp, std::int32_t threads, Monitor& monitor)
    : lp_(lp),
      monitor_(monitor),
      team_(threads),
      spend_([this](std::int64_t work) {
        monitor_.spend(work);
        monitor_.poll();
        team_.limit(monitor_.threads());
      }),
      form_(lp),
      matrix_(form_) {
  spend_(30 * std::int64_t{lp.matrix.nonzero_count()} + 50 * std::int64_t{lp.variable_count()});
  find_order();
}

// A trial is put off as a whole run of some times its cost would be, unless the run is due anyway.
void Barrier::find_order() {
  OrderSearch orders(matrix_, team_, spend_);
  size_ = orders.best().size;
  while (const std::optional<double> work = orders.next_trial_work()) {
    monitor_.foresee(std::min(predicted_time(),
                              kRunsPerAnalysis * (static_cast<double>(monitor_.work()) + *work)));
    const Monitor::Timer timer = monitor_.time(Step::kOrdering);
    orders.make_next_trial();
    if (std::exchange(size_, orders.best().size).nonzeros == size_.nonzeros) continue;
    monitor_.context().info(
        fmt::format("the barrier's {} would have a factor of {:.0f} nonzeros and {:.2g} flops",
                    orders.best().name, size_.nonzeros, size_.flops));
  }
  order_ = orders.best().order;
}

double Barrier::predicted_work() const {
  const double passes = 10.0 * form_.side_count() + 2.0 * form_.matrix.nonzero_count();
  return kUsualIterations * (size_.iteration_work() + kUsualSolves * passes) +
         kFinishingWork * (static_cast<double>(lp_.matrix.nonzero_count()) + lp_.column_count());
}

double Barrier::predicted_bytes() const {
  constexpr double kBytesPerMatrixEntry = 50.0;
  constexpr double kBytesPerNode = 150.0;
  constexpr double kBytesPerSide = 110.0;
  return size_.bytes + kBytesPerMatrixEntry * form_.matrix.nonzero_count() +
         kBytesPerNode * form_.node_count() + kBytesPerSide * form_.side_count();
}

BarrierEnding Barrier::run(const BarrierGoal& goal) {
  const Monitor::Timer timer = monitor_.time(Step::kBarrier);
  foresee(kUsualIterations);
  Run run(*this, goal);
  try {
    return run.run();
  } catch (const Stopped&) {
    stopped_point_ = run.latest();
    throw;
  }
}

void Barrier::foresee(double iterations) {
  monitor_.foresee(predicted_time() * iterations / kUsualIterations,
                   size_.iteration_work() >= kLeastSharedIteration);
}

// By the law of Amdahl (1967). Memory bounds all but the dense products, which costs a thread.
double Barrier::predicted_time() const {
  if (size_.iteration_work() < kLeastSharedIteration) return predicted_work();
  const double dense = kUsualIterations * size_.flops / kFlopsPerWork;
  const auto share = [](std::int32_t threads) {
    return kUnsharedWork + (1.0 - kUnsharedWork) / std::max(1, threads);
  };
  return share(team_.size()) * dense + share(team_.size() - 1) * (predicted_work() - dense);
}

}  // namespace rowfold
