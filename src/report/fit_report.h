// The coefficients and residuals of a regression.
#pragma once

#include <string>

#include "regression/fit.h"
#include "report/report.h"

namespace rowfold {

/// The coefficients by name, with the JSON under the key "fit", and the values for a plot.
Supplement fit_supplement(const FitProblem& problem, const Solution& solution);

/// Writes a CSV file with each observation's line, response, fitted value and residual.
void write_residuals(const std::string& path, const FitProblem& problem, const Solution& solution);

}  // namespace rowfold
