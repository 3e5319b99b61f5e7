#include "simplex/multiplier_ascent.h"

#include <cmath>

#include "support/tune.h"

namespace rowfold {
namespace {

// A step may grow to this multiple of its first size; without a limit an infeasible model overflows.
constexpr double kLargestStepGrowth = 1e3;
// Few multipliers settle in few steps.
constexpr std::int32_t kLeastSteps = 30;
// A smaller relative violation is rounding error.
constexpr double kViolationNoise = 1e-9;

}  // namespace

MultiplierAscent::MultiplierAscent(const Problem& problem, Relaxation& relaxation, Monitor& monitor)
    : problem_(problem),
      relaxation_(relaxation),
      monitor_(monitor),
      rows_(problem.row_count - problem.factored_count),
      charges_(problem.variable_count(), 0.0),
      values_(problem.variable_count(), 0.0),
      counted_values_(problem.column_count(), 0.0) {
  VariableMatrix explicit_part;
  explicit_part.reserve(problem.column_count(), problem.matrix.nonzero_count());
  for (const Variable column : problem.columns()) {
    for (const Entry<Row>& entry : problem.matrix[column]) {
      if (!problem.is_factored(entry.index)) explicit_part.add(entry.index, entry.value);
    }
    explicit_part.finish_line();
  }
  by_row_ = explicit_part.transposed(problem.row_count);
  choose_first_steps();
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
    RowState& state = rows_[row.value() - problem_.factored_count];
    state.step = entries > 0.0 ? tune("AS", 0.05) * costs / entries : 0.0;
    state.largest_step = kLargestStepGrowth * state.step;
    set_multiplier(row, state, 0.0);
  }
}

void MultiplierAscent::run(std::int32_t most_steps) {
  double decay = 1.0;
  for (std::int32_t count = 0; count < most_steps && !monitor_.must_stop(); ++count) {
    solve_relaxation(count > 0);
    const Monitor::Timer timer = monitor_.time(Step::kAscent);
    std::int32_t active = 0;
    for (const Row row : problem_.explicit_rows()) {
      RowState& state = rows_[row.value() - problem_.factored_count];
      step(row, state, decay);
      active += state.mean != 0.0 ? 1 : 0;
    }
    if (active == 0 || count > kLeastSteps + tune("AA", 2) * active) break;
    if (count > tune("AH", 0.5) * most_steps) decay *= std::pow(tune("AE", 0.05), 1.0 / ((1 - tune("AH", 0.5)) * most_steps));
  }
  solve_relaxation(false);
}

void MultiplierAscent::solve_relaxation(bool rough) {
  const Monitor::Timer timer = monitor_.time(Step::kRelaxation);
  relaxation_.solve(charges_, rough, values_);
  for (const Variable column : problem_.columns()) {
    if (values_[column] == counted_values_[column]) continue;
    const double change = values_[column] - std::exchange(counted_values_[column], values_[column]);
    for (const Entry<Row>& entry : problem_.matrix[column]) {
      if (problem_.is_factored(entry.index)) continue;
      rows_[entry.index.value() - problem_.factored_count].activity += entry.value * change;
    }
  }
}

void MultiplierAscent::step(Row row, RowState& state, double weight) {
  const CostShape& shape = problem_.shape;
  const Variable logical = problem_.logical(row);
  double violation = shape.minimizer(logical, state.multiplier, state.activity) - state.activity;
  if (std::abs(violation) <= kViolationNoise * (1.0 + std::abs(state.activity))) violation = 0.0;
  if (violation * state.mean > 0.0) state.step = std::min(state.step * tune("AU", 1.15), state.largest_step);
  if (violation * state.mean < 0.0) state.step *= tune("AD", 0.85);
  const double memory = tune("AM", 0.6);
  state.mean = memory * state.mean + (1.0 - memory) * violation;
  state.mean_square = state.mean_square == 0.0 ? violation * violation
                      : tune("AV", 0.9) * state.mean_square + (1 - tune("AV", 0.9)) * violation * violation;
  if (state.mean == 0.0 || state.mean_square == 0.0) return;

  double wanted = state.multiplier + weight * state.step * state.mean / std::sqrt(state.mean_square);
  // The multiplier at which the row is slack is not stepped over.
  const double slack = -shape.slope(logical, shape.piece_with_slope(logical, -state.multiplier));
  if (!shape.is_fixed(logical) && (wanted - slack) * (state.multiplier - slack) < 0.0) wanted = slack;
  set_multiplier(row, state, wanted);
}

void MultiplierAscent::set_multiplier(Row row, RowState& state, double wanted) {
  const CostShape& shape = problem_.shape;
  const Variable logical = problem_.logical(row);
  if (shape.lower(logical) == -kInfinity) wanted = std::min(wanted, -shape.slope(logical, 0));
  if (shape.upper(logical) == kInfinity) {
    wanted = std::max(wanted, -shape.slope(logical, shape.last_piece(logical)));
  }
  const double change = wanted - std::exchange(state.multiplier, wanted);
  if (change == 0.0) return;
  for (const Entry<Variable>& entry : by_row_[row]) charges_[entry.index] -= change * entry.value;
}

}  // namespace rowfold
