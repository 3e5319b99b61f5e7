#include "scenarios/information.h"

#include <cmath>

#include "methods/benders/trust_region.h"
#include "scenarios/tree_blocks.h"

namespace rowfold {

std::optional<double> cost_of_plan(const TreeProblem& problem, const ColumnVector<double>& plan,
                                   TreeSettings settings, Team& team, const Context& context,
                                   TreeAnswer* answer) {
  settings.lists_solution = false;
  settings.options.gap = settings.options.relative_gap = 0.0;
  settings.options.threads = 1;
  Context silent = context.silent();
  TreeAnswer own = solve_tree({problem.program, problem.tree, &plan}, settings, team, silent);
  const Status status = own.result.solution.status;
  if (is_stop(status)) throw Stopped(status);
  std::optional<double> cost;
  if (own.is_solved()) cost = own.result.verification.objective;
  if (status == Status::kInfeasible) cost = problem.program.core.model.sense_sign() * kInfinity;
  if (answer != nullptr) {
    answer->costs = std::move(own.costs);
    answer->result = std::move(own.result);
  }
  return cost;
}

InformationValues::InformationValues(const StochasticProgram& program, const NodeList& mean_path,
                                     const TreeSettings& settings, Team& team, Context& context)
    : program_(program), settings_(settings), team_(team), context_(context) {
  if (!mean_path.empty())
    mean_.emplace(solve_mean_path(program, mean_path, settings.options, team, context));
}

void InformationValues::add_tree(const ScenarioTree& tree) {
  if (mean_ && mean_->is_solved() && std::isfinite(eev_))
    eev_ += cost_of_plan({program_, tree}, mean_->plan, settings_, team_, context_).value_or(NAN);
  if (std::isfinite(ws_)) ws_ += wait_and_see(tree).value_or(NAN);
  ++tree_count_;
}

std::optional<double> InformationValues::wait_and_see(const ScenarioTree& tree) const {
  const Context silent = context_.silent();
  benders::BlockProgram paths;
  team_.together([&] { paths = blocks_of_paths({program_, tree}, silent); });
  benders::PatternStore patterns;
  const SolveOptions& options = settings_.options;
  benders::Recourse recourse(
      paths, 1, patterns, benders::block_settings(options.tolerances, options.seed), team_, silent);
  const benders::Round round = recourse.solve(std::make_shared<const ColumnVector<double>>(),
                                              std::numeric_limits<std::int64_t>::max());
  if (round.verdict != benders::Round::Verdict::kFeasible) return std::nullopt;
  return program_.core.model.sense_sign() * round.cost;
}

void InformationValues::add_to(StochasticPlan& plan, bool is_optimal) const {
  const double sign = program_.core.model.sense_sign();
  // Against an optimum, a loss can only be rounding.
  const auto gain = [&](double worse, double better) {
    return std::max(sign * (worse - better), is_optimal ? 0.0 : -kInfinity);
  };
  plan.has_information = true;
  if (mean_ && mean_->is_solved() && !std::isnan(eev_)) {
    const double eev = eev_ / tree_count_;
    plan.mean_value = {*mean_->result.verification.objective, eev, gain(eev, plan.expected_cost),
                       decisions_of(mean_->model, mean_->result.solution, mean_->plan.size())};
  } else if (mean_) {
    context_.warn("mean-value problem",
                  "EEV and VSS are left out: the mean-value problem was not solved to an optimum");
  }
  if (const double ws = ws_ / tree_count_; !std::isnan(ws)) {
    plan.perfect_information = {ws, gain(plan.expected_cost, ws)};
  } else {
    context_.warn("perfect information", "EVPI is left out: a scenario alone has no optimum");
  }
}

}  // namespace rowfold
