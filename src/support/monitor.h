// Counts pivots and work, enforces the limits, and reports progress and the time of each step.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <utility>

#include "model/statistics.h"
#include "support/context.h"

namespace rowfold {

enum class Step {
  kChooseRow,
  kChooseColumn,
  kSolveRow,
  kPriceRow,
  kRatioTest,
  kSolveColumn,
  kLongStep,
  kEdgeWeights,
  kUpdateValues,
  kUpdateBasis,
  kRefactor,
  kRecompute,
  kRelaxation,
  kAscent,
  kSifting,
  kNested,
  kMaster,
  kOrdering,
  kBarrier,
  kCrossover,
  kCount,
};

/// One for each thread of a solve, however many runs of the simplex that takes.
class Monitor {
 public:
  /// Times a step while it lives, if the log is verbose.
  class Timer {
   public:
    explicit Timer(StepProfile* profile) : profile_(profile) {
      if (profile_ != nullptr) stopwatch_.emplace();
    }
    Timer(const Timer&) = delete;
    Timer& operator=(const Timer&) = delete;
    ~Timer() {
      if (!stopwatch_) return;
      ++profile_->calls;
      profile_->seconds += stopwatch_->seconds();
    }

   private:
    StepProfile* profile_;
    std::optional<Stopwatch> stopwatch_;
  };

  /// While it lives, `look` is called whenever some more work is done. It may throw to end that
  /// work, or do work of its own, during which only the other watches are called.
  class Watch {
   public:
    Watch(Monitor& monitor, std::function<void()> look)
        : monitor_(monitor), look_(std::move(look)), outer_(std::exchange(monitor.watch_, this)) {}
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch() { monitor_.watch_ = outer_; }

   private:
    friend Monitor;
    Monitor& monitor_;
    std::function<void()> look_;
    Watch* outer_;
    bool is_looking_ = false;
  };

  /// Gives one of the monitor's numbers a value for as long as it lives.
  class [[nodiscard]] Setting {
   public:
    Setting(double& number, double value) : number_(number), outer_(std::exchange(number, value)) {}
    Setting(const Setting&) = delete;
    Setting& operator=(const Setting&) = delete;
    ~Setting() { number_ = outer_; }

   private:
    double& number_;
    double outer_;
  };

  Monitor(const Context& context, std::int64_t iteration_limit, Statistics& statistics);
  /// For another thread. It has the limit and the work of `origin`, and no pivots.
  Monitor(const Monitor& origin, const Context& context, Statistics& statistics);
  /// Takes the account of another thread, which has ended, in place of its own.
  void adopt(const Monitor& other);

  const Context& context() const { return context_; }
  Statistics& statistics() { return statistics_; }
  std::int64_t iterations() const { return statistics_.iterations; }
  Timer time(Step step) {
    return Timer(context_.verbose ? &steps_[static_cast<std::size_t>(step)] : nullptr);
  }

  /// Reports multiply their objective by `sign`, to be in the user's terms.
  Setting use_objective_sign(double sign) { return {objective_sign_, sign}; }
  /// The method under way is expected to win, and gets so many times its budget.
  Setting favour(double factor) { return {charge_rate_, 1.0 / factor}; }

  /// Whether a limit forbids another pivot. Once it does, `stop_reason` says which.
  bool must_stop();
  /// For long computations between pivots: throws `Stopped` at the time limit or an interrupt.
  void poll();
  std::optional<Status> stop_reason() const { return stop_reason_; }
  std::int64_t pivots_left() const { return iteration_limit_ - iterations(); }

  /// Counts work, in about nanoseconds. The strategy steers by it, so that runs repeat exactly.
  /// Every method calls this at least once in some milliseconds, and must let it throw.
  void spend(std::int64_t work) {
    work_ += work;
    charged_work_ += static_cast<double>(work) * charge_rate_;
    if (work_ >= next_look_) call_watches();
  }
  /// Tells that about this much work, at least, is still to come.
  void foresee(std::int64_t work);
  std::int64_t work() const { return work_; }
  /// The same with each part divided by the favour that it had. Budgets count this.
  double charged_work() const { return charged_work_; }
  /// The most work that was done or foreseen.
  std::int64_t due_work() const { return std::max(work_, foreseen_work_); }

  /// The pivots from now on are this method's.
  void begin(PivotMethod method);
  void begin(Algorithm algorithm) {
    begin(algorithm == Algorithm::kPrimal ? PivotMethod::kPrimal : PivotMethod::kDual);
  }
  PivotMethod pivot_method() const { return method_; }
  /// The same as kPrimal or kDual, or kAuto for a method that is neither.
  Algorithm algorithm() const;
  /// The word for `Statistics::method`, as things stand.
  std::string method();
  /// Counts one pivot. Returns whether a `report` is due, which costs about `variable_count`.
  bool count_pivot(std::int32_t variable_count);
  /// Counts pivots whose method reports when `wants_report` says so.
  void count_pivots(std::int64_t count) { statistics_.iterations += count; }
  bool is_due_to_log() const { return context_.seconds() >= next_log_second_; }
  std::int64_t pivots_to_next_sample() const { return next_sample_ - iterations(); }
  /// Whether a report would be logged or kept, and so needs the infeasibilities.
  bool wants_details() const { return pivots_to_next_sample() <= 0 || is_due_to_log(); }
  bool wants_report() const { return context_.on_progress || wants_details(); }
  void report(double objective, std::int32_t kernel_dimension,
              double primal_infeasibility = kNoFigure, double dual_infeasibility = kNoFigure);
  /// Keeps a step of a method that makes no pivots, for its chart.
  void record_step(std::string_view method, StepSample sample);
  /// For a method without pivots. Like `poll`, it throws if the callback says to stop.
  void report_aside(double objective);
  double objective_sign() const { return objective_sign_; }
  void note_kernel(std::int32_t dimension, std::int64_t nonzeros);
  /// Hands the table of steps to the statistics, and the method.
  void finish();

 private:
  void call_watches();
  void keep(const Progress& progress);
  void log(const Progress& progress);

  const Context& context_;
  std::int64_t iteration_limit_;
  Statistics& statistics_;
  std::optional<Status> stop_reason_;
  std::array<StepProfile, static_cast<std::size_t>(Step::kCount)> steps_;
  Watch* watch_ = nullptr;  // The youngest.
  std::int64_t work_ = 0;
  std::int64_t foreseen_work_ = 0;
  std::int64_t next_look_ = 0;
  std::int64_t pivots_at_begin_ = 0;
  std::int64_t dual_pivots_ = 0;
  std::int64_t primal_pivots_ = 0;
  double objective_sign_ = 1.0;
  double charged_work_ = 0.0;
  double charge_rate_ = 1.0;
  std::int64_t work_at_report_ = 0;
  PivotMethod method_ = PivotMethod::kRelaxation;
  std::int64_t pivots_at_report_ = 0;
  std::int64_t next_sample_;
  double next_log_second_;
};

}  // namespace rowfold
