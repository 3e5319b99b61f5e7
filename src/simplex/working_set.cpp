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
  if (state_.has_sleepers()) return pivots_ >= 2 * interval_ || work > tune("WR", 5) * review_work();
  return pricing_work_ > tune("WP", 0.4) * work && work > tune("WR", 5) * pause_ * review_work();
}

void WorkingSet::review() {
  const VariableStates& variables = state_.variables();
  const bool has_history = !margins_.empty();
  margins_.resize(state_.problem().variable_count());
  double squares = 0.0;
  double count = 1.0;
  for (const Variable variable : margins_.indices()) {
    if (variables.move(variable) == Move::kNone) continue;
    const double change = variables.reduced_cost(variable) - margins_[variable];
    squares += std::abs(change);
    count += 1;
  }
  const double typical = squares / count / pause_;
  VariableVector<Flag> sleeps(margins_.size(), 0);
  std::int32_t sleeper_count = 0;
  for (const Variable variable : margins_.indices()) {
    const double now = variables.reduced_cost(variable);
    const double change = std::abs(now - std::exchange(margins_[variable], static_cast<float>(now)));
    const bool is_far = -variables.dual_infeasibility(variable) > tune("WK", 3) * typical + tune("WO", 1) * change + 1e-5;
    sleeps[variable] = static_cast<Flag>(is_far);
    sleeper_count += is_far ? 1 : 0;
  }
  const bool pays = has_history && sleeper_count > 0.5 * count;
  if (tune("WV", 0)) std::fprintf(stderr, "review %d pivots, %d of %.0f sleep typ %g\n", pivots_, sleeper_count, count, typical);
  if (pays || state_.has_sleepers()) state_.set_sleepers(pays ? std::move(sleeps) : VariableVector<Flag>());
  pause_ = 1;
  interval_ = std::max(pivots_, kLeastInterval);
  work_at_review_ = state_.work();
  pricing_work_ = pivots_ = 0;
}

bool WorkingSet::wake_all() {
  margins_.clear();
  if (!state_.has_sleepers()) return false;
  state_.set_sleepers({});
  return true;
}

}  // namespace rowfold
