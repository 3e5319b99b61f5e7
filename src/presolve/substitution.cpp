#include "presolve/substitution.h"

namespace rowfold::presolve {
namespace {

// The usual threshold of sparse elimination, which the pivot must pass in its row or its column.
constexpr double kPivotThreshold = 1e-2;
// Undoing divides the row's rounding errors by the pivot, so this must hold in the row anyway.
constexpr double kLeastPivotInRow = 1e-3;

struct Substitution {
  Row row;
  Column column;
  double pivot;
  double right_side;
  double cost;
  RowEntries other_columns;
  ColumnEntries other_rows;

  void undo(Point& point) const {
    point.value(column) = (right_side - point.activity(other_columns)) / pivot;
    point.price(column) = 0.0;
    point.status(column) = BasisStatus::kBasic;
    point.price(row) = point.reduced_cost(cost, other_rows) / pivot;
    point.status(row) = BasisStatus::kFixed;
  }
};

// Adding one node of a network to its neighbour contracts their arc, and a doubleton makes no row
// longer.
bool keeps_kind(const WorkingModel& problem, Row row, double pivot, const Entry<Row>& target) {
  switch (problem.kept_kind()) {
    case FactorizationKind::kNet:
      return problem.is_kept(row) && std::abs(target.value) == std::abs(pivot);
    case FactorizationKind::kGnet:
      return problem.is_kept(row);
    case FactorizationKind::kVub:
      return problem.length(row) == 2;
    default:
      return false;
  }
}

}  // namespace

bool may_substitute(WorkingModel& problem, Row row, Column column, double pivot,
                    double largest_in_row) {
  const double size = std::abs(pivot);
  if (size < kLeastPivotInRow * largest_in_row) return false;
  const bool large_in_row = size >= kPivotThreshold * largest_in_row;
  for (const Entry<Row>& entry : problem.entries(column)) {
    if (entry.index == row) continue;
    if (!large_in_row && size < kPivotThreshold * std::abs(entry.value)) return false;
    if (problem.is_kept(entry.index) && !keeps_kind(problem, row, pivot, entry)) return false;
  }
  return true;
}

void substitute(WorkingModel& problem, Row row, Column column) {
  const double pivot = problem.coefficient(row, column);
  const double right_side = problem.bounds(row).lower;
  const double cost = problem.cost(column);
  const ColumnEntries other_rows = problem.stack().keep_without(problem.entries(column), row);
  const RowEntries other_columns = problem.stack().keep_without(problem.entries(row), column);
  problem.stack().push(
      Substitution{row, column, pivot, right_side, cost, other_columns, other_rows});
  problem.remove(column);
  problem.remove(row);

  for (const Entry<Row>& target : other_rows) {
    const double multiplier = -target.value / pivot;
    problem.shift_bounds(target.index, multiplier * right_side);
    for (const Entry<Column>& entry : other_columns) {
      problem.add_to_coefficient(target.index, entry.index, multiplier * entry.value);
    }
  }
  if (cost == 0.0) return;
  const double dual = cost / pivot;
  problem.add_to_constant(dual * right_side);
  for (const Entry<Column>& entry : other_columns) {
    problem.add_to_cost(entry.index, -dual * entry.value);
  }
}

}  // namespace rowfold::presolve
