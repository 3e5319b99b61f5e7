// Translates between the public settings and results and those of the driver.
#include <cmath>

#include "analysis/coefficients.h"
#include "driver/solve.h"
#include "rowfold/problem_state.h"
#include "support/errors.h"

namespace rowfold {
namespace {

FactorizationKind internal_kind(Settings::Factorization factorization) {
  switch (factorization) {
    case Settings::Factorization::kAuto:
      return FactorizationKind::kAuto;
    case Settings::Factorization::kNone:
      return FactorizationKind::kNone;
    case Settings::Factorization::kGub:
      return FactorizationKind::kGub;
    case Settings::Factorization::kNet:
      return FactorizationKind::kNet;
    case Settings::Factorization::kGnet:
      return FactorizationKind::kGnet;
    case Settings::Factorization::kVub:
      return FactorizationKind::kVub;
  }
  throw UsageError("the factorization is not one of Settings::Factorization");
}

Algorithm internal_algorithm(Settings::Algorithm algorithm) {
  switch (algorithm) {
    case Settings::Algorithm::kAuto:
      return Algorithm::kAuto;
    case Settings::Algorithm::kDual:
      return Algorithm::kDual;
    case Settings::Algorithm::kPrimal:
      return Algorithm::kPrimal;
  }
  throw UsageError("the algorithm is not one of Settings::Algorithm");
}

Result::Status public_status(Status status) {
  switch (status) {
    case Status::kOptimal:
      return Result::Status::kOptimal;
    case Status::kWithinGap:
      return Result::Status::kWithinGap;
    case Status::kInfeasible:
      return Result::Status::kInfeasible;
    case Status::kUnbounded:
      return Result::Status::kUnbounded;
    case Status::kTimeLimit:
      return Result::Status::kTimeLimit;
    case Status::kIterationLimit:
      return Result::Status::kIterationLimit;
    case Status::kInterrupted:
      return Result::Status::kInterrupted;
    case Status::kUnverified:
      break;
  }
  return Result::Status::kUnverified;
}

SolveOptions checked_options(const Settings& settings, const Model& model) {
  if (!(settings.time_limit.value_or(0.0) >= 0.0) || settings.iteration_limit.value_or(0) < 0) {
    throw UsageError("a time or iteration limit must be zero or more");
  }
  if (!(settings.gap >= 0.0) || std::isinf(settings.gap)) {
    throw UsageError("the gap must be finite, and zero or more");
  }
  SolveOptions options;
  options.factorization = internal_kind(settings.factorization);
  options.algorithm = internal_algorithm(settings.algorithm);
  options.presolve = settings.presolve;
  options.iteration_limit = settings.iteration_limit.value_or(options.iteration_limit);
  options.gap = settings.gap;
  if (settings.factored_rows.empty()) return options;
  std::vector<Row>& rows = options.factored_rows.emplace();
  for (const int row : settings.factored_rows) {
    if (row < 0 || row >= model.row_count()) {
      throw UsageError("there is no row " + std::to_string(row) + " to factor");
    }
    rows.emplace_back(row);
  }
  return options;
}

void connect(const Settings& settings, Context& context) {
  context.time_limit = settings.time_limit;
  if (settings.on_log) {
    context.log = [&settings](LogLevel, std::string_view line) { settings.on_log(line); };
  }
  if (settings.on_progress) {
    context.on_progress = [&settings, &context](const Progress& progress) {
      return settings.on_progress({progress.iterations, progress.objective, context.seconds()});
    };
  }
}

Result public_result(const Model& model, const SolveResult& solved) {
  const Solution& solution = solved.solution;
  const std::int32_t columns = model.column_count();
  Result result;
  result.status = public_status(solution.status);
  result.objective = solved.verification.objective;
  result.feasible = solved.verification.feasible;
  result.values.assign(solution.values.begin(), solution.values.begin() + columns);
  result.activities.assign(solution.values.begin() + columns, solution.values.end());
  result.reduced_costs.assign(solution.prices.begin(), solution.prices.begin() + columns);
  result.duals.assign(solution.prices.begin() + columns, solution.prices.end());
  result.farkas.assign(solution.farkas.begin(), solution.farkas.end());
  result.ray.assign(solution.ray.begin(), solution.ray.end());
  result.iterations = solved.statistics.iterations;
  result.seconds = solved.statistics.seconds.total;
  return result;
}

}  // namespace

std::string_view v1::to_string(Result::Status status) {
  switch (status) {
    case Result::Status::kOptimal:
      return "optimal";
    case Result::Status::kWithinGap:
      return "within_gap";
    case Result::Status::kInfeasible:
      return "infeasible";
    case Result::Status::kUnbounded:
      return "unbounded";
    case Result::Status::kTimeLimit:
      return "time_limit";
    case Result::Status::kIterationLimit:
      return "iteration_limit";
    case Result::Status::kInterrupted:
      return "interrupted";
    case Result::Status::kUnverified:
      break;
  }
  return "unverified";
}

Result Problem::solve(const Settings& settings) {
  Implementation& state = *implementation_;
  const Model& model = state.model;
  const SolveOptions options = checked_options(settings, model);
  Context context;
  connect(settings, context);
  state.apply_edits();
  warn_about_coefficients(model, context);
  std::optional<Basis> start;
  if (settings.warm_start && state.saved) start = state.saved->extended_to(model);
  const SolveResult solved = rowfold::solve(model, options, context, start ? &*start : nullptr);
  state.saved = {solved.solution.basis(), model.column_count()};
  Result result = public_result(model, solved);
  result.warnings = std::exchange(state.reader_warnings, {});
  for (std::string& warning : context.warnings()) result.warnings.push_back(std::move(warning));
  return result;
}

}  // namespace rowfold
