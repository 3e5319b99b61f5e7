// A column whose value is known moves into the rows' bounds and the objective's constant.
#include "presolve/rules.h"

namespace rowfold::presolve {
namespace {

struct FixedColumn {
  Column column;
  BasisStatus status;
  double value;
  double cost;
  ColumnEntries entries;

  void undo(Point& point) const {
    point.value(column) = value;
    point.price(column) = point.reduced_cost(cost, entries);
    point.status(column) = status;
  }
};

}  // namespace

void fix_column(WorkingModel& problem, Column column, BasisStatus side) {
  const Interval bounds = problem.bounds(column);
  const double value = side == BasisStatus::kLower ? bounds.lower : bounds.upper;
  const ColumnEntries entries = problem.stack().keep(problem.entries(column));
  problem.stack().push(FixedColumn{column, bounds.is_point() ? BasisStatus::kFixed : side, value,
                                   problem.cost(column), entries});
  if (value != 0.0) {
    problem.add_to_constant(problem.cost(column) * value);
    for (const Entry<Row>& entry : entries) problem.shift_bounds(entry.index, -entry.value * value);
  }
  problem.remove(column);
}

}  // namespace rowfold::presolve
