// A row that can be met only with every column at one of its bounds.
#include "presolve/rules.h"

namespace rowfold::presolve {
namespace {

struct ForcingRow {
  Row row;
  bool at_lower;
  RowEntries entries;

  // The dual is the smallest that gives every column's price the right sign. The column that
  // decides it becomes basic.
  void undo(Point& point) const {
    double dual = 0.0;
    Column decisive;
    for (const Entry<Column>& entry : entries) {
      if (point.status(entry.index) == BasisStatus::kFixed) continue;
      const double ratio = point.price(entry.index) / entry.value;
      if (at_lower ? ratio > dual : ratio < dual) {
        dual = ratio;
        decisive = entry.index;
      }
    }
    if (!decisive.valid()) return;
    for (const Entry<Column>& entry : entries) point.price(entry.index) -= dual * entry.value;
    point.price(row) = dual;
    point.status(row) = bound_status(at_lower);
    point.price(decisive) = 0.0;
    point.status(decisive) = BasisStatus::kBasic;
  }
};

// `room` is how far the activity can get inside the row's bound.
bool leaves_no_room(Problem& problem, double room, const SumEnd& end) {
  if (room < -violation_of(end.magnitude)) problem.refute();
  return room <= rounding_of(end.magnitude);
}

}  // namespace

bool remove_forcing_row(Problem& problem, Row row, const SumRange& activity) {
  const Interval bounds = problem.bounds(row);
  const Interval range = activity.whole();
  const bool at_lower = leaves_no_room(problem, range.upper - bounds.lower, activity.most);
  const bool at_upper = leaves_no_room(problem, bounds.upper - range.lower, activity.least);
  if (!at_lower && !at_upper) return false;
  for (const Entry<Column>& entry : problem.entries(row)) {
    if (!problem.is_plain(entry.index)) return false;
  }
  const RowEntries entries = problem.stack().keep(problem.entries(row));
  problem.stack().push(ForcingRow{row, at_lower, entries});
  problem.remove(row);
  for (const Entry<Column>& entry : entries) {
    fix_column(problem, entry.index, bound_status(at_lower == (entry.value < 0.0)));
  }
  return true;
}

}  // namespace rowfold::presolve
