#include "simplex/dual/working_set.h"

#include <cmath>

namespace rowfold {
namespace {

constexpr std::int32_t kLeastInterval = 10;
// Columns are made inactive only if pivot rows are this share of the work, and a review is small
// beside it.
constexpr double kDearPricingShare = 0.4;
constexpr std::int64_t kWorkPerReview = 5;
// An inactive column's margin is this multiple of the mean change, and well above any perturbation.
constexpr double kMarginFactor = 3.0;
constexpr double kLeastMargin = 1e-4;
// With fewer columns active the steps grow too long, and the pivots no cheaper.
constexpr double kLeastActiveShare = 0.06;
// The shares of the margin that one step, and all since the review, may typically use up.
constexpr double kLongestStepShare = 0.7;
constexpr double kDriftShare = 0.5;
// An inactive column that was overtaken needs a shift of its cost, and shifts that pile up lead the
// run to the optimum of another LP. So the margin widens after a shift, and otherwise narrows.
constexpr double kCautionGrowth = 2.0;
constexpr double kCautionDecay = 0.95;

}  // namespace

std::int64_t WorkingSet::review_work() const {
  const ScaledLp& lp = state_.lp();
  return 3 * std::int64_t{lp.matrix.nonzero_count()} + 20 * std::int64_t{lp.variable_count()};
}

bool WorkingSet::is_due() const {
  if (pivots_ < kLeastInterval) return false;
  const std::int64_t work = state_.work() - work_at_review_;
  if (state_.priced_rows().has_inactive())
    return drift_ > kDriftShare * kDriftShare * margin_ * margin_ || pivots_ >= 2 * interval_ ||
           work > kWorkPerReview * review_work();
  return pricing_work_ > kDearPricingShare * work && work > kWorkPerReview * review_work();
}

void WorkingSet::review() {
  const VariableStates& variables = state_.variables();
  const bool has_history = !reduced_costs_.empty();
  reduced_costs_.resize(state_.lp().variable_count());
  margin_ = choose_margin();
  caution_ = std::max(
      1.0, caution_ * (std::exchange(has_shifted_, false) ? kCautionGrowth : kCautionDecay));
  VariableVector<Flag> is_inactive(reduced_costs_.size(), 0);
  std::int32_t balance = 0;
  for (const Variable variable : reduced_costs_.indices()) {
    const double now = variables.reduced_cost(variable);
    const double change =
        std::abs(now - std::exchange(reduced_costs_[variable], static_cast<float>(now)));
    is_inactive[variable] =
        static_cast<Flag>(-variables.dual_infeasibility(variable) > caution_ * (margin_ + change));
    if (variables.move(variable) != Move::kNone) balance += is_inactive[variable] != 0 ? 1 : -1;
  }
  const bool pays = has_history && balance > 0;
  if (pays || state_.priced_rows().has_inactive())
    state_.priced_rows().set_inactive(pays ? std::move(is_inactive) : VariableVector<Flag>());
  interval_ = std::max(pivots_, kLeastInterval);
  work_at_review_ = state_.work();
  pricing_work_ = pivots_ = 0;
  drift_ = 0.0;
}

// From a sample: a multiple of the mean change, but enough to keep a share of the columns active.
double WorkingSet::choose_margin() const {
  const VariableStates& variables = state_.variables();
  std::vector<double> margins;
  double changes = 0.0;
  const std::int32_t stride = (reduced_costs_.size() / 1000) | 1;
  for (std::int32_t index = 0; index < reduced_costs_.size(); index += stride) {
    const Variable variable(index);
    if (variables.move(variable) == Move::kNone) continue;
    changes += std::abs(variables.reduced_cost(variable) - reduced_costs_[variable]);
    margins.push_back(-variables.dual_infeasibility(variable));
  }
  if (margins.empty()) return kInfinity;
  const auto count = static_cast<double>(margins.size());
  const auto quantile = margins.begin() + static_cast<std::ptrdiff_t>(kLeastActiveShare * count);
  std::nth_element(margins.begin(), quantile, margins.end());
  return std::max({*quantile, kMarginFactor * changes / count, kLeastMargin});
}

// Steps point every way, so their squares add up.
bool WorkingSet::admits(double step, const SparseVector<Variable>& row) {
  if (!state_.priced_rows().has_inactive() || step <= 0.0) return true;
  double sizes = 0.0;
  const std::int32_t stride = row.count() / 64 + 1;
  for (std::int32_t k = 0; k < row.count(); k += stride) sizes += std::abs(row[row.nonzeros()[k]]);
  const double change = step * sizes * stride / (row.count() + 1);
  drift_ += change * change;
  return change < kLongestStepShare * margin_;
}

void WorkingSet::note_shift(double size) { has_shifted_ = has_shifted_ || size > kLeastMargin; }

bool WorkingSet::activate_all() {
  if (!state_.priced_rows().has_inactive()) return false;
  state_.priced_rows().set_inactive({});
  return true;
}

}  // namespace rowfold
