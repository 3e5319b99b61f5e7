#include "simplex/lagrangian.h"

#include <cmath>

namespace rowfold {
namespace {

// A smaller relative violation is rounding error.
constexpr double kViolationNoise = 1e-9;

}  // namespace

Lagrangian::Lagrangian(const Problem& problem, std::unique_ptr<Relaxation> relaxation,
                       Monitor& monitor)
    : problem_(problem),
      relaxation_(std::move(relaxation)),
      monitor_(monitor),
      multipliers_(problem.explicit_count(), 0.0),
      charges_(problem.variable_count(), 0.0),
      point_(problem),
      violations_(problem.explicit_count(), 0.0) {
  VariableMatrix explicit_part;
  explicit_part.reserve(problem.column_count(), problem.matrix.nonzero_count());
  for (const Variable column : problem.columns()) {
    for (const Entry<Row>& entry : problem.matrix[column]) {
      if (!problem.is_factored(entry.index)) explicit_part.add(entry.index, entry.value);
    }
    explicit_part.finish_line();
  }
  by_row_ = explicit_part.transposed(problem.row_count);
}

double Lagrangian::solve(std::span<const double> multipliers) {
  const Monitor::Timer timer = monitor_.time(Step::kRelaxation);
  for (const Row row : problem_.explicit_rows()) {
    const std::size_t number = problem_.explicit_number(row);
    const double change =
        multipliers[number] - std::exchange(multipliers_[number], multipliers[number]);
    if (change == 0.0) continue;
    for (const Entry<Variable>& entry : by_row_[row]) charges_[entry.index] -= change * entry.value;
  }
  const bool is_bounded = relaxation_->solve(charges_, point_);

  double bound = point_.cost() + problem_.omitted_cost;
  for (const Row row : problem_.explicit_rows()) {
    const std::size_t number = problem_.explicit_number(row);
    const Variable logical = problem_.logical(row);
    const double activity = point_.activity(row);
    const double level = problem_.shape.minimizer(logical, multipliers[number], activity);
    const double violation = level - activity;
    bound += problem_.shape.cost_at(logical, level) + multipliers[number] * violation;
    const bool is_noise = std::abs(violation) <= kViolationNoise * (1.0 + std::abs(activity));
    violations_[number] = is_noise ? 0.0 : violation;
  }
  return is_bounded ? bound : -kInfinity;
}

}  // namespace rowfold
