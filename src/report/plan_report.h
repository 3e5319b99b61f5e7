// The plan of a stochastic program, as text and as JSON.
#pragma once

#include "report/report.h"
#include "stochastic/plan.h"

namespace rowfold {

/// The text cuts long tables short; the JSON, under the key "stochastic", is complete.
Supplement plan_supplement(const StochasticLayout& layout, const StochasticPlan& plan);

}  // namespace rowfold
