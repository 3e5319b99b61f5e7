#include "cbc.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "cbc_request.h"
#include "io/mps/basis_file.h"
#include "io/stream/output_file.h"
#include "io/stream/text.h"
#include "process.h"
#include "report/text.h"
#include "solve_run.h"
#include "strategy/solve.h"
#include "support/errors.h"

namespace rowfold {
namespace {

// Pyomo takes the first dotted number for cbc's version, and flips signs for those before 2.10.2.
// Its appsi_cbc wants that number alone on the second line.
constexpr const char* kCbcBanner =
    "Protocol of cbc 2.10.12, served by rowfold " ROWFOLD_VERSION "\nVersion: 2.10.12\n";

std::string cbc_status(Status status, bool feasible) {
  // PuLP calls a stop optimal if the line's fifth word is "objective", so a remark comes first.
  // Pyomo knows the second remark, and then loads no values.
  const std::string remark = feasible ? " (feasible)" : " (no integer solution - continuous used)";
  switch (status) {
    case Status::kOptimal:
      return "Optimal";
    case Status::kWithinGap:
      return "Optimal (within gap tolerance)";
    case Status::kInfeasible:
      return "Infeasible";
    case Status::kUnbounded:
      return "Unbounded";
    case Status::kTimeLimit:
      return "Stopped on time" + remark;
    case Status::kIterationLimit:
      return "Stopped on iterations" + remark;
    case Status::kInterrupted:
      return "Stopped on ctrl-c" + remark;
    default:
      return "Stopped on difficulties (unverified)";
  }
}

/// linopy reads the objective only if it has no exponent.
std::string cbc_status_line(const SolveResult& result) {
  const double objective = result.verification.objective.value_or(0.0) + 0.0;
  const std::string shortest = exact(objective);
  const bool plain = shortest.find('e') == std::string::npos;
  const int decimals = std::max(0, 17 - std::ilogb(plain ? 1.0 : objective) * 3 / 10);
  return fmt::format("{} - objective value {}\n",
                     cbc_status(result.solution.status, result.verification.feasible),
                     plain ? shortest : fmt::format("{:.{}f}", objective, decimals));
}

void write_cbc_solution(const std::string& path, const Model& model, const SolveResult& result) {
  OutputFile file(path);
  file.write(cbc_status_line(result));
  const auto write_line = [&](std::int32_t index, Variable variable) {
    std::string name = model.name_of(variable);
    std::replace_if(name.begin(), name.end(), is_separator, '_');
    file.write(fmt::format("{:7} {:<22} {:>24} {:>24}\n", index, name,
                           exact(result.solution.values[variable]),
                           exact(result.solution.prices[variable])));
  };
  for (const Row row : model.rows()) write_line(row.value(), model.variable(row));
  for (const Column column : model.columns()) write_line(column.value(), model.variable(column));
  file.commit();
}

/// Pyomo reads these phrases, and turns the words beside others of cbc's into numbers.
void log_for_pyomo(const Model& model, const SolveResult& result) {
  if (model.sense == Sense::kMaximize) {
    write_standard_output(
        "CoinLpIO::readLp(): Maximization problem reformulated as minimization\n");
  }
  if (result.solution.status == Status::kOptimal) {
    write_standard_output(fmt::format("Optimal objective {} - {} iterations\n",
                                      exact(result.verification.objective.value_or(0.0)),
                                      result.statistics.iterations));
  } else {
    write_standard_output(cbc_status(result.solution.status, result.verification.feasible) + "\n");
  }
}

void refuse_integers(const CbcRequest& request, const Model& model) {
  if (model.integer_columns.empty() || request.relaxes) return;
  const std::string cause = fmt::format(
      "the model has {}, such as {}, and rowfold solves only linear programs; ask for the "
      "relaxation with initialSolve (mip=False in PuLP)",
      counted(model.integer_columns.size(), "integer variable"),
      model.name_of(model.integer_columns.front()));
  // linopy shows only standard output.
  write_standard_output("Refused: " + printable(cause) + "\n");
  throw FileError(request.model_path, cause);
}

void serve_cbc_request(const CbcRequest& request) {
  Context context;
  context.time_limit = request.solver.time_limit;
  context.interrupt = &catch_interrupts();
  context.log = [](LogLevel level, std::string_view message) {
    if (level == LogLevel::kWarning) write_standard_error("warning: " + printable(message) + "\n");
  };
  Model model;
  SolveResult result;
  try {
    Model read = request.input.load(request.model_path, context).model;
    refuse_integers(request, read);
    std::optional<Basis> start;
    if (!request.read_basis_path.empty())
      start = read_basis(request.read_basis_path, read, context);
    result =
        solve(read, request.solver.options_for(read, context), context, start ? &*start : nullptr);
    if (!request.write_basis_path.empty()) {
      write_basis(request.write_basis_path, read, result.solution.basis());
    }
    model = std::move(read);
  } catch (const Stopped& stop) {
    result.solution.status = stop.status;
  }
  if (!request.solution_path.empty()) write_cbc_solution(request.solution_path, model, result);
  log_for_pyomo(model, result);
}

}  // namespace

bool is_cbc_call(std::string_view program, const std::vector<std::string>& arguments) {
  if (program.substr(program.rfind('/') + 1) == "cbc") return true;
  return std::any_of(arguments.begin(), arguments.end(), [](const std::string& word) {
    return is_any_word(word, {"printingoptions", "-printingoptions", "-stop"});
  });
}

ExitCode run_as_cbc(const std::vector<std::string>& arguments) {
  write_standard_output(kCbcBanner);
  CbcRequest request = parse_cbc_request(arguments);
  for (const std::string& keyword : request.unknown_keywords) {
    write_standard_output(fmt::format("No match for {} - ignored\n", printable(keyword)));
  }
  if (!request.solves) {
    if (request.solution_path.empty()) return ExitCode::kSuccess;
    throw UsageError("a solution needs the keyword solve");
  }
  if (request.model_path.empty()) throw UsageError("there is no model to solve");
  check_output_path(request.solution_path, request.model_path);
  check_output_path(request.write_basis_path, request.model_path);
  request.input.reading.warn_about_integers = request.relaxes;
  serve_cbc_request(request);
  return ExitCode::kSuccess;
}

}  // namespace rowfold
