#include "presolve/binding_row.h"

namespace rowfold::presolve {
namespace {

struct BindingRow {
  Row row;
  BasisStatus side;

  void undo(Point& point) const {
    if (point.status(row) != BasisStatus::kBasic) point.status(row) = side;
  }
};

}  // namespace

std::optional<BasisStatus> binding_side(const WorkingModel& problem, Row row, Interval duals) {
  if (duals.lower >= 0.0 && problem.bounds(row).has_lower()) return BasisStatus::kLower;
  if (duals.upper <= 0.0 && problem.bounds(row).has_upper()) return BasisStatus::kUpper;
  return std::nullopt;
}

void make_equation(WorkingModel& problem, Row row, BasisStatus side) {
  const Interval bounds = problem.bounds(row);
  const double value = side == BasisStatus::kLower ? bounds.lower : bounds.upper;
  problem.stack().push(BindingRow{row, side});
  problem.set_bounds(row, {value, value});
}

}  // namespace rowfold::presolve
