#include "analysis/conflict.h"

#include <algorithm>
#include <cmath>

#include "analysis/certificate.h"
#include "analysis/certificate_check.h"
#include "analysis/point.h"
#include "analysis/tolerances.h"
#include "driver/solve.h"

namespace rowfold {
namespace {

// A point shows that a member is needed if it violates that member this many times more than it
// violates the rest. Otherwise the tolerance alone may have let it through.
constexpr double kClearViolation = 1e3;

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
      dust += tolerance::kCancelled * std::abs(entry.value * farkas[entry.index]);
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
  for (const double least_share : {tolerance::kCancelled, tolerance::kNoise, 0.0}) {
    RowVector<double> heavy = farkas;
    for (const Row row : model.rows()) {
      if (weights[row] <= least_share * heaviest) heavy[row] = 0.0;
    }
    Model narrowed = model;
    relax_unused(narrowed, heavy);
    if (farkas_failure(narrowed, heavy).empty()) {
      model = std::move(narrowed);
      return;
    }
  }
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
    const SolveResult result = solve_system();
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

  SolveResult solve_system() {
    Context quiet;
    quiet.interrupt = context_.interrupt;
    if (context_.time_limit) quiet.time_limit = *context_.time_limit - context_.seconds();
    SolveOptions options;
    options.factorization = FactorizationKind::kNone;
    options.algorithm = Algorithm::kDual;
    options.presolve = false;
    SolveResult result = solve(system_, options, quiet, basis_ ? &*basis_ : nullptr);
    basis_ = result.solution.basis();
    return result;
  }

  Model& system_;
  const Context& context_;
  std::optional<Basis> basis_;
};

}  // namespace

Conflict find_conflict(const Model& model, const Solution& solution, const Context& context) {
  if (const Variable crossed = first_crossed_variable(model); crossed.valid()) {
    if (model.is_logical(crossed)) return {{{crossed, true, true}}, true};
    return {{{crossed, true, false}, {crossed, false, true}}, true};
  }
  Model support = model;
  narrow_to_support(support, solution.farkas);
  Subsystem part = extract(support, finite_bounds(support));
  Conflict conflict;
  conflict.irreducible = DeletionFilter(part.model, context).run();
  conflict.members = finite_bounds(part.model);
  for (ConflictMember& member : conflict.members) member.variable = part.origins[member.variable];
  return conflict;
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
