#include "simplex/working_set.h"

#include <cmath>
#include <cstdio>

#include "support/tune.h"

namespace rowfold {
namespace {

constexpr std::int32_t kLeastInterval = 10;

}  // namespace

std::int64_t WorkingSet::review_work() const {
  const Problem& problem = state_.problem();
  return 3 * std::int64_t{problem.matrix.nonzero_count()} + 20 * std::int64_t{problem.variable_count()};
}

bool WorkingSet::is_due() const {
  if (pivots_ < kLeastInterval || tune("WS", 1) == 0) return false;
  const std::int64_t work = state_.work() - work_at_review_;
  if (state_.has_sleepers()) return drift_ > tune("WD", 0.25) * margin_ * margin_ || pivots_ >= 2 * interval_ || work > tune("WR", 5) * review_work();
  return pricing_work_ > tune("WP", 0.4) * work && work > tune("WR", 5) * review_work();
}

void WorkingSet::review() {
  const VariableStates& variables = state_.variables();
  const bool has_history = !reduced_costs_.empty();
  reduced_costs_.resize(state_.problem().variable_count());
  margin_ = choose_margin();
  VariableVector<Flag> sleeps(reduced_costs_.size(), 0);
  std::int32_t balance = 0;
  for (const Variable variable : reduced_costs_.indices()) {
    const double now = variables.reduced_cost(variable);
    const double change = std::abs(now - std::exchange(reduced_costs_[variable], static_cast<float>(now)));
    sleeps[variable] = static_cast<Flag>(-variables.dual_infeasibility(variable) > margin_ + change);
    if (variables.move(variable) != Move::kNone) balance += sleeps[variable] != 0 ? 1 : -1;
  }
  const bool pays = has_history && balance > 0;
  if (tune("WV", 0)) std::fprintf(stderr, "review %d pivots, %d margin %g\n", pivots_, balance, margin_);
  if (pays || state_.has_sleepers()) state_.set_sleepers(pays ? std::move(sleeps) : VariableVector<Flag>());
  interval_ = std::max(pivots_, kLeastInterval);
  work_at_review_ = state_.work();
  pricing_work_ = pivots_ = 0;
  drift_ = 0.0;
}

// From a sample: a multiple of the mean change, but enough to keep a share of the columns awake.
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
  const auto quantile = margins.begin() + static_cast<std::ptrdiff_t>(tune("WQ", 0.06) * count);
  std::nth_element(margins.begin(), quantile, margins.end());
  return std::max({*quantile, tune("WK", 3) * changes / count, 1e-4});
}

// Steps point every way, so their squares add up.
bool WorkingSet::admits(double step, const SparseVector<Variable>& row) {
  if (!state_.has_sleepers() || step <= 0.0) return true;
  double sizes = 0.0;
  const std::int32_t stride = row.count() / 64 + 1;
  for (std::int32_t k = 0; k < row.count(); k += stride) sizes += std::abs(row[row.nonzeros()[k]]);
  const double change = step * sizes * stride / (row.count() + 1);
  drift_ += change * change;
  return change < tune("WG", 0.7) * margin_;
}

bool WorkingSet::wake_all() {
  
  if (!state_.has_sleepers()) return false;
  state_.set_sleepers({});
  return true;
}

}  // namespace rowfold
