#include "scenarios/tree_solve.h"

#include <fmt/format.h>

#include "io/stream/limits.h"
#include "methods/benders/message.h"
#include "methods/benders/trust_region.h"
#include "runtime/errors.h"
#include "scenarios/path_costs.h"
#include "scenarios/tree_blocks.h"
#include "scenarios/tree_check.h"
#include "verify/derived_numbers.h"

namespace rowfold {
namespace {

using Ending = benders::TrustRegion::Ending;

// The equivalent takes some thousand units of work for each row, column and nonzero, if it is easy.
// A decomposition that needs several times that is given up for it.
constexpr double kBudgetPerItem = 2e4;
constexpr double kLeastBudget = 2e9;

/// What all ranks learn of a solve that the first has done alone.
struct SharedResult {
  std::int32_t status = 0;
  double objective = NAN;
  double bound = NAN;
  std::int64_t pivots = 0;
  std::vector<double> plan;

  template <typename Visit>
  void fields(Visit& visit) {
    visit(status, objective, bound, pivots, plan);
  }
};

ColumnVector<double> first_stage_of(const StochasticProgram& program, const double* values) {
  ColumnVector<double> plan(program.timeline.first_stage_columns());
  std::copy_n(values, plan.size(), plan.begin());
  return plan;
}

/// The columns at these values, and otherwise at zero, with no prices.
Solution bare_point(const Model& model, Status status, std::span<const double> values) {
  Solution solution;
  solution.status = status;
  solution.has_basis = false;
  solution.values.assign(model.variable_count(), 0.0);
  solution.prices.assign(model.variable_count(), 0.0);
  solution.statuses.assign(model.variable_count(), BasisStatus::kInterior);
  std::copy(values.begin(), values.end(), solution.values.begin());
  restate_derived_numbers(model, {}, solution);
  return solution;
}

/// The whole, with zeros for all nodes but these.
Solution spread_out(const Solution& part, std::span<const TreeNodeId> nodes,
                    const UnlistedModel& listing) {
  Solution whole;
  whole.status = part.status;
  whole.has_basis = false;
  whole.values.assign(listing.variable_count(), 0.0);
  whole.prices.assign(listing.variable_count(), 0.0);
  whole.statuses.assign(listing.variable_count(), BasisStatus::kInterior);
  whole.farkas.assign(part.status == Status::kInfeasible ? listing.row_count() : 0, 0.0);
  Variable own(0);
  Row own_row(0);
  for (const Variable variable : listing.variables_of(nodes)) {
    whole.values[variable] = part.values[own];
    whole.prices[variable] = part.prices[own];
    own = own.next();
    const Row row(variable.value() - listing.column_count());
    if (row.valid() && !whole.farkas.empty())
      whole.farkas[row] = part.farkas[std::exchange(own_row, own_row.next())];
  }
  return whole;
}

class TreeSolver {
 public:
  TreeSolver(const TreeProblem& problem, const TreeSettings& settings, Team& team, Context& context)
      : problem_(problem),
        settings_(settings),
        options_(settings.options),
        team_(team),
        context_(context),
        sign_(problem.program.core.model.sense_sign()),
        cut_(problem) {
    answer_.size = ModelSize(problem);
    if (settings.lists_solution) answer_.listing.emplace(problem);
  }

  TreeAnswer run() {
    const Stopwatch stopwatch;
    try {
      if (!decompose()) {
        const double seconds = stopwatch.seconds();
        solve_equivalent();
        answer_.result.statistics.seconds.decomposition += seconds;
        return std::move(answer_);
      }
    } catch (const Stopped& stop) {
      keep_work(stop.status);
    }
    Statistics& statistics = answer_.result.statistics;
    statistics.method = "decomposition";
    statistics.threads = team_.threads();
    statistics.iterations += method_ ? method_->pivots() : 0;
    statistics.seconds = {.decomposition = stopwatch.seconds()};
    return std::move(answer_);
  }

 private:
  /// Returns whether that has led to a proof.
  bool decompose() {
    team_.together([&] { blocks_ = blocks_of_cut(cut_, context_); });
    context_.info(fmt::format("the master has {} rows and {} columns, and there are {} blocks",
                              blocks_.master.row_count(), blocks_.master.column_count(),
                              cut_.roots.size()));
    top_rows_ = blocks_.master.row_count();
    top_columns_ = blocks_.master.column_count();
    guess();
    if (problem_.fixed_plan == nullptr) benders::add_tenders(blocks_);
    method_.emplace(blocks_, trust_settings(), team_, context_);
    const Ending ending = method_->run();
    if (ending == Ending::kInfeasible) return prove_infeasible();
    if (ending != Ending::kConverged) {
      setback_ = ending == Ending::kUnbounded ? "the cost seems to have no bound"
                                              : "the decomposition has not converged";
      return false;
    }
    check(options_.allowed_gap().any() ? Status::kWithinGap : Status::kOptimal, context_);
    setback_ =
        "the decomposition's answer has failed its check: " + answer_.result.verification.failure;
    return answer_.result.verification.proven;
  }

