#include "analysis/conflict.h"

#include <algorithm>
#include <cmath>

#include "strategy/solve.h"
#include "verify/certificate.h"
#include "verify/certificate_check.h"
#include "verify/tolerances.h"

namespace rowfold {
namespace {

// A point shows that a member is needed if it violates that member this many times more than it
// violates the rest. Otherwise the tolerance alone may have let it through.
constexpr double kClearViolation = 1e3;
// A conflict that this much slack resolves looks feasible to most solvers, and helps nobody.
constexpr double kUsualTolerance = 1e-6;

/// One bound of a row or column: the unit that the filter removes.
struct Side {
  Variable variable;
  bool upper = false;

  double& bound_in(Model& model) const {
    if (model.is_logical(variable)) {
      return (upper ? model.row_upper : model.row_lower)[model.row_of(variable)];
    }
    return (upper ? model.column_upper : model.column_lower)[model.column_of(variable)];
  }
  double no_bound() const { return upper ? kInfinity : -kInfinity; }
};

/// Every finite bound of a model, as members.
std::vector<ConflictMember> finite_bounds(const Model& model) {
  std::vector<ConflictMember> members;
  for (const Row row : model.rows()) {
    const bool lower = std::isfinite(model.row_lower[row]);
    const bool upper = std::isfinite(model.row_upper[row]);
    if (lower || upper) members.push_back({model.variable(row), lower, upper});
  }
  for (const Column column : model.columns()) {
    const Variable variable = model.variable(column);
    if (std::isfinite(model.lower(variable))) members.push_back({variable, true, false});
    if (std::isfinite(model.upper(variable))) members.push_back({variable, false, true});
  }
  return members;
}

/// Some rows and bounds of a model, as a model without costs or names.
struct Subsystem {
  Model model;
  VariableVector<Variable> origins;
};

Subsystem extract(const Model& model, const std::vector<ConflictMember>& members) {
  VariableVector<double> lower(model.variable_count(), -kInfinity);
  VariableVector<double> upper(model.variable_count(), kInfinity);
  for (const ConflictMember& member : members) {
    if (member.lower) lower[member.variable] = model.lower(member.variable);
    if (member.upper) upper[member.variable] = model.upper(member.variable);
  }
  const auto is_bounded = [&](Variable v) {
    return std::isfinite(lower[v]) || std::isfinite(upper[v]);
  };
  Subsystem part;
  RowVector<Row> new_rows(model.row_count());
  for (const Row row : model.rows()) {
    const Variable logical = model.variable(row);
    if (is_bounded(logical)) new_rows[row] = part.model.add_row(lower[logical], upper[logical]);
  }
  std::vector<Entry<Row>> entries;
  for (const Column column : model.columns()) {
    entries.clear();
    for (const Entry<Row>& entry : model.matrix[column]) {
      if (new_rows[entry.index].valid()) entries.push_back({new_rows[entry.index], entry.value});
    }
    const Variable variable = model.variable(column);
    if (entries.empty() && !is_bounded(variable)) continue;
    part.model.add_column(0.0, lower[variable], upper[variable], entries);
    part.origins.push_back(variable);
  }
  for (const Row row : model.rows()) {
    if (new_rows[row].valid()) part.origins.push_back(model.variable(row));
  }
  return part;
}

/// Removes the bounds that `farkas` does not use.
void relax_unused(Model& model, const RowVector<double>& farkas) {
  for (const Row row : model.rows()) {
    if (farkas[row] <= 0.0) model.row_lower[row] = -kInfinity;
    if (farkas[row] >= 0.0) model.row_upper[row] = kInfinity;
  }
  for (const Column column : model.columns()) {
    double coefficient = 0.0;
    double dust = 0.0;
    for (const Entry<Row>& entry : model.matrix[column]) {
      coefficient += entry.value * farkas[entry.index];
      dust += tolerance::kDust * std::abs(entry.value * farkas[entry.index]);
    }
    if (coefficient >= -dust) model.column_lower[column] = -kInfinity;
    if (coefficient <= dust) model.column_upper[column] = kInfinity;
  }
}

/// Keeps only the bounds that a certificate needs, leaving out as many light multipliers as it can
/// spare. The model stays proven infeasible.
void narrow_to_support(Model& model, const RowVector<double>& farkas) {
  RowVector<double> weights = row_sizes(model);
  double heaviest = 0.0;
  for (const Row row : model.rows()) {
    weights[row] *= std::abs(farkas[row]);
    heaviest = std::max(heaviest, weights[row]);
  }
  constexpr double kLightShare = 1e-9;
  for (const double least_share : {kLightShare, tolerance::kNoise, 0.0}) {
    RowVector<double> heavy = farkas;
    for (const Row row : model.rows()) {
      if (weights[row] <= least_share * heaviest) heavy[row] = 0.0;
    }
    Model narrowed = model;
    relax_unused(narrowed, heavy);
    if (farkas_failure(narrowed, Units(narrowed), heavy).empty()) {
      model = std::move(narrowed);
      return;
    }
  }
}

/// Solves without a log, and within the limits of `context`.
SolveResult solve_aside(const Model& model, const Context& context, const Basis* start = nullptr,
                        bool presolve = false) {
  Context quiet;
  quiet.interrupt = context.interrupt;
  if (context.time_limit) quiet.time_limit = *context.time_limit - context.seconds();
  SolveOptions options;
  options.factorization = FactorizationKind::kNone;
  options.algorithm = Algorithm::kDual;
  options.presolve = presolve;
  return solve(model, options, quiet, start);
}

/// Whether a model stays infeasible when each bound gives way by a solver's usual tolerance.
bool is_plainly_infeasible(Model model, const Context& context) {
  for (const Variable variable : model.variables()) {
    Side{variable, false}.bound_in(model) -= kUsualTolerance;
    Side{variable, true}.bound_in(model) += kUsualTolerance;
  }
  return solve_aside(model, context).solution.status == Status::kInfeasible;
}

/// The Farkas vector with the widest margin for the sum of its sizes: the duals of minimising the
/// largest violation of a row. Gives nothing if that does not prove the model infeasible.
std::optional<RowVector<double>> strongest_certificate(const Model& model, const Context& context) {
  Model elastic;
  RowVector<std::vector<Row>> halves(model.row_count());
  std::vector<Entry<Row>> entries;
  const auto add_half = [&](Row row, double lower, double upper) {
    if (std::isinf(lower) && std::isinf(upper)) return;
    halves[row].push_back(elastic.add_row(lower, upper));
    entries.push_back({halves[row].back(), std::isinf(upper) ? 1.0 : -1.0});
  };
  for (const Row row : model.rows()) {
    add_half(row, model.row_lower[row], kInfinity);
    add_half(row, -kInfinity, model.row_upper[row]);
  }
  elastic.add_column(1.0, 0.0, kInfinity, entries);
  for (const Column column : model.columns()) {
    entries.clear();
    for (const Entry<Row>& entry : model.matrix[column]) {
      for (const Row half : halves[entry.index]) entries.push_back({half, entry.value});
    }
    elastic.add_column(0.0, model.column_lower[column], model.column_upper[column], entries);
  }
  const Solution solution = solve_aside(elastic, context).solution;
  RowVector<double> farkas(model.row_count());
  for (const Row row : model.rows()) {
    for (const Row half : halves[row]) farkas[row] += solution.prices[elastic.variable(half)];
  }
  if (!farkas_failure(model, Units(model), farkas).empty()) return std::nullopt;
  return farkas;
}

/// Chinneck's deletion filter, on a model whose finite bounds are the members.
class DeletionFilter {
 public:
  DeletionFilter(Model& system, const Context& context) : system_(system), context_(context) {}

