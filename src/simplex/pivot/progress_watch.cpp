#include "simplex/pivot/progress_watch.h"

#include <cmath>
#include "sparse/knob.h"
namespace rowfold {
namespace {

// A first pivot count at which the objective means something.
constexpr std::int64_t kFirstWindow = 400;
// A smaller relative gain is what perturbation alone can give.
constexpr double kLeastGain = 1e-6;
// A phase 1 must take its objective all the way to zero, so for it a window must gain this share.
#define kLeastPhaseOneGain KNOB(P1G,0.01)
// With fewer pivots for each row that joins the kernel, a run is still building its basis.
constexpr std::int64_t kPivotsPerNewRow = 3;
// A stall lasts at least one pivot for so many rows.
constexpr std::int64_t kRowsPerPivotInVain = 10;
// So many pivots in vain for each variable mean a run without an end.
constexpr std::int64_t kEndlessPivots = 20;
// A phase 1 with more pivots a row than these is as hard as the LP.
constexpr std::int64_t kLongPhaseOne = 4;

double unshifted_cost(const State& state) {
  double cost = 0.0;
  for (const Variable variable : state.lp().variables())
    cost += state.variables().shape().cost_at(variable, state.value(variable));
  return cost;
}

}  // namespace

void ProgressWatch::restart(double direction, bool is_preliminary) {
  direction_ = direction;
  is_preliminary_ = is_preliminary;
  attempts_ = attempts_at_progress_ = 0;
  window_end_ = kFirstWindow;
}

bool ProgressWatch::close_window(const State& state) {
  const ScaledLp& lp = state.lp();
  window_end_ = attempts_ + attempts_ / 2;
  const bool is_impatient = state.work() >= patience_;
  if (is_impatient && is_preliminary_ && attempts_ > kLongPhaseOne * lp.row_count) return true;

  const double objective = direction_ * unshifted_cost(state);
  const std::int32_t kernel = state.basis().kernel_dimension();
  const bool seeks_feasibility = is_preliminary_ && direction_ < 0.0;
  const double least_gain =
      (seeks_feasibility ? kLeastPhaseOneGain : kLeastGain) * std::abs(best_) + kLeastGain;
  if (attempts_at_progress_ == 0 || objective > best_ + least_gain) {
    best_ = objective;
    attempts_at_progress_ = attempts_;
    kernel_at_progress_ = kernel;
    return false;
  }
  if (is_impatient && seeks_feasibility && KNOB(P1S,1)) return true;
  const std::int64_t in_vain = attempts_ - attempts_at_progress_;
  return (is_impatient && kRowsPerPivotInVain * in_vain >= lp.row_count && in_vain > kPivotsPerNewRow * (kernel - kernel_at_progress_)) ||
         in_vain > kEndlessPivots * lp.variable_count();
}

}  // namespace rowfold