  double item_count() const {
    return static_cast<double>(answer_.size.rows + answer_.size.columns + answer_.size.nonzeros);
  }
  bool is_listable() const {
    return item_count() <= std::min<double>(settings_.size_limit, kMaxModelItems);
  }

  benders::TrustSettings trust_settings() const {
    const double budget = is_listable() ? kLeastBudget + kBudgetPerItem * item_count() : kInfinity;
    return {.tolerances = options_.tolerances,
            .gap = options_.allowed_gap(),
            .iteration_limit = options_.iteration_limit,
            .seed = options_.seed,
            .has_near_guess = problem_.fixed_plan != nullptr || settings_.near_plan != nullptr,
            .objective_factor = sign_,
            .may_go_on = [left = budget](std::int64_t work, std::int64_t) mutable {
              return (left -= static_cast<double>(work)) > 0.0;
            }};
  }

  // Every node of the top does what is best on the mean path.
  void guess() {
    const ColumnVector<double>* plan =
        problem_.fixed_plan ? problem_.fixed_plan : settings_.near_plan;
    if (plan != nullptr && cut_.top.size() == 1) {
      blocks_.guess = *plan;
      return;
    }
    const TreeAnswer mean =
        solve_mean_path(problem_.program, problem_.tree.mean_path(), options_, team_, context_);
    IndexedVector<Period, std::int32_t> firsts(1, 0);
    for (const NodeSize& size : cut_.sizes) firsts.push_back(*(firsts.end() - 1) + size.columns);
    for (const TreeNodeId id : cut_.top) {
      const Period period = problem_.tree.period(id);
      for (const Variable column :
           IndexRange(Variable(firsts[period]), Variable(firsts[period.next()])))
        blocks_.guess.push_back(mean.is_solved() ? mean.result.solution.values[column] : 0.0);
    }
  }

  void check(Status status, const Context& context) {
    const benders::Recourse& recourse = method_->recourse();
    const bool has_duals = !is_stop(status);
    const std::vector<benders::PricedCut> prices =
        has_duals ? method_->master().priced_cuts() : std::vector<benders::PricedCut>();
    const auto in_own_sense = [this](std::vector<double> duals) {
      for (double& dual : duals) dual = sign_ * dual + 0.0;
      return duals;
    };
    TreeClaim claim{status, options_.allowed_gap(), {}, recourse.groups(), {}};
    claim.top.values.assign(method_->center()->begin(), method_->center()->begin() + top_columns_);
    const RowVector<double> duals =
        has_duals ? method_->master().own_duals() : RowVector<double>(top_rows_, 0.0);
    claim.top.duals = in_own_sense({duals.begin(), duals.begin() + top_rows_});
    claim.numbers_of = [&](std::size_t group) {
      return NodeNumbers{recourse.kept_values(group), in_own_sense(recourse.duals(group, prices))};
    };
    CheckedTree checked = check_tree(cut_, claim, answer_.listing ? &*answer_.listing : nullptr,
                                     options_.tolerances, team_, context);
    answer_.model = std::move(checked.top);
    answer_.result = {std::move(checked.top_solution), std::move(checked.verification), {}};
    answer_.size.nonzeros = checked.nonzeros;
    answer_.plan = first_stage_of(problem_.program, claim.top.values.data());
    answer_.costs = std::move(checked.costs);
    answer_.whole = std::move(checked.whole);
  }

  // The check takes as long as a round, so after a stop only a solution file waits for it.
  void keep_work(Status status) {
    const Context unlimited;
    const bool has_point = method_ && method_->cost();
    if (has_point && answer_.listing) {
      check(status, unlimited);
    } else {
      answer_.model = slice_of_equivalent(problem_, {}, cut_.top, Naming::kNamed, unlimited);
      std::span<const double> values;
      if (method_ && method_->center()) {
        values = std::span(method_->center()->data(), top_columns_);
        answer_.plan = first_stage_of(problem_.program, values.data());
      }
      answer_.result = {bare_point(answer_.model, status, values), {}, {}};
      answer_.result.verification.proven = true;
      answer_.result.verification.feasible = has_point;
      if (has_point) answer_.result.verification.objective = sign_ * *method_->cost();
      if (answer_.listing)
        answer_.whole = spread_out(answer_.result.solution, cut_.top, *answer_.listing);
    }
    answer_.result.verification.bound.reset();
    if (method_ && method_->bound()) answer_.result.verification.bound = sign_ * *method_->bound();
  }

