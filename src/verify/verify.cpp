#include "verify/verify.h"

#include <fmt/core.h>

#include <cmath>

#include "verify/certificate.h"
#include "verify/certificate_check.h"
#include "verify/optimality.h"
#include "verify/point.h"
#include "verify/tolerances.h"

namespace rowfold {
namespace {

template <typename I>
I first_not_finite(const IndexedVector<I, double>& numbers, IndexRange<I> range) {
  for (const I index : range) {
    if (!std::isfinite(numbers[index])) return index;
  }
  return {};
}

/// Says what keeps `numbers` from being checked at all; empty if nothing does.
template <typename I>
std::string defect_of(const Model& model, const IndexedVector<I, double>& numbers,
                      std::int32_t size, IndexRange<I> used, std::string_view what) {
  if (numbers.size() != size) return fmt::format("the solution lacks a {} for the model", what);
  const I bad = first_not_finite(numbers, used);
  if (!bad.valid()) return {};
  return fmt::format("the {} of {} is {}", what, model.name_of(bad), numbers[bad]);
}

/// Fills in what follows from the point alone. Gives nothing if there is no usable point.
std::optional<Point> verify_point(const Model& model, const Solution& solution,
                                  Verification& result) {
  result.failure = defect_of(model, solution.values, model.variable_count(),
                             IndexRange<Variable>(model.column_count()), "value");
  if (!result.failure.empty()) return std::nullopt;
  Point point = evaluate_point(model, solution.values);
  const double objective = objective_at(model, point);
  if (!std::isfinite(objective) || first_not_finite(point.magnitudes, model.variables()).valid()) {
    result.failure = "the values are so large that their sums overflow";
    return std::nullopt;
  }
  FeasibilityCheck check = check_feasibility(model, point);
  const Variable crossed = first_crossed_variable(model);
  if (check.failure.empty() && crossed.valid()) {
    check.failure = describe(model, crossed) + " has crossed bounds";
  }
  result.objective = objective;
  result.residuals.primal = check.residual;
  result.feasible = check.failure.empty();
  result.failure = std::move(check.failure);
  return point;
}

/// Fills in the dual residual and the gap, and says why they do not prove the status.
std::string verify_prices(const Model& model, const Solution& solution, const Point& point,
                          double allowed_gap, Verification& result) {
  const IndexRange<Variable> logicals(model.variable(Row(0)), Variable(model.variable_count()));
  std::string defect = defect_of(model, solution.prices, model.variable_count(), logicals, "dual");
  if (!defect.empty()) return defect;
  const OptimalityCheck check = check_optimality(model, point, solution.prices);
  const double scale = 1.0 + std::abs(result.objective.value_or(0.0));
  result.residuals.dual = check.dual_residual;
  result.residuals.gap = check.gap / scale;
  const bool claims_optimum = solution.status != Status::kWithinGap;
  if (claims_optimum && check.dual_residual > tolerance::kResidual) {
    return fmt::format("the price of {} is wrong for its position, by {:.3g} relative",
                       describe(model, check.worst_price), check.dual_residual);
  }
  if (check.unlimited.valid()) {
    return fmt::format("the price of {} promises a gain without limit",
                       describe(model, check.unlimited));
  }
  if (check.gap <= (claims_optimum ? 0.0 : allowed_gap) + tolerance::kGap * scale) return {};
  return fmt::format("the objective may be off by {:.3g}, most of all through {}", check.gap,
                     check.worst_term.valid() ? describe(model, check.worst_term) : "the gap");
}

Verification verify_infeasible(const Model& model, const Solution& solution) {
  Verification result;
  if (first_crossed_variable(model).valid()) return result;
  result.failure =
      defect_of(model, solution.farkas, model.row_count(), model.rows(), "Farkas multiplier");
  if (result.failure.empty()) result.failure = farkas_failure(model, solution.farkas);
  return result;
}

Verification verify_unbounded(const Model& model, const Solution& solution) {
  Verification result;
  verify_point(model, solution, result);
  result.objective.reset();
  if (!result.feasible) return result;
  result.failure =
      defect_of(model, solution.ray, model.column_count(), model.columns(), "ray entry");
  if (result.failure.empty()) result.failure = ray_failure(model, solution.ray);
  return result;
}

Verification verify_point_and_prices(const Model& model, const Solution& solution,
                                     double allowed_gap) {
  Verification result;
  if (const std::optional<Point> point = verify_point(model, solution, result)) {
    std::string failure = verify_prices(model, solution, *point, allowed_gap, result);
    if (result.failure.empty()) result.failure = std::move(failure);
  }
  return result;
}

}  // namespace

Verification verify(const Model& model, const Solution& solution, double allowed_gap) {
  Verification result;
  switch (solution.status) {
    case Status::kInfeasible:
      result = verify_infeasible(model, solution);
      break;
    case Status::kUnbounded:
      result = verify_unbounded(model, solution);
      break;
    case Status::kOptimal:
    case Status::kWithinGap:
      result = verify_point_and_prices(model, solution, allowed_gap);
      break;
    case Status::kUnverified:
      result = verify_point_and_prices(model, solution, allowed_gap);
      if (result.failure.empty()) result.failure = "the solution is marked as unverified";
      break;
    case Status::kTimeLimit:
    case Status::kIterationLimit:
    case Status::kInterrupted:
      result = verify_point_and_prices(model, solution, allowed_gap);
      result.failure.clear();
      break;
  }
  result.proven = result.failure.empty();
  return result;
}

}  // namespace rowfold
