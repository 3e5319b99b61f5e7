#include "scenarios/estimate.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "methods/benders/trust_region.h"
#include "model/words.h"
#include "scenarios/path_costs.h"

namespace rowfold {
namespace {

// A sample is solved within this share of its cost, over its size. That is far below the error of
// sampling, and the proven bound stands for its optimum.
constexpr double kGapOfOneSample = 1e-3;

ConfidenceInterval interval_of(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0.0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const double quantile = student_quantile(count - 1.0, (1.0 + SampledBounds::kConfidence) / 2.0);
  return {mean, quantile * std::sqrt(squares / (count - 1.0) / count)};
}

class Estimator {
 public:
  Estimator(const StochasticProgram& program, Sampler& sampler, const SamplingRequest& request,
            const TreeSettings& settings, Team& team, Context& context)
      : program_(program),
        sampler_(sampler),
        request_(request),
        settings_(settings),
        team_(team),
        context_(context),
        sign_(program.core.model.sense_sign()) {
    settings_.lists_solution = false;
    settings_.options.threads = 1;
  }

  SampledAnswer run() {
    const Stopwatch stopwatch;
    SampledAnswer result = attempt();
    Statistics& statistics = result.answer.result.statistics;
    statistics = {};
    statistics.method = "sampling";
    statistics.threads = team_.threads();
    statistics.iterations = pivots_;
    statistics.seconds.decomposition = stopwatch.seconds();
    result.answer.size = size_;
    return result;
  }

 private:
  SampledAnswer attempt() {
    try {
      for (std::int32_t k = 1; k <= request_.replications; ++k) {
        if (std::optional<TreeAnswer> other = replicate(k)) return {std::move(*other), {}};
      }
      choose_plan();
      return judge_plan();
    } catch (const Stopped& stop) {
      return {answer_with(stop.status), {}};
    }
  }

  TreeAnswer answer_with(Status status, std::string failure = {}) const {
    TreeAnswer answer = answer_without_proof(program_, sampler_.mean_path(), status, plan_);
    answer.result.verification.proven = failure.empty();
    answer.result.verification.failure = std::move(failure);
    return answer;
  }

  std::unique_ptr<ScenarioTree> draw() {
    std::unique_ptr<ScenarioTree> sample;
    team_.together([&] { sample = sampler_.draw(request_.samples, context_); });
    size_ = ModelSize(TreeProblem{program_, *sample});
    return sample;
  }

  void count_pivots(const TreeAnswer& answer) {
    pivots_ += answer.result.statistics.iterations;
    std::int64_t& limit = settings_.options.iteration_limit;
    limit -= std::min(limit, answer.result.statistics.iterations);
  }

  /// Returns the answer to the whole request if the sample has no optimum.
  std::optional<TreeAnswer> replicate(std::int32_t number) {
    TreeSettings settings = settings_;
    if (!settings.options.allowed_gap().any())
      settings.options.relative_gap = kGapOfOneSample / request_.samples;
    if (number > 1) settings.near_plan = &plan_;
    Context silent = context_.silent();
    TreeAnswer answer =
        solve_tree({program_, *draw()}, settings, team_, context_.verbose ? context_ : silent);
    count_pivots(answer);
    const Status status = answer.result.solution.status;
    if (is_stop(status)) throw Stopped(status);
    if (status == Status::kInfeasible) return answer;
    if (!answer.is_solved()) {
      return answer_with(
          Status::kUnverified,
          fmt::format("a sample is {}, which proves nothing of the whole; see --samples",
                      word_for(status)));
    }
    const Verification& check = answer.result.verification;
    optima_.push_back(check.bound.value_or(*check.objective));
    context_.info(fmt::format("sample {} of {}: the optimum is {:.10g}", number,
                              request_.replications, optima_.back()));
    plan_ = answer.plan;
    if (std::find(candidates_.begin(), candidates_.end(), plan_) == candidates_.end())
      candidates_.push_back(plan_);
    return std::nullopt;
  }

  /// Infinitely bad also where nothing is proven.
  double cost_on(const ScenarioTree& sample, const ColumnVector<double>& plan, TreeAnswer& answer) {
    const std::optional<double> cost =
        cost_of_plan({program_, sample}, plan, settings_, team_, context_, &answer);
    count_pivots(answer);
    return cost.value_or(sign_ * kInfinity);
  }

  // The cost is convex, so the mean of the plans is at least as good as they are on average.
  void choose_plan() {
    if (candidates_.size() == 1) return;
    ColumnVector<double> mean = candidates_.front();
    for (const Column column : mean.indices()) {
      double sum = 0.0;
      for (const ColumnVector<double>& plan : candidates_) sum += plan[column] - mean[column];
      mean[column] += sum / static_cast<double>(candidates_.size());
    }
    candidates_.push_back(std::move(mean));
    const std::unique_ptr<ScenarioTree> sample = draw();
    double least = kInfinity;
    for (const ColumnVector<double>& plan : candidates_) {
      TreeAnswer answer;
      const double cost = sign_ * cost_on(*sample, plan, answer);
      if (cost < least) plan_ = plan;
      least = std::min(least, cost);
    }
  }

  SampledAnswer judge_plan() {
    std::optional<InformationValues> information;
    if (request_.wants_information)
      information.emplace(program_, sampler_.mean_path(), settings_, team_, context_);
    std::vector<double> means;
    std::vector<Realization> costs;
    for (std::int32_t k = 0; k < request_.replications; ++k) {
      const std::unique_ptr<ScenarioTree> sample = draw();
      TreeAnswer answer;
      means.push_back(cost_on(*sample, plan_, answer));
      if (std::isinf(means.back())) {
        return {answer_with(Status::kUnverified,
                            "a fresh sample has a scenario that leaves the plan no recourse; give "
                            "that a cost, or raise --samples"),
                {}};
      }
      costs.insert(costs.end(), answer.costs.begin(), answer.costs.end());
      if (information) information->add_tree(*sample);
    }
    SampledAnswer result{answer_with(Status::kEstimated), {}};
    const ConfidenceInterval cost = interval_of(means);
    const ConfidenceInterval bound = interval_of(optima_);
    result.answer.result.verification.feasible = true;
    result.answer.result.verification.objective = result.plan.expected_cost = cost.mean;
    result.plan.sampling = {request_.samples, request_.replications, sign_ > 0.0 ? bound : cost,
                            sign_ > 0.0 ? cost : bound};
    result.plan.distribution = distribution_of(std::move(costs), program_.core.model.sense);
    if (information) information->add_to(result.plan, false);
    return result;
  }

  const StochasticProgram& program_;
  Sampler& sampler_;
  SamplingRequest request_;
  TreeSettings settings_;
  Team& team_;
  Context& context_;
  double sign_;

  std::vector<double> optima_;
  std::vector<ColumnVector<double>> candidates_;
  ColumnVector<double> plan_;  // The latest, and then the chosen one.
  std::int64_t pivots_ = 0;
  ModelSize size_;
};

}  // namespace

SampledAnswer estimate_plan(const StochasticProgram& program, Sampler& sampler,
                            const SamplingRequest& request, const TreeSettings& settings,
                            Team& team, Context& context) {
  return Estimator(program, sampler, request, settings, team, context).run();
}

}  // namespace rowfold