  /// Returns whether all that remains is proven to be needed.
  bool run() {
    std::vector<Side> open;
    for (const ConflictMember& member : finite_bounds(system_)) {
      if (member.lower) open.push_back({member.variable, false});
      if (member.upper) open.push_back({member.variable, true});
    }
    // A member in doubt may become clear once others are gone.
    for (bool shrunk = true; shrunk && !open.empty();) {
      shrunk = false;
      std::vector<Side> doubtful;
      for (const Side side : open) {
        if (context_.stop_reason()) return false;
        if (std::isinf(side.bound_in(system_))) continue;
        const Verdict verdict = try_without(side);
        shrunk = shrunk || verdict == Verdict::kRemoved;
        if (verdict == Verdict::kDoubtful) doubtful.push_back(side);
      }
      open = std::move(doubtful);
    }
    return open.empty();
  }

 private:
  enum class Verdict { kRemoved, kNeeded, kDoubtful };

  Verdict try_without(Side side) {
    const double bound = std::exchange(side.bound_in(system_), side.no_bound());
    const SolveResult result = solve_aside(system_, context_, basis_ ? &*basis_ : nullptr);
    basis_ = result.solution.basis();
    if (result.solution.status == Status::kInfeasible) {
      narrow_to_support(system_, result.solution.farkas);
      return Verdict::kRemoved;
    }
    side.bound_in(system_) = bound;
    if (!result.verification.feasible) return Verdict::kDoubtful;
    const double violation = verify(system_, result.solution).residuals.primal;
    return violation > kClearViolation * result.verification.residuals.primal ? Verdict::kNeeded
                                                                              : Verdict::kDoubtful;
  }

