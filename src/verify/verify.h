// Checks an answer against the original model, trusting nothing that the solver derived.
#pragma once

#include <optional>
#include <string>

#include "model/model.h"
#include "model/solution.h"

namespace rowfold {

/// The largest relative violation of each optimality condition.
struct Residuals {
  double primal = 0.0;
  double dual = 0.0;
  double gap = 0.0;
};

struct Verification {
  /// The solution proves its status. For a run that was stopped, nothing is claimed and it holds.
  bool proven = false;
  /// The point satisfies all rows and bounds.
  bool feasible = false;
  /// At the point; absent for infeasible and unbounded models and where there is no point.
  std::optional<double> objective;
  Residuals residuals;
  /// What failed, naming the worst row or column; empty if `proven`.
  std::string failure;
};

/// Uses the column values, the row duals and the certificate; all else is recomputed with
/// compensated sums. `allowed_gap` is the absolute bound that kWithinGap claims.
Verification verify(const Model& model, const Solution& solution, double allowed_gap = 0.0);

}  // namespace rowfold
