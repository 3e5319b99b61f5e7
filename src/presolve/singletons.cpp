#include "presolve/singletons.h"

namespace rowfold::presolve {

Singletons::Singletons(WorkingModel& problem)
    : problem_(problem), first_(problem.original().row_count()) {
  for (const Column column : problem.original().columns()) {
    if (problem.length(column) != 1 || !problem.is_plain(column)) continue;
    const Row row = problem.entries(column).front().index;
    if (problem.bounds(column).is_point() || !problem.is_plain(row)) continue;
    if (next_.empty()) next_.resize(problem.original().column_count());
    next_[column] = std::exchange(first_[row], column);
  }
}

std::optional<double> Singletons::common_slope(Row row) const {
  std::optional<double> common;
  if (!problem_.bounds(row).is_point()) common = 0.0;
  for (Column column = first_[row]; column.valid(); column = next_[column]) {
    const double slope = problem_.cost(column) / -problem_.entries(column).front().value;
    if (slope != common.value_or(slope)) return std::nullopt;
    common = slope;
  }
  return common;
}

double Singletons::terms_of(Row row, std::vector<Summand>& terms) const {
  const Model& model = problem_.original();
  terms.clear();
  for (Column column = first_[row]; column.valid(); column = next_[column]) {
    Summand& term = terms.emplace_back();
    term.variable = model.variable(column);
    term.scale = -problem_.entries(column).front().value;
    term.slope = problem_.cost(column) / term.scale;
    term.bounds = problem_.bounds(column);
  }
  if (problem_.bounds(row).is_point()) return problem_.bounds(row).lower;
  terms.push_back({model.variable(row), 1.0, 0.0, problem_.bounds(row)});
  return 0.0;
}

void remove_terms(WorkingModel& problem, const TermSum& sum) {
  const Model& model = problem.original();
  for (const Summand& term : sum.terms) {
    if (!model.is_logical(term.variable)) problem.remove(model.column_of(term.variable));
  }
}

}  // namespace rowfold::presolve