  Model& system_;
  const Context& context_;
  std::optional<Basis> basis_;
};

/// Gives the columns of the rows that `support` still bounds the bounds that they have in `model`.
void restore_column_bounds(const Model& model, Model& support) {
  for (const Column column : model.columns()) {
    for (const Entry<Row>& entry : model.matrix[column]) {
      if (std::isinf(support.row_lower[entry.index]) && std::isinf(support.row_upper[entry.index]))
        continue;
      support.column_lower[column] = model.column_lower[column];
      support.column_upper[column] = model.column_upper[column];
    }
  }
}

Conflict reduce_support(const Model& model, const RowVector<double>& farkas,
                        const Context& context) {
  Model support = model;
  narrow_to_support(support, farkas);
  Subsystem part = extract(support, finite_bounds(support));
  Conflict conflict;
  conflict.irreducible = DeletionFilter(part.model, context).run();
  // A certificate that leans on dust can leave a system that is feasible far out, where presolve's
  // substitutions find a point. Its rows with all their columns' bounds are the answer then.
  if (solve_aside(part.model, context, nullptr, true).solution.status == Status::kOptimal) {
    conflict.irreducible = false;
    restore_column_bounds(model, support);
    part = extract(support, finite_bounds(support));
  }
  conflict.members = finite_bounds(part.model);
  for (ConflictMember& member : conflict.members) member.variable = part.origins[member.variable];
  return conflict;
}

}  // namespace

Conflict find_conflict(const Model& model, const Solution& solution, const Context& context) {
  if (const Variable crossed = first_crossed_variable(model); crossed.valid()) {
    if (model.is_logical(crossed)) return {{{crossed, true, true}}, true};
    return {{{crossed, true, false}, {crossed, false, true}}, true};
  }
  Conflict first = reduce_support(model, solution.farkas, context);
  if (first.irreducible && is_plainly_infeasible(extract(model, first.members).model, context)) {
    return first;
  }
  if (const std::optional<RowVector<double>> farkas = strongest_certificate(model, context)) {
    Conflict second = reduce_support(model, *farkas, context);
    if (second.irreducible) return second;
  }
  return first;
}

Model conflict_model(const Model& model, const Conflict& conflict) {
  Subsystem part = extract(model, conflict.members);
  part.model.name = model.name;
  part.model.objective_name = model.objective_name;
  for (const Variable origin : part.origins) {
    if (model.is_logical(origin)) {
      part.model.row_names.push_back(model.name_of(origin));
    } else {
      part.model.column_names.push_back(model.name_of(origin));
    }
  }
  return std::move(part.model);
}

}  // namespace rowfold
