#include "simplex/relaxed_point.h"

namespace rowfold {

RelaxedPoint::RelaxedPoint(const Problem& problem)
    : problem_(problem),
      values_(problem.variable_count(), 0.0),
      has_moved_(problem.variable_count(), 0),
      activities_(problem.explicit_count(), 0.0) {
  for (const Variable variable : problem.relaxed_variables())
    cost_ += problem.shape.cost_at(variable, 0.0);
}

std::vector<Variable> RelaxedPoint::movers() const {
  std::vector<Variable> movers;
  for (const Variable variable : has_moved_.indices()) {
    if (has_moved_[variable] != 0) movers.push_back(variable);
  }
  return movers;
}

void RelaxedPoint::forget_moves() {
  has_moved_.fill(0);
  mover_count_ = 0;
}

void RelaxedPoint::move(Variable variable, double value) {
  const double old = std::exchange(values_[variable], value);
  mover_count_ += 1 - std::exchange(has_moved_[variable], 1);
  cost_ += problem_.shape.cost_at(variable, value) - problem_.shape.cost_at(variable, old);
  for (const Entry<Row>& entry : problem_.matrix[variable]) {
    if (problem_.is_factored(entry.index)) continue;
    activities_[problem_.explicit_number(entry.index)] += entry.value * (value - old);
  }
}

}  // namespace rowfold
