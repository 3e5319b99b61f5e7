// A column without cost that can move for ever in a direction that helps all its rows.
#include <vector>

#include "presolve/rules.h"

namespace rowfold::presolve {
namespace {

struct AbsorbedRow {
  Row row;
  double coefficient;
  double bound;
  RowEntries others;
};

struct AbsorbingColumn {
  Column column;
  double direction;
  double start;  ///< The bound that the column moves away from; it may be infinite.
  std::span<const AbsorbedRow> rows;

  // The column moves just far enough, and takes the place of the last row that it satisfies.
  void undo(Point& point) const {
    double value = start;
    const AbsorbedRow* last = nullptr;
    for (const AbsorbedRow& row : rows) {
      const double needed = (row.bound - point.activity(row.others)) / row.coefficient;
      if (direction * needed > direction * value) {
        value = needed;
        last = &row;
      }
    }
    point.value(column) = std::isinf(value) ? 0.0 : value;
    point.price(column) = 0.0;
    if (last == nullptr) {
      point.status(column) = std::isinf(value) ? BasisStatus::kFree : bound_status(direction > 0.0);
    } else {
      point.status(column) = BasisStatus::kBasic;
      point.status(last->row) = bound_status(direction * last->coefficient > 0.0);
    }
  }
};

}  // namespace

void remove_absorbing_column(WorkingModel& problem, Column column, double direction) {
  std::vector<AbsorbedRow> rows;
  for (const Entry<Row>& entry : problem.entries(column)) {
    const Interval bounds = problem.bounds(entry.index);
    const double bound = direction * entry.value > 0.0 ? bounds.lower : bounds.upper;
    rows.push_back({entry.index, entry.value, bound, {}});
  }
  problem.remove(column);
  for (AbsorbedRow& row : rows) {
    row.others = problem.stack().keep(problem.entries(row.row));
    problem.remove(row.row);
  }
  const Interval bounds = problem.bounds(column);
  problem.stack().push(AbsorbingColumn{column, direction,
                                       direction > 0.0 ? bounds.lower : bounds.upper,
                                       problem.stack().keep<AbsorbedRow>(rows)});
}

}  // namespace rowfold::presolve
