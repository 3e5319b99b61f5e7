// Translates between the public settings and results and those of the driver.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "analysis/coefficients.h"
#include "io/read_model.h"
#include "model/words.h"
#include "rowfold/problem_state.h"
#include "runtime/errors.h"
#include "solve/solve.h"

namespace rowfold {
namespace {

// The internal values, in the order of the public enumerations.
constexpr std::array kFactorizations{FactorizationKind::kAuto, FactorizationKind::kNone,
                                     FactorizationKind::kGub,  FactorizationKind::kNet,
                                     FactorizationKind::kGnet, FactorizationKind::kVub,
                                     FactorizationKind::kMixed};
constexpr std::array kAlgorithms{Algorithm::kAuto, Algorithm::kDual, Algorithm::kPrimal};
constexpr std::array kStatuses{Status::kOptimal,     Status::kWithinGap, Status::kInfeasible,
                               Status::kUnbounded,   Status::kTimeLimit, Status::kIterationLimit,
                               Status::kInterrupted, Status::kUnverified};

template <typename Table, typename Public>
auto internal_value(const Table& table, Public value, const std::string& what) {
  const auto index = static_cast<std::size_t>(value);
  if (index >= table.size()) throw UsageError("there is no such " + what);
  return table[index];
}

void set_options(SolveRequest& request,
                 std::span<const std::pair<std::string, std::string>> given) {
  if (given.empty()) return;
  OptionList table;
  request.declare(table);
  for (const auto& [name, value] : given) {
    const Option& option = table.named(name);
    try {
      option.set(value);
    } catch (const UsageError& error) {
      throw UsageError(fmt::format("{}: {}", name, error.what()));
    }
  }
}

SolveRequest checked_request(const Settings& settings) {
  if (!(settings.time_limit.value_or(0.0) >= 0.0) || settings.iteration_limit.value_or(0) < 0) {
    throw UsageError("a time or iteration limit must be zero or more");
  }
  if (!(settings.gap >= 0.0) || std::isinf(settings.gap)) {
    throw UsageError("the gap must be finite, and zero or more");
  }
  SolveRequest request;
  SolveOptions& options = request.options;
  options.factorization = internal_value(kFactorizations, settings.factorization, "factorization");
  options.algorithm = internal_value(kAlgorithms, settings.algorithm, "algorithm");
  options.presolve = settings.presolve;
  options.iteration_limit = settings.iteration_limit.value_or(options.iteration_limit);
  options.gap = settings.gap;
  request.time_limit = settings.time_limit;
  set_options(request, settings.options);
  return request;
}

void add_factored_rows(const Settings& settings, const Model& model, SolveOptions& options) {
  if (settings.factored_rows.empty()) return;
  std::vector<Row>& rows = options.factored_rows.emplace();
  for (const int row : settings.factored_rows) {
    if (row < 0 || row >= model.row_count()) {
      throw UsageError("there is no row " + std::to_string(row) + " to factor");
    }
    rows.emplace_back(row);
  }
}

MethodChoices choices_of(const Settings& settings) {
  MethodChoices choices{settings.factorization, settings.algorithm, settings.factored_rows,
                        settings.options};
  std::erase_if(choices.options,
                [](const auto& option) { return option.first.ends_with("limit"); });
  return choices;
}

/// The model with all digits of its file, which ordinary reading has not kept.
std::optional<Model> read_exactly(const EditableModel& state, Context& context) {
  if (state.source.empty()) return std::nullopt;
  Context silent;
  try {
    if (std::filesystem::is_regular_file(state.source) &&
        read_model(state.source, {}, silent) == state.model) {
      ReadOptions options;
      options.exact = true;
      return read_model(state.source, options, silent);
    }
  } catch (const FileError& error) {
    throw UsageError(error.what());
  }
  context.warn(
      "exact numbers",
      state.source + " is gone or has changed, so each number stands for its shortest decimal");
  return std::nullopt;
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
  result.barrier_iterations = solved.statistics.barrier_iterations;
  result.bound = solved.verification.bound;
  result.method = solved.statistics.method;
  return result;
}

}  // namespace

Result::Status public_status(Status status) {
  return static_cast<Result::Status>(std::find(kStatuses.begin(), kStatuses.end(), status) -
                                     kStatuses.begin());
}

std::string_view v1::to_string(Result::Status status) {
  return word_for(internal_value(kStatuses, status, "status"));
}

std::string_view v1::version() { return ROWFOLD_VERSION; }

std::vector<OptionDescription> v1::solve_options() {
  SolveRequest unused;
  OptionList table;
  unused.declare(table);
  std::vector<OptionDescription> descriptions;
  for (const Option& option : table.all()) {
    descriptions.push_back({option.name.substr(2), option.help, option.choices});
  }
  return descriptions;
}

Settings& Settings::set(std::string_view name, std::string_view value) {
  const std::pair<std::string, std::string> option(name, value);
  SolveRequest trial;
  set_options(trial, {&option, 1});
  options.push_back(option);
  return *this;
}

Settings& Settings::set(std::string_view name, double value) {
  return set(name, fmt::format("{}", value));
}

SolveRequest connect(const Settings& settings, Context& context) {
  SolveRequest request = checked_request(settings);
  context.time_limit = request.time_limit;
  context.interrupt = settings.interrupt;
  context.verbose = settings.verbose;
  if (settings.on_log) {
    context.log = [&settings](LogLevel, std::string_view line) { settings.on_log(line); };
  }
  if (settings.on_progress) {
    context.on_progress = [&settings, &context](const Progress& progress) {
      return settings.on_progress({progress.iterations, progress.objective, context.seconds()});
    };
  }
  return request;
}

SolveOptions connected_options(const Settings& settings, const Model& model, Context& context) {
  SolveRequest request = connect(settings, context);
  add_factored_rows(settings, model, request.options);
  // A file of patterns is read with no limits, so that a stop always leaves a result.
  return request.options_for(model, Context());
}

Result Problem::solve(const Settings& settings) {
  Implementation& state = *implementation_;
  const Model& model = state.current_model();
  Context context;
  const SolveOptions options = connected_options(settings, model, context);
  warn_about_coefficients(model, context);
  if (MethodChoices choices = choices_of(settings); choices != state.kept_choices) {
    state.kept_work.forget_factors();
    state.kept_work.record = state.kept_work.reduction.record = {};
    state.kept_choices = std::move(choices);
  }
  const std::optional<Basis> start = state.start_for(settings);
  const std::optional<Model> written = options.exact ? read_exactly(state, context) : std::nullopt;
  SolveResult solved =
      rowfold::solve(written ? *written : model, options, context, start ? &*start : nullptr,
                     written ? nullptr : &state.kept_work);
  state.saved.reset();
  const auto save = [&](const auto& vertex) {
    state.saved.emplace(vertex.statuses, vertex.values, model.column_count());
  };
  if (solved.last_basis) save(*solved.last_basis);
  if (solved.solution.has_basis) save(solved.solution);
  Result result = public_result(model, solved);
  result.warnings = std::exchange(state.reader_warnings, {});
  for (std::string& warning : context.warnings()) result.warnings.push_back(std::move(warning));
  const double gap = options.allowed_gap().at(solved.verification.objective.value_or(0.0));
  state.last = {std::move(solved), gap, result.warnings};
  return result;
}

}  // namespace rowfold
