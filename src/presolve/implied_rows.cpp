// An inequality that cannot be violated within the bounds that other rows imply for its columns.
// Those bounds only serve the argument; the model keeps its own.
#include "presolve/rules.h"

namespace rowfold::presolve {
namespace {

struct ImpliedBounds {
  Interval bounds;
  Row lower_witness;
  Row upper_witness;
};

ImpliedBounds implied_bounds_of(WorkingModel& problem, Column column) {
  const Interval own = problem.bounds(column);
  ImpliedBounds implied{own, {}, {}};
  for (const Entry<Row>& entry : problem.entries(column)) {
    const SumRange& range = problem.activity(entry.index).range;
    const Interval target = problem.bounds(entry.index);
    if ((range.least.infinite_terms > 1 || !target.has_upper()) &&
        (range.most.infinite_terms > 1 || !target.has_lower())) {
      continue;
    }
    const Interval room = range.room_for(own.times(entry.value), target).over(entry.value);
    if (room.lower > implied.bounds.lower) {
      implied.bounds.lower = room.lower;
      implied.lower_witness = entry.index;
    }
    if (room.upper < implied.bounds.upper) {
      implied.bounds.upper = room.upper;
      implied.upper_witness = entry.index;
    }
  }
  // Crossed bounds prove nothing that is safe to use.
  return implied.bounds.lower <= implied.bounds.upper ? implied : ImpliedBounds{own, {}, {}};
}

bool is_implied(WorkingModel& problem, Row row, const ColumnVector<ImpliedBounds>& implied) {
  const auto counts = [&](Row witness) {
    return witness.valid() && witness != row && problem.has(witness);
  };
  const Interval target = problem.bounds(row);
  SumRange range;
  for (const Entry<Column>& entry : problem.entries(row)) {
    const auto& [tight, lower_witness, upper_witness] = implied[entry.index];
    const Interval own = problem.bounds(entry.index);
    const Interval bounds{counts(lower_witness) ? tight.lower : own.lower,
                          counts(upper_witness) ? tight.upper : own.upper};
    range.add(bounds.times(entry.value));
    if ((target.has_lower() && range.least.infinite_terms > 0) ||
        (target.has_upper() && range.most.infinite_terms > 0)) {
      return false;
    }
  }
  return range.sides_not_implied(target).is_free();
}

}  // namespace

void remove_implied_rows(WorkingModel& problem) {
  const Model& model = problem.original();
  std::vector<Row> inequalities;
  for (const Row row : model.rows()) {
    if (problem.is_plain(row) && !problem.is_equation(row)) inequalities.push_back(row);
  }
  if (inequalities.empty()) return;
  ColumnVector<ImpliedBounds> implied(model.column_count());
  for (const Column column : model.columns()) {
    if (problem.has(column)) implied[column] = implied_bounds_of(problem, column);
  }
  for (const Row row : inequalities) {
    if (is_implied(problem, row, implied)) problem.remove(row);
  }
}

}  // namespace rowfold::presolve
