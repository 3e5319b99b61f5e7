// Counts pivots, enforces the limits, and reports progress and the time of each step.
#pragma once

#include <array>
#include <optional>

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

  Monitor(const Context& context, std::int64_t iteration_limit, Statistics& statistics);

  const Context& context() const { return context_; }
  Statistics& statistics() { return statistics_; }
  std::int64_t iterations() const { return statistics_.iterations; }
  Timer time(Step step) {
    return Timer(context_.verbose ? &steps_[static_cast<std::size_t>(step)] : nullptr);
  }

  /// Whether a limit forbids another pivot. Once it does, `stop_reason` says which.
  bool must_stop();
  /// For long computations between pivots: throws `Stopped` at the time limit or an interrupt.
  void poll();
  std::optional<Status> stop_reason() const { return stop_reason_; }
  std::int64_t pivots_left() const { return iteration_limit_ - iterations(); }

  /// Counts one pivot of a run that has done `work` so far. Returns whether a `report` is due,
  /// which costs about `variable_count`.
  bool count_pivot(std::int64_t work, std::int32_t variable_count);
  /// Counts pivots whose method reports when `wants_report` says so.
  void count_pivots(std::int64_t count) { statistics_.iterations += count; }
  bool is_due_to_log() const { return context_.seconds() >= next_log_second_; }
  bool wants_report() const { return context_.on_progress || is_due_to_log(); }
  void report(double objective, std::int32_t kernel_dimension);
  void note_kernel(std::int32_t dimension, std::int64_t nonzeros);
  /// Hands the table of steps to the statistics.
  void finish();

 private:
  std::int64_t last_sampled() const {
    return statistics_.history.empty() ? 0 : statistics_.history.back().iterations;
  }

  const Context& context_;
  std::int64_t iteration_limit_;
  Statistics& statistics_;
  std::optional<Status> stop_reason_;
  std::array<StepProfile, static_cast<std::size_t>(Step::kCount)> steps_;
  std::int64_t work_at_report_ = 0;
  std::int64_t history_stride_ = 1;
  double next_log_second_;
};

}  // namespace rowfold
