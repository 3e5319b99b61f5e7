#include "solve/barrier_proofs.h"

#include "solve/barrier_run.h"
#include "solve/proof_models.h"
#include "verify/verify.h"

namespace rowfold {
namespace {

/// The elastic model's kinks are the rows' bounds.
void restore_row_statuses(const Model& model, Solution& solution) {
  for (const Row row : model.rows()) {
    const Variable logical = model.variable(row);
    if (solution.statuses[logical] != BasisStatus::kBreakpoint) continue;
    const double above = solution.values[logical] - model.row_lower[row];
    const double below = model.row_upper[row] - solution.values[logical];
    solution.statuses[logical] = model.row_lower[row] == model.row_upper[row] ? BasisStatus::kFixed
                                 : above <= below                             ? BasisStatus::kLower
                                                                              : BasisStatus::kUpper;
  }
}

}  // namespace

ColumnVector<double> find_ray(const Model& model, const SolveOptions& options, Monitor& monitor) {
  monitor.context().info("the barrier looks for a ray");
  const std::optional<Solution> steepest = solve_aside(recession_model(model), options, monitor);
  ColumnVector<double> ray;
  if (!steepest) return ray;
  for (const Column column : model.columns())
    ray.push_back(steepest->values[model.variable(column)]);
  return ray;
}

std::optional<Solution> prove_infeasible(const Model& model, const SolveOptions& options,
                                         Monitor& monitor) {
  monitor.context().info("the barrier minimises the rows' violations");
  std::optional<Solution> found = solve_aside(elastic_model(model), options, monitor);
  if (!found || verify(model, *found, {}, options.tolerances).feasible) return std::nullopt;
  restore_row_statuses(model, *found);
  for (const Row row : model.rows()) found->farkas.push_back(found->prices[model.variable(row)]);
  found->status = Status::kInfeasible;
  return verify(model, *found, {}, options.tolerances).proven ? found : std::nullopt;
}

std::optional<Solution> prove_unbounded(const Model& model, const SolveOptions& options,
                                        Monitor& monitor) {
  monitor.context().info("the barrier looks for a feasible point");
  std::optional<Solution> found = solve_aside(anchored_model(model), options, monitor);
  if (!found) return found;
  found = with_ray(std::move(*found), find_ray(model, options, monitor));
  return verify(model, *found, {}, options.tolerances).proven ? found : std::nullopt;
}

}  // namespace rowfold
