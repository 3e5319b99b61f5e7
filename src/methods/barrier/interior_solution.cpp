#include "methods/barrier/interior_solution.h"

namespace rowfold {
namespace {

void place_segments(const StandardForm& form, const Iterate& point,
                    const SideVector<Flag>& is_active, InteriorSolution& solution) {
  SegmentVector<Side> nearest(form.segment_count());
  for (const Side side : form.sides()) {
    if (is_active[side] == 0 || form.ratio(side) != 0.0) continue;
    Side& chosen = nearest[form.side_segments[side]];
    if (!chosen.valid() || point.slacks[side] < point.slacks[chosen]) chosen = side;
  }
  for (const Segment segment : form.segments()) {
    const Variable owner = form.owners[segment];
    const Side side = nearest[segment];
    const double value = std::clamp(point.xy[segment], form.lower[segment], form.upper[segment]);
    solution.values[owner] += value;
    solution.rounded_values[owner] += side.valid() ? form.side_bounds[side] : value;
    if (!side.valid()) solution.is_inside[owner] = 1;
  }
}

void place_vub_rows(const ScaledLp& lp, const StandardForm& form, const Iterate& point,
                    const SideVector<Flag>& is_active, InteriorSolution& solution) {
  Side side = form.first_child_side;
  for (const auto& [row, child, parent] : form.variable_bounds) {
    const Variable logical = lp.logical(row);
    const double activity =
        child.value * solution.values[child.index] + parent.value * solution.values[parent.index];
    solution.values[logical] = solution.rounded_values[logical] =
        std::clamp(activity, lp.shape.lower(logical), lp.shape.upper(logical));
    solution.is_inside[logical] = 1;
    while (form.ratio(side) == 0.0) side = side.next();
    double least_slack = kInfinity;
    for (const double end : {lp.shape.lower(logical), lp.shape.upper(logical)}) {
      if (std::isinf(end)) continue;
      solution.duals[row] += point.duals[side] * form.side_factors[side] / child.value;
      if (is_active[side] != 0 && point.slacks[side] < least_slack) {
        least_slack = point.slacks[side];
        solution.rounded_values[logical] = end;
        solution.is_inside[logical] = 0;
      }
      side = side.next();
    }
  }
}

}  // namespace

InteriorSolution solution_at(const ScaledLp& lp, const StandardForm& form, const Iterate& point,
                             const SideVector<Flag>& is_active) {
  InteriorSolution solution{form.fixed_values, RowVector<double>(lp.row_count, 0.0),
                            form.fixed_values, VariableVector<Flag>(lp.variable_count(), 0)};
  place_segments(form, point, is_active, solution);
  place_vub_rows(lp, form, point, is_active, solution);
  for (const Row row : form.rows()) solution.duals[form.original_rows[row]] = point.xy[row];
  for (const auto& [row, reference, multiple] : form.differences) {
    solution.duals[form.original_rows[reference]] -= multiple * point.xy[row];
  }
  return solution;
}

}  // namespace rowfold
