// Counts pivots and work, enforces the limits, and reports progress and the time of each step.
#pragma once

#include <array>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <utility>

#include "model/statistics.h"
#include "runtime/context.h"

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

/// One for each candidate of a solve, however many runs of the simplex that takes.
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
  /// For a candidate. It has the limit and the statistics of `origin`, and has done no work.
  Monitor(const Monitor& origin, const Context& context, Statistics& statistics);
  /// Takes the account of a candidate, which has ended after so much `work` of the portfolio.
  void adopt(const Monitor& other, std::int64_t work);

  const Context& context() const { return context_; }
  Statistics& statistics() { return statistics_; }
  std::int64_t iterations() const { return statistics_.iterations; }
  Timer time(Step step) {
    return Timer(context_.verbose ? &steps_[static_cast<std::size_t>(step)] : nullptr);
  }

  /// Reports multiply their objective by `sign`, to be in the user's terms.
  Setting use_objective_sign(double sign) { return {objective_sign_, sign}; }

  /// Adds the time for which it lives to a stage, without the pauses between slices.
  class [[nodiscard]] StageTimer {
   public:
    StageTimer(Monitor& monitor, double StageSeconds::*stage)
        : monitor_(monitor), stage_(stage), begun_(monitor.active_seconds()) {}
    StageTimer(const StageTimer&) = delete;
    StageTimer& operator=(const StageTimer&) = delete;
    ~StageTimer() { monitor_.statistics_.seconds.*stage_ += monitor_.active_seconds() - begun_; }

   private:
    Monitor& monitor_;
    double StageSeconds::*stage_;
    double begun_;
  };
  void note_pause(double seconds) { paused_seconds_ += seconds; }

  /// Whether a limit forbids another pivot. Once it does, `stop_reason` says which.
  bool must_stop();
  /// For long computations between pivots: throws `Stopped` at the time limit or an interrupt.
  void poll();
  std::optional<Status> stop_reason() const { return stop_reason_; }
  /// From now on `must_stop` and `poll` give this reason.
  void note_stop(Status reason) { stop_reason_ = imposed_stop_ = reason; }
  std::int64_t pivots_left() const { return iteration_limit_ - iterations(); }
  /// Whether the limit is one that a run could reach.
  bool has_pivot_limit() const { return pivots_left() < std::numeric_limits<std::int32_t>::max(); }

  /// Counts work, in about nanoseconds. The strategy steers by it, so that runs repeat exactly.
  /// Every method calls this at least once in some milliseconds, and must let it throw.
  void spend(std::int64_t work) {
    work_ += work;
    if (work_ >= next_look_) call_watches();
  }
  std::int64_t work() const { return work_; }
  /// Tells that about this much work is still to come, and whether more threads would speed that up
  /// nearly in proportion. Like `spend`, it may wait or throw.
  void foresee(double work, bool wants_threads = false);
  double foreseen_work() const { return foreseen_work_; }
  bool wants_threads() const { return wants_threads_; }
  /// How many threads the method may use at present.
  std::int32_t threads() const { return threads_; }
  void grant_threads(std::int32_t count) { threads_ = count; }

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
  /// The last objective that was reported, with its bound and gap, for the log.
  std::string latest_figures() const;
  double objective_sign() const { return objective_sign_; }
  void note_kernel(std::int32_t dimension, std::int64_t nonzeros);
  /// Hands the table of steps to the statistics, and the method.
  void finish();

 private:
  double active_seconds() const { return context_.seconds() - paused_seconds_; }
  void take_pivots_of(const Monitor& other);
  void call_watches();
  void keep(const Progress& progress);
  void log(const Progress& progress);

  const Context& context_;
  std::int64_t iteration_limit_;
  Statistics& statistics_;
  std::optional<Status> stop_reason_;
  std::optional<Status> imposed_stop_;
  std::array<StepProfile, static_cast<std::size_t>(Step::kCount)> steps_;
  Watch* watch_ = nullptr;  // The youngest.
  std::int64_t work_ = 0;
  double foreseen_work_ = 0.0;
  bool wants_threads_ = false;
  std::int32_t threads_ = 1;
  double paused_seconds_ = 0.0;
  StepSample latest_;
  std::int64_t next_look_ = 0;
  std::int64_t pivots_at_begin_ = 0;
  std::int64_t dual_pivots_ = 0;
  std::int64_t primal_pivots_ = 0;
  double objective_sign_ = 1.0;
  std::int64_t work_at_report_ = 0;
  PivotMethod method_ = PivotMethod::kRelaxation;
  std::int64_t pivots_at_report_ = 0;
  std::int64_t next_sample_;
  double next_log_second_;
};

}  // namespace rowfold