  bool prove_infeasible() {
    std::vector<TreeNodeId> nodes = cut_.top;
    for (const benders::PricedCut& priced : method_->master().priced_cuts()) {
      if (!priced.cut->bounds_cost())
        problem_.tree.append_subtree(cut_.roots[priced.cut->block], nodes);
    }
    nodes = with_ancestors(problem_.tree, std::move(nodes));
    solve_nodes(nodes);
    const Status status = answer_.result.solution.status;
    if (is_stop(status)) throw Stopped(status);
    setback_ = "the blocks that seemed infeasible together are not";
    if (status != Status::kInfeasible) return false;
    if (answer_.listing && team_.is_first())
      answer_.whole = spread_out(answer_.result.solution, nodes, *answer_.listing);
    return true;
  }

  void solve_equivalent() {
    if (!is_listable()) {
      throw FileError(
          problem_.program.stoch_path,
          fmt::format("{}; the deterministic equivalent could tell more, but has {:.0f} "
                      "rows, columns and nonzeros (see --size-limit)",
                      setback_, item_count()));
    }
    context_.info(setback_ + "; going on with the deterministic equivalent");
    const std::int64_t pivots = method_->pivots();
    method_.reset();
    options_.iteration_limit -= std::min(pivots, options_.iteration_limit);
    const std::vector<TreeNodeId> nodes = all_nodes(problem_.tree);
    solve_nodes(nodes);
    answer_.listing.reset();
    answer_.whole = {};
    answer_.result.statistics.iterations += pivots;
    if (!team_.is_first()) return;
    answer_.size.nonzeros = answer_.model.matrix.nonzero_count();
    if (answer_.is_solved())
      answer_.costs = PathCosts(problem_).add(nodes, answer_.result.solution.values.data());
  }

  /// The first rank solves their equivalent.
  void solve_nodes(std::span<const TreeNodeId> nodes) {
    SolveResult& result = answer_.result;
    const auto solve_alone = [&](std::size_t) {
      answer_.model = slice_of_equivalent(problem_, {}, nodes, Naming::kNamed, context_);
      result = solve(answer_.model, options_, context_);
      const Verification& check = result.verification;
      const auto first = result.solution.values.begin();
      return SharedResult{
          static_cast<int>(result.solution.status),
          check.objective.value_or(NAN),
          check.bound.value_or(NAN),
          result.statistics.iterations,
          {first, first + (check.objective ? problem_.program.timeline.first_stage_columns() : 0)}};
    };
    const SharedResult shared = share_records(team_, 1, solve_alone).front();
    const auto known = [](double number) {
      return std::isnan(number) ? std::nullopt : std::optional(number);
    };
    result.solution.status = static_cast<Status>(shared.status);
    result.statistics.iterations = shared.pivots;
    result.verification.objective = known(shared.objective);
    result.verification.bound = known(shared.bound);
    answer_.costs.clear();
    answer_.plan.assign(static_cast<std::int32_t>(shared.plan.size()), 0.0);
    std::copy(shared.plan.begin(), shared.plan.end(), answer_.plan.begin());
  }

  const TreeProblem& problem_;
  const TreeSettings& settings_;
  SolveOptions options_;
  Team& team_;
  Context& context_;
  double sign_;
  TreeCut cut_;
  benders::BlockProgram blocks_;
  // The master's tenders come after these.
  std::int32_t top_rows_ = 0;
  std::int32_t top_columns_ = 0;
  std::optional<benders::TrustRegion> method_;
  std::string setback_;
  TreeAnswer answer_;
};

}  // namespace

TreeAnswer solve_tree(const TreeProblem& problem, const TreeSettings& settings, Team& team,
                      Context& context) {
  return TreeSolver(problem, settings, team, context).run();
}

TreeAnswer solve_mean_path(const StochasticProgram& program, const NodeList& path,
                           const SolveOptions& options, Team& team, const Context& context) {
  SolveOptions plain;
  plain.tolerances = options.tolerances;
  plain.seed = options.seed;
  Context silent = context.silent();
  TreeAnswer answer;
  team.together([&] {
    answer.model = deterministic_equivalent({program, *listed_tree(program, path)}, silent);
    answer.result = solve(answer.model, plain, silent);
    if (is_stop(answer.result.solution.status)) throw Stopped(answer.result.solution.status);
  });
  if (answer.is_solved())
    answer.plan = first_stage_of(program, answer.result.solution.values.data());
  return answer;
}

TreeAnswer answer_without_proof(const StochasticProgram& program, const NodeList& mean_path,
                                Status status, const ColumnVector<double>& plan) {
  TreeAnswer answer;
  answer.model = slice_of_equivalent({program, *listed_tree(program, mean_path)}, {},
                                     std::span(&kRootNode, 1), Naming::kNamed, Context());
  answer.result.solution =
      bare_point(answer.model, status, {plan.data(), plan.data() + plan.size()});
  answer.plan = plan;
  return answer;
}

}  // namespace rowfold
