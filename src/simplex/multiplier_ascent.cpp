#include "simplex/multiplier_ascent.h"

#include <fmt/core.h>

#include <cmath>

namespace rowfold {
namespace {

constexpr double kFirstStepShare = 0.15;
// Of those first steps, where the multipliers start from an estimate.
constexpr double kNearStepShare = 0.03;
// A step that meets random signs slowly shrinks.
constexpr double kStepGrowth = 1.12;
constexpr double kStepShrinkage = 0.85;
// The weight of the past in the running means.
constexpr double kMemory = 0.7;
// All steps shrink after this many in a row have not raised the bound.
constexpr std::int32_t kFailuresBeforeSlowing = 4;
constexpr double kSlowing = 0.7;
// A step may grow to this multiple of its first size; without a limit an infeasible model
// overflows.
constexpr double kLargestStepGrowth = 1e6;
// A smaller relative violation is rounding error.
constexpr double kViolationNoise = 1e-9;

// The ascent ends when this many steps have added only this share to all that it has gained.
constexpr std::size_t kLevelSteps = 15;
constexpr double kLevelShare = 1e-3;

// With many explicit rows it is given up if at this step they still add this share.
constexpr std::size_t kTrialSteps = 160;
constexpr double kRisingShare = 0.01;

bool has_lately_gained(const std::vector<double>& bounds, double share) {
  const double lately = bounds.back() - bounds[bounds.size() - 1 - kLevelSteps];
  return lately > share * (bounds.back() - bounds.front());
}

}  // namespace

MultiplierAscent::MultiplierAscent(const Problem& problem, Relaxation& relaxation, Monitor& monitor)
    : problem_(problem),
      relaxation_(relaxation),
      monitor_(monitor),
      rows_(problem.row_count - problem.factored_count),
      charges_(problem.variable_count(), 0.0),
      values_(problem.variable_count(), 0.0),
      counted_values_(problem.column_count() + problem.factored_count, 0.0) {
  for (const Variable variable : counted_values_.indices())
    cost_ += problem.shape.cost_at(variable, 0.0);
  VariableMatrix explicit_part;
  explicit_part.reserve(problem.column_count(), problem.matrix.nonzero_count());
  for (const Variable column : problem.columns()) {
    for (const Entry<Row>& entry : problem.matrix[column]) {
      if (!problem.is_factored(entry.index)) explicit_part.add(entry.index, entry.value);
    }
    explicit_part.finish_line();
  }
  by_row_ = explicit_part.transposed(problem.row_count);
  limit_multipliers();
  choose_first_steps();
}

void MultiplierAscent::limit_multipliers() {
  const CostShape& shape = problem_.shape;
  for (const Variable variable : problem_.variables()) {
    if (problem_.matrix.length(variable) != 1) continue;
    const Entry<Row> entry = problem_.matrix[variable].front();
    if (problem_.is_factored(entry.index)) continue;
    RowState& state = state_of(entry.index);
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
  for (const Variable column : problem_.columns()) {
    total_cost += std::abs(problem_.shape.slope(column, 0));
  }
  const double mean_cost = total_cost > 0.0 ? total_cost / problem_.column_count() : 1.0;
  for (const Row row : problem_.explicit_rows()) {
    double costs = 0.0;
    double entries = 0.0;
    for (const Entry<Variable>& entry : by_row_[row]) {
      costs += std::abs(problem_.shape.slope(entry.index, 0)) + 0.1 * mean_cost;
      entries += std::abs(entry.value);
    }
    RowState& state = state_of(row);
    state.step = entries > 0.0 ? kFirstStepShare * costs / entries : 0.0;
    state.largest_step = kLargestStepGrowth * state.step;
    set_multiplier(row, 0.0);
  }
}

void MultiplierAscent::start_near(std::span<const double> multipliers) {
  for (const Row row : problem_.explicit_rows()) {
    set_multiplier(row, multipliers[row.value() - problem_.factored_count]);
    state_of(row).step *= kNearStepShare;
  }
}

// An unbounded relaxation ends the ascent, since its violations would mislead.
MultiplierAscent::Result MultiplierAscent::run(std::int32_t most_steps) {
  std::vector<double> bounds;  // The best after each step.
  double weight = 1.0;
  bool is_rising = false;
  for (std::int32_t failures = 0; std::ssize(bounds) < most_steps && !monitor_.must_stop();) {
    const double bound = solve_relaxation();
    if (bounds.empty() || bound > bounds.back()) {
      for (RowState& state : rows_) state.best_multiplier = state.multiplier;
      bounds.push_back(bound);
      failures = 0;
    } else {
      bounds.push_back(bounds.back());
      if (++failures % kFailuresBeforeSlowing == 0) weight *= kSlowing;
    }
    if (bound == -kInfinity) break;
    if (bounds.size() > 2 * kLevelSteps && !has_lately_gained(bounds, kLevelShare)) break;
    is_rising = std::ssize(bounds) == most_steps ||
                (!problem_.has_few_explicit_rows() && bounds.size() == kTrialSteps &&
                 has_lately_gained(bounds, kRisingShare));
    if (is_rising) break;
    const Monitor::Timer timer = monitor_.time(Step::kAscent);
    bool moved = false;
    for (const Row row : problem_.explicit_rows()) moved |= step(row, weight);
    if (!moved) break;
  }
  if (!bounds.empty()) {
    for (const Row row : problem_.explicit_rows())
      set_multiplier(row, state_of(row).best_multiplier);
  }
  const double last = solve_relaxation();
  monitor_.context().detail(fmt::format("{} steps on the multipliers", bounds.size()));
  if (last == -kInfinity) return Result::kUnbounded;
  if (!is_rising) return Result::kLevelled;
  return problem_.has_few_explicit_rows() ? Result::kRising : Result::kAdrift;
}

// Returns the Lagrangian, a lower bound on the cost.
double MultiplierAscent::solve_relaxation() {
  const Monitor::Timer timer = monitor_.time(Step::kRelaxation);
  const CostShape& shape = problem_.shape;
  const bool is_bounded = relaxation_.solve(charges_, values_);
  for (const Variable variable : counted_values_.indices()) {
    const double value = values_[variable];
    if (value == counted_values_[variable]) continue;
    const double old = std::exchange(counted_values_[variable], value);
    cost_ += shape.cost_at(variable, value) - shape.cost_at(variable, old);
    for (const Entry<Row>& entry : problem_.matrix[variable]) {
      if (!problem_.is_factored(entry.index))
        state_of(entry.index).activity += entry.value * (value - old);
    }
  }
  double bound = cost_;
  for (const Row row : problem_.explicit_rows()) {
    RowState& state = state_of(row);
    const double level = shape.minimizer(problem_.logical(row), state.multiplier, state.activity);
    state.violation = level - state.activity;
    bound += shape.cost_at(problem_.logical(row), level) + state.multiplier * state.violation;
  }
  return is_bounded ? bound : -kInfinity;
}

// Returns whether the multiplier has a reason to move.
bool MultiplierAscent::step(Row row, double weight) {
  const CostShape& shape = problem_.shape;
  const Variable logical = problem_.logical(row);
  RowState& state = state_of(row);
  double violation = state.violation;
  if (std::abs(violation) <= kViolationNoise * (1.0 + std::abs(state.activity))) violation = 0.0;
  if (violation * state.mean > 0.0)
    state.step = std::min(state.step * kStepGrowth, state.largest_step);
  if (violation * state.mean < 0.0) state.step *= kStepShrinkage;
  state.mean = kMemory * state.mean + (1.0 - kMemory) * violation;
  state.mean_square = state.mean_square == 0.0
                          ? violation * violation
                          : kMemory * state.mean_square + (1 - kMemory) * violation * violation;
  if (state.mean == 0.0 || state.mean_square == 0.0) return false;

  double wanted =
      state.multiplier + weight * state.step * state.mean / std::sqrt(state.mean_square);
  // The multiplier at which the row is slack is not stepped over.
  const double slack = -shape.slope(logical, shape.piece_with_slope(logical, -state.multiplier));
  if (!shape.is_fixed(logical) && (wanted - slack) * (state.multiplier - slack) < 0.0)
    wanted = slack;
  set_multiplier(row, wanted);
  return true;
}

void MultiplierAscent::set_multiplier(Row row, double wanted) {
  RowState& state = state_of(row);
  wanted = std::max(state.least, std::min(wanted, state.most));
  const double change = wanted - std::exchange(state.multiplier, wanted);
  if (change == 0.0) return;
  for (const Entry<Variable>& entry : by_row_[row]) charges_[entry.index] -= change * entry.value;
}

}  // namespace rowfold
