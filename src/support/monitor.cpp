#include "support/monitor.h"

#include <fmt/core.h>

#include <cstdlib>

namespace rowfold {
namespace {

constexpr std::array<const char*, static_cast<std::size_t>(Step::kCount)> kStepNames{
    "choose row",         "choose column", "solve for row", "price row",     "ratio test",
    "solve column",       "long steps",    "edge weights",  "update values", "update basis",
    "refactor",           "recompute",     "factored rows", "multipliers",   "sifting",
    "nested subproblems", "linking master"};

constexpr std::size_t kLongestHistory = 400;
// A report evaluates the objective; it waits for this much work for each variable.
constexpr std::int64_t kWorkBetweenReports = 400;
constexpr std::int64_t kWorkBetweenCallbacks = 10;
constexpr double kSecondsBetweenLines = 1.0;

}  // namespace

Monitor::Monitor(const Context& context, std::int64_t iteration_limit, Statistics& statistics)
    : context_(context),
      iteration_limit_(iteration_limit),
      statistics_(statistics),
      next_log_second_(context.seconds() + kSecondsBetweenLines) {}

bool Monitor::must_stop() {
  if (!stop_reason_) stop_reason_ = context_.stop_reason();
  if (!stop_reason_ && pivots_left() <= 0) stop_reason_ = Status::kIterationLimit;
  return stop_reason_.has_value();
}

void Monitor::poll() {
  if (const std::optional<Status> reason = context_.stop_reason()) {
    stop_reason_ = reason;
    throw Stopped(*reason);
  }
}

bool Monitor::count_pivot(std::int64_t work, std::int32_t variable_count) {
  ++statistics_.iterations;
  const bool is_well_on = 10 * (iterations() - last_sampled()) > iterations();
  const std::int64_t wait = context_.on_progress ? kWorkBetweenCallbacks
                            : is_well_on         ? kWorkBetweenReports / 4
                                                 : kWorkBetweenReports;
  // Work starts again with each run.
  const bool is_due =
      iterations() > 2 * last_sampled() || std::abs(work - work_at_report_) > wait * variable_count;
  if (is_due) work_at_report_ = work;
  return is_due;
}

void Monitor::report(double objective, std::int32_t kernel_dimension) {
  const Progress progress{iterations(), objective, kernel_dimension};
  std::vector<Progress>& history = statistics_.history;
  if (history.empty() || iterations() - history.back().iterations >= history_stride_) {
    history.push_back(progress);
  }
  if (history.size() == kLongestHistory) {
    for (std::size_t k = 0; 2 * k < kLongestHistory; ++k) history[k] = history[2 * k];
    history.resize(kLongestHistory / 2);
    history_stride_ = 2 * iterations() / static_cast<std::int64_t>(kLongestHistory);
  }
  if (context_.on_progress && !context_.on_progress(progress)) stop_reason_ = Status::kInterrupted;
  if (!is_due_to_log()) return;
  next_log_second_ = context_.seconds() + kSecondsBetweenLines;
  context_.info(fmt::format("{:>7.1f} s {:>9} pivots  objective {:<18.10g} kernel {}",
                            context_.seconds(), iterations(), objective, kernel_dimension));
}

void Monitor::note_kernel(std::int32_t dimension, std::int64_t nonzeros) {
  FactorizationStatistics& kernel = statistics_.factorization;
  kernel.kernel_dimension_max = std::max(kernel.kernel_dimension_max, dimension);
  kernel.kernel_nonzeros_max = std::max(kernel.kernel_nonzeros_max, nonzeros);
}

void Monitor::finish() {
  for (std::size_t k = 0; k < steps_.size(); ++k) {
    steps_[k].name = kStepNames[k];
    if (steps_[k].calls > 0) statistics_.steps.push_back(steps_[k]);
  }
}

}  // namespace rowfold
