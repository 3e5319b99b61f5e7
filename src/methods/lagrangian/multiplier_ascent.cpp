#include "methods/lagrangian/multiplier_ascent.h"

#include <fmt/format.h>

#include <cmath>

namespace rowfold {
namespace {

constexpr double kFirstStepShare = 0.15;
// Of those first steps, where the multipliers start from an estimate.
constexpr double kNearStepShare = 0.03;
// A step that meets random signs keeps about its size. It slowly shrinks in a network with many
// explicit rows, where each move costs pivots.
constexpr double kStepGrowth = 1.2;
constexpr double kCautiousStepGrowth = 1.12;
constexpr double kStepShrinkage = 0.85;
// The weight of the past in the running means.
constexpr double kMemory = 0.7;
// All steps shrink after this many in a row have not raised the bound.
constexpr std::int32_t kFailuresBeforeSlowing = 4;
constexpr double kSlowing = 0.7;
// A step may grow to this multiple of its first size; without a limit an infeasible model
// overflows.
constexpr double kLargestStepGrowth = 1e6;

// The ascent ends when this many steps have added only this share to all that it has gained.
constexpr std::size_t kConvergenceSteps = 15;
constexpr double kConvergenceShare = 1e-3;

// With many explicit rows it is given up if at this step they still add this share.
constexpr std::size_t kTrialSteps = 160;
constexpr double kRisingShare = 0.01;
// Where the network decides the optimum, its pivots die down as the multipliers settle. Their trend
// is taken from two windows of so many steps. If a step of the fourth window would still take so
// many pivots for each factored row, the explicit rows decide, and the start would cost more than
// it saves. Starts that pay come to under 0.09, and the others to over 0.19.
constexpr std::size_t kChurnSteps = 10;
constexpr double kChurnPivots = 0.14;
// Shorter windows may reject an ascent that merely begins slowly. They count only if it is hurried,
// or has made the violations worse.
constexpr std::size_t kEarlyChurnSteps = 4;
// A steeper rise only shows that the first steps were too short to move anything.
constexpr double kSteepestTrend = 1.2;

}  // namespace

MultiplierAscent::MultiplierAscent(const ScaledLp& lp, const AscentSettings& settings,
                                   Monitor& monitor)
    : lp_(lp),
      settings_(settings),
      monitor_(monitor),
      rows_(lp.explicit_count()),
      multipliers_(lp.explicit_count(), 0.0),
      earliest_convergence_(2 * kConvergenceSteps) {
  limit_multipliers();
  choose_first_steps();
  for (std::size_t number = 0; number < rows_.size(); ++number) set_multiplier(number, 0.0);
}

void MultiplierAscent::limit_multipliers() {
  const CostShape& shape = lp_.shape;
  for (const Variable variable : lp_.variables()) {
    if (lp_.matrix.length(variable) != 1) continue;
    const Entry<Row> entry = lp_.matrix[variable].front();
    if (lp_.is_factored(entry.index)) continue;
    RowState& state = rows_[lp_.explicit_number(entry.index)];
    const auto limit = [&](double direction, std::int32_t piece) {
      const double multiplier = shape.slope(variable, piece) / entry.value;
      if (direction * entry.value > 0.0) state.most = std::min(state.most, multiplier);
      if (direction * entry.value < 0.0) state.least = std::max(state.least, multiplier);
    };
    if (shape.lower(variable) == -kInfinity) limit(-1.0, 0);
    if (shape.upper(variable) == kInfinity) limit(1.0, shape.last_piece(variable));
  }
}

// A share of the multiplier at which a row's charges would match its columns' costs.
void MultiplierAscent::choose_first_steps() {
  double total_cost = 0.0;
  for (const Variable column : lp_.columns()) {
    total_cost += std::abs(lp_.shape.slope(column, 0));
  }
  const double mean_cost = total_cost > 0.0 ? total_cost / lp_.column_count() : 1.0;
  std::vector<double> entries(rows_.size(), 0.0);
  for (const Variable column : lp_.columns()) {
    const double cost = std::abs(lp_.shape.slope(column, 0)) + 0.1 * mean_cost;
    for (const Entry<Row>& entry : lp_.matrix[column]) {
      if (lp_.is_factored(entry.index)) continue;
      rows_[lp_.explicit_number(entry.index)].step += cost;
      entries[lp_.explicit_number(entry.index)] += std::abs(entry.value);
    }
  }
  for (std::size_t number = 0; number < rows_.size(); ++number) {
    RowState& state = rows_[number];
    if (entries[number] > 0.0) state.step = kFirstStepShare * state.step / entries[number];
    state.largest_step = kLargestStepGrowth * state.step;
  }
}

void MultiplierAscent::start_near(std::span<const double> multipliers) {
  for (std::size_t number = 0; number < rows_.size(); ++number) {
    set_multiplier(number, multipliers[number]);
    rows_[number].step *= kNearStepShare;
  }
}

// An unbounded relaxation ends the ascent, since its violations would mislead.
bool MultiplierAscent::step(Lagrangian& lagrangian) {
  if (step_count() == settings_.most_steps || monitor_.must_stop()) return false;
  const double bound = lagrangian.solve(multipliers_);
  note_bound(bound);
  double& violation = violations_.emplace_back(0.0);
  for (std::size_t number = 0; number < rows_.size(); ++number)
    violation += std::abs(lagrangian.violation(number));
  return bound > -kInfinity && !has_converged() && !is_given_up() && move_multipliers(lagrangian);
}

bool MultiplierAscent::confirm(Lagrangian& whole) {
  multipliers_ = best_multipliers_;
  const double bound = whole.solve(multipliers_);
  if (bound == -kInfinity || is_given_up() || monitor_.must_stop()) return false;
  if (bounds_.back() - bound > kConvergenceShare * (bounds_.back() - bounds_.front())) {
    earliest_convergence_ = std::max(earliest_convergence_, bounds_.size() + kConvergenceSteps);
  }
  if (has_converged()) return false;
  for (double& earlier : bounds_) earlier = std::min(earlier, bound);
  return move_multipliers(whole);
}

MultiplierAscent::Ending MultiplierAscent::finish(Lagrangian& lagrangian) {
  if (!bounds_.empty()) multipliers_ = best_multipliers_;
  const double bound = lagrangian.solve(multipliers_);
  monitor_.context().detail(fmt::format("{} steps on the multipliers", step_count()));
  if (bound == -kInfinity) return Ending::kUnbounded;
  if (churns()) return Ending::kChurning;
  if (bounds_.empty() || has_converged() || !is_given_up()) return Ending::kConverged;
  return lp_.has_few_explicit_rows() ? Ending::kRising : Ending::kNotConverged;
}

void MultiplierAscent::note_bound(double bound) {
  monitor_.record_step("the ascent on the multipliers",
                       {.bound = lp_.objective_factor * bound + lp_.objective_offset});
  pivot_counts_.push_back(monitor_.iterations());
  if (bounds_.empty() || bound > bounds_.back()) {
    best_multipliers_ = multipliers_;
    bounds_.push_back(bound);
    failures_ = 0;
  } else {
    bounds_.push_back(bounds_.back());
    if (++failures_ % kFailuresBeforeSlowing == 0) weight_ *= kSlowing;
  }
}

bool MultiplierAscent::has_lately_gained(double share) const {
  const double lately = bounds_.back() - bounds_[bounds_.size() - 1 - kConvergenceSteps];
  return lately > share * (bounds_.back() - bounds_.front());
}

bool MultiplierAscent::has_converged() const {
  return bounds_.size() > earliest_convergence_ && !has_lately_gained(kConvergenceShare);
}

bool MultiplierAscent::is_given_up() const {
  return step_count() == settings_.most_steps || churns() ||
         (!lp_.has_few_explicit_rows() && bounds_.size() == kTrialSteps &&
          has_lately_gained(kRisingShare));
}

bool MultiplierAscent::churns() const {
  return churns_over(kChurnSteps) ||
         (churns_over(kEarlyChurnSteps) &&
          (settings_.is_hurried || violations_[2 * kEarlyChurnSteps] > violations_.front()));
}

// The first solve starts from nothing, and is left out.
bool MultiplierAscent::churns_over(std::size_t steps) const {
  if (lp_.has_few_explicit_rows() || pivot_counts_.size() <= 2 * steps) return false;
  const auto pivots_in = [&](std::size_t window) {
    return static_cast<double>(pivot_counts_[(window + 1) * steps] - pivot_counts_[window * steps]);
  };
  const double trend = std::min(pivots_in(1) / (pivots_in(0) + 1.0), kSteepestTrend);
  return pivots_in(1) * trend * trend >
         kChurnPivots * static_cast<double>(steps) * lp_.factored_count;
}

// Returns whether any has a reason to move.
bool MultiplierAscent::move_multipliers(const Lagrangian& lagrangian) {
  const Monitor::Timer timer = monitor_.time(Step::kAscent);
  bool moved = false;
  for (const Row row : lp_.explicit_rows()) {
    moved |= move_multiplier(row, lagrangian.violation(lp_.explicit_number(row)));
  }
  return moved;
}

bool MultiplierAscent::move_multiplier(Row row, double violation) {
  const CostShape& shape = lp_.shape;
  const Variable logical = lp_.logical(row);
  const std::size_t number = lp_.explicit_number(row);
  RowState& state = rows_[number];
  const double growth =
      lp_.is_network() && !lp_.has_few_explicit_rows() ? kCautiousStepGrowth : kStepGrowth;
  if (violation * state.mean > 0.0) state.step = std::min(state.step * growth, state.largest_step);
  if (violation * state.mean < 0.0) state.step *= kStepShrinkage;
  state.mean = kMemory * state.mean + (1.0 - kMemory) * violation;
  state.mean_square = state.mean_square == 0.0
                          ? violation * violation
                          : kMemory * state.mean_square + (1 - kMemory) * violation * violation;
  if (state.mean == 0.0 || state.mean_square == 0.0) return false;

  const double old = multipliers_[number];
  double wanted = old + weight_ * state.step * state.mean / std::sqrt(state.mean_square);
  // The multiplier at which the row is slack is not stepped over.
  const double slack = -shape.slope(logical, shape.piece_with_slope(logical, -old));
  if (!shape.is_fixed(logical) && (wanted - slack) * (old - slack) < 0.0) wanted = slack;
  set_multiplier(number, wanted);
  return true;
}

void MultiplierAscent::set_multiplier(std::size_t number, double wanted) {
  multipliers_[number] = std::max(rows_[number].least, std::min(wanted, rows_[number].most));
}

}  // namespace rowfold
