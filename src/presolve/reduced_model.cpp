#include "presolve/reduced_model.h"

#include <vector>

#include "presolve/column_order.h"

namespace rowfold::presolve {
namespace {

// Gives `index` the cost sign * function(v - shift).
template <typename I>
void set_moved(PiecewiseCosts<I>& costs, I index, const PiecewiseFunction& function, double sign,
               double shift) {
  std::vector<double> breakpoints;
  std::vector<double> slopes{sign * function.slopes[0]};
  for (std::size_t k = 0; k < function.breakpoints.size(); ++k) {
    const double moved = function.breakpoints[k] + shift;
    // Rounding may join two breakpoints, and the piece between them goes.
    if (breakpoints.empty() || moved > breakpoints.back()) {
      breakpoints.push_back(moved);
      slopes.emplace_back();
    }
    slopes.back() = sign * function.slopes[k + 1];
  }
  costs.set(index, {breakpoints, slopes, sign * function.first_value});
}

RowVector<Row> pack_rows(const WorkingModel& problem, const PiecewiseCosts<Row>& folded,
                         ReducedModel& reduced) {
  const Model& original = problem.original();
  Model& model = reduced.model;
  model.row_lower.reserve(problem.row_count());
  model.row_upper.reserve(problem.row_count());
  reduced.original_rows.reserve(problem.row_count());
  RowVector<Row> new_rows(original.row_count());
  for (const Row row : original.rows()) {
    if (!problem.has(row)) continue;
    new_rows[row] = model.add_row(problem.bounds(row).lower, problem.bounds(row).upper);
    reduced.original_rows.push_back(row);
    if (folded.has(row)) {
      model.row_pieces.set(new_rows[row], folded[row]);
    } else if (original.row_pieces.has(row)) {
      set_moved(model.row_pieces, new_rows[row], original.row_pieces[row], original.sense_sign(),
                problem.shift(row));
    }
  }
  return new_rows;
}

void pack_columns(WorkingModel& problem, const RowVector<Row>& new_rows, ReducedModel& reduced) {
  const Model& original = problem.original();
  Model& model = reduced.model;
  model.matrix.reserve(problem.column_count(), problem.nonzero_count());
  model.cost.reserve(problem.column_count());
  model.column_lower.reserve(problem.column_count());
  model.column_upper.reserve(problem.column_count());
  reduced.original_columns.reserve(problem.column_count());
  for (const Column column : order_columns(problem)) {
    for (const Entry<Row>& entry : problem.entries(column)) {
      model.matrix.add(new_rows[entry.index], entry.value);
    }
    const Column packed = model.matrix.finish_line();
    model.cost.push_back(problem.cost(column));
    model.column_lower.push_back(problem.bounds(column).lower);
    model.column_upper.push_back(problem.bounds(column).upper);
    reduced.original_columns.push_back(column);
    if (original.column_pieces.has(column)) {
      set_moved(model.column_pieces, packed, original.column_pieces[column], original.sense_sign(),
                0.0);
    }
  }
}

}  // namespace

ReducedModel pack(WorkingModel& problem, const PiecewiseCosts<Row>& folded) {
  ReducedModel reduced;
  reduced.model.objective_constant = problem.constant();
  pack_columns(problem, pack_rows(problem, folded, reduced), reduced);
  return reduced;
}

}  // namespace rowfold::presolve
