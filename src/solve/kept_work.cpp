#include "solve/kept_work.h"

#include "solve/tuning.h"
#include "solve/work_estimates.h"

namespace rowfold {

std::optional<double> KeptReduction::budget_for(const Model& whole) const {
  const double budget = std::max(kPresolvePasses * work_of_pass(whole), kLeastHeadStart);
  if (drift_ > budget) return std::nullopt;
  // Where even the cheaper pivots lose against a cold solve, the dear ones are not tried.
  return record.is_losing(model_) ? 0.0 : budget;
}

void KeptReduction::keep(const Presolve& presolve, const Model& reduced, const Solution& solution) {
  const bool is_worth_it =
      solution.has_basis && reduced.row_count() > 0 &&
      work_of_pass(reduced) <= kKeptReductionShare * work_of_pass(presolve.original());
  drift_ = is_worth_it ? 0.0 : kInfinity;
  if (!is_worth_it) return;
  original_rows_ = presolve.original_rows();
  original_columns_ = presolve.original_columns();
  basis_ = solution.basis();
}

Basis KeptReduction::follow(const Presolve& presolve, const Model& reduced,
                            const Basis& whole_start) {
  if (reduced.row_count() != model_.row_count() || reduced.matrix != model_.matrix)
    simplex.forget();
  model_ = reduced;

  const Model& whole = presolve.original();
  Basis known = whole_start;
  known.values.resize(whole.variable_count(), 0.0);
  const auto for_each_pair = [&](const auto& columns, const auto& rows, const auto& visit) {
    Variable own(0);
    for (const Column column : columns)
      visit(std::exchange(own, own.next()), whole.variable(column));
    for (const Row row : rows) visit(std::exchange(own, own.next()), whole.variable(row));
  };
  for_each_pair(original_columns_, original_rows_, [&](Variable old, Variable original) {
    known.statuses[original] = basis_.statuses[old];
    known.values[original] = basis_.values[old];
  });
  Basis start;
  for_each_pair(presolve.original_columns(), presolve.original_rows(),
                [&](Variable /*own*/, Variable original) {
                  start.statuses.push_back(known.statuses[original]);
                  start.values.push_back(known.values[original]);
                });
  return start;
}

std::int32_t KeptWork::take_costs(const Model& model) {
  const bool is_first = costs.empty();
  costs.resize(model.column_count(), 0.0F);
  std::int32_t count = 0;
  for (const Column column : model.columns()) {
    const auto cost = static_cast<float>(model.sense_sign() * model.cost[column]);
    count += std::exchange(costs[column], cost) != cost ? 1 : 0;
  }
  return is_first ? 0 : count;
}

void KeptWork::forget_factors() {
  simplex.forget();
  reduction.simplex.forget();
  reduction.note_drift(kInfinity);
}

}  // namespace rowfold
