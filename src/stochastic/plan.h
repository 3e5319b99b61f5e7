// What the solution of a stochastic program means.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/options.h"
#include "model/solution.h"
#include "stochastic/smps.h"

namespace rowfold {

struct Decision {
  std::string name;
  double value = 0.0;
};

/// How the first-stage activity `supply` of a random row meets its right-hand side h.
struct RowRisk {
  std::string name;
  double supply = 0.0;
  double mean_demand = 0.0;           ///< E[h]
  double expected_shortage = 0.0;     ///< E[max(h - supply, 0)]
  double expected_surplus = 0.0;      ///< E[max(supply - h, 0)]
  double shortage_probability = 0.0;  ///< P[h > supply]
};

/// The plan that is best for mean demand, judged under the true distribution.
struct MeanValueComparison {
  double ev = 0.0;   ///< The optimum of the mean-value problem.
  double eev = 0.0;  ///< That plan's expected cost; infinite if some outcome leaves it no recourse.
  double vss = 0.0;  ///< What the stochastic plan gains over it.
};

struct StochasticPlan {
  double expected_cost = 0.0;
  /// With the objective's constant.
  double first_stage_cost = 0.0;
  std::vector<Decision> decisions;
  /// Only under simple recourse.
  std::vector<RowRisk> rows;
  /// Only under simple recourse, and if the mean-value problem reached its optimum.
  std::optional<MeanValueComparison> mean_value;
};

/// Needs a solution that is kOptimal or kWithinGap. Under simple recourse it also solves the
/// mean-value problem, starting from the solution's basis.
StochasticPlan describe_plan(const Model& model, const StochasticLayout& layout,
                             const Solution& solution, const SolveOptions& options,
                             Context& context);

}  // namespace rowfold
