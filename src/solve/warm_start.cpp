#include "solve/warm_start.h"

#include <fmt/format.h>

#include "methods/simplex/state/state.h"
#include "solve/candidates.h"
#include "solve/tuning.h"
#include "solve/work_estimates.h"

namespace rowfold {
namespace {

/// The nonbasic variables whose bounds have moved past their old values. It needs no factors.
double count_displaced(const Model& model, const Basis& start, double tolerance) {
  double count = 0.0;
  for (const Variable variable : start.values.indices()) {
    const double value = start.values[variable];
    const bool is_outside =
        std::max(model.lower(variable) - value, value - model.upper(variable)) > tolerance;
    count += is_outside && start.statuses[variable] != BasisStatus::kBasic ? 1.0 : 0.0;
  }
  return count;
}

}  // namespace

bool TrackRecord::is_measured(const Model& model) const {
  return work_of_pass(model) <= kOutgrown * measured_pass;
}

double TrackRecord::cold_work(const Model& model) const {
  return work_of_pass(model) * std::max(cold_passes, is_measured(model) ? 0.0 : kPlainPasses);
}

bool TrackRecord::is_losing(const Model& model) const {
  return is_measured(model) && warm_work > std::max(cold_work(model), kLeastHeadStart);
}

void TrackRecord::note_cold(const Model& model, double work, const Statistics& statistics) {
  const double passes = work / work_of_pass(model) + kUncountedPasses;
  cold_passes = is_measured(model) ? 0.5 * (cold_passes + passes) : passes;
  measured_pass = work_of_pass(model);
  const bool is_by_barrier = statistics.method == "barrier";
  is_barriers = is_barriers && is_by_barrier;
  factored_lead += !is_by_barrier && statistics.factorization.factored_rows > 0 ? 1 : -1;
}

WarmStart::WarmStart(const Model& model, const SolveOptions& options, KeptSimplex& simplex,
                     TrackRecord& record, std::int32_t changed_costs)
    : model_(model),
      options_(options),
      simplex_(simplex),
      record_(record),
      changed_costs_(changed_costs),
      cold_work_(std::max(record.cold_work(model), kLeastHeadStart)),
      is_winning_(record.warm_work.value_or(kInfinity) < cold_work_) {}

// A run that is taken in instalments must not begin anew in each.
bool WarmStart::run_head_start(const Basis& start, Monitor& monitor, std::optional<double> budget) {
  const bool is_alone = names_a_simplex(options_) || record_.was_warm_stopped ||
                        options_.iteration_limit < SolveOptions().iteration_limit;
  const bool is_losing = record_.is_losing(model_);
  budget_ = !budget && is_losing ? kLosersShare * cold_work_ : budget;
  objective_sign_ = monitor.objective_sign();
  work_before_ = monitor.work();
  has_given_way_ =
      !is_alone && budget_ && !start.values.empty() &&
      count_displaced(model_, start, options_.tolerances.primal) * record_.pivot_work >= *budget_;
  if (has_given_way_) {
    solution_ = {Status::kInterrupted, start.values, VariableVector<double>(start.values.size()),
                 start.statuses,       {},           {}};
  } else {
    solution_ = simplex_.run(model_, options_, start, monitor, [&](const State& state) {
      return has_given_way_ = has_given_way_ || (!is_alone && should_give_way(state, monitor));
    });
  }
  if (!has_given_way_) {
    note_work(work_so_far(monitor));
    return true;
  }
  monitor.context().info(fmt::format(
      "the old basis is still far from an optimum at pivot {}, so {}", monitor.iterations(),
      budget ? "it goes on after presolve" : "a cold solve begins beside it"));
  if (budget) return false;
  if (is_losing) record_.warm_work = kFading * record_.warm_work.value_or(0.0);
  if (!is_losing) note_work(kBenefitOfDoubt * cold_work_);
  return false;
}

double WarmStart::work_of_pivots(const Monitor& monitor) const {
  return monitor.iterations() > 0 ? work_so_far(monitor) - work_of_loading_ : 0.0;
}

void WarmStart::note_work(double work) {
  record_.warm_work = kLatestShare * work + (1.0 - kLatestShare) * record_.warm_work.value_or(work);
}

// The dual takes about a pivot for each infeasible variable. One pivot of the primal may mend
// thousands of prices, but seldom the effect of more than one changed cost.
double WarmStart::foreseen_pivots(const State& state, Algorithm algorithm) const {
  std::int32_t count = 0;
  if (algorithm == Algorithm::kDual) {
    for (const Position position : state.lp().positions()) {
      count += state.basic(position).infeasibility() > options_.tolerances.primal ? 1 : 0;
    }
    return count;
  }
  for (const Variable variable : state.lp().variables()) {
    if (count == changed_costs_) break;
    count += state.variables().dual_infeasibility(variable) > options_.tolerances.dual ? 1 : 0;
  }
  return count;
}

bool WarmStart::should_give_way(const State& state, const Monitor& monitor) {
  const double work = work_so_far(monitor);
  const std::int64_t pivots = monitor.iterations() - pivots_at_review_;
  if (review_count_ == 0) {
    work_of_loading_ = work;
  } else {
    if (work < work_at_review_ + kReviewShare * cold_work_ || pivots < kReviewedPivots)
      return false;
    // One refactoring can fill a short stretch, so the better of two counts.
    const double latest = (work - work_at_review_) / static_cast<double>(pivots);
    record_.pivot_work = std::min(latest, std::exchange(latest_pivot_work_, latest));
  }
  ++review_count_;
  work_at_review_ = work;
  pivots_at_review_ = monitor.iterations();
  const double least = std::max(kLeastHeadStart, is_winning_ ? kWinnersShare * cold_work_ : 0.0);
  if (!budget_ && (work < least || review_count_ <= 2)) return false;
  foreseen_work_ = foreseen_pivots(state, monitor.algorithm()) * record_.pivot_work;
  if (budget_) return work_of_pivots(monitor) + foreseen_work_ > *budget_;
  return work + foreseen_work_ > (is_winning_ ? kBenefitOfDoubt : 1.0) * cold_work_;
}

std::vector<Candidate> WarmStart::join(const Model& cold_model, const SolveOptions& cold_options,
                                       Monitor& monitor) {
  const bool is_measured = record_.is_measured(model_);
  Precedent precedent{.work = is_measured ? cold_work_ : 0.0};
  if (is_measured && record_.factored_lead > 0) precedent.method = Precedent::Method::kFactoredRows;
  if (is_measured && record_.is_barriers && cold_work_ > kLeastBarrierRecord)
    precedent.method = Precedent::Method::kBarrier;
  std::vector<Candidate> list = propose_candidates(cold_model, cold_options, monitor, precedent);
  const auto run = [this](Monitor& own) {
    const Monitor::Setting sign = own.use_objective_sign(objective_sign_);
    solution_ = simplex_.run(model_, options_, solution_.basis(), own);
    if (is_stop(solution_.status)) throw Stopped(solution_.status);
    return Ending{Solution()};
  };
  list.push_back({.name = "the old basis",
                  .run = run,
                  .wait = wait_for_overrun(list.front(), precedent.work, cold_options),
                  .weight = kWarmWeight,
                  .estimate = foreseen_work_});
  return list;
}

// A cold solve takes more than it was given, and more than was thought.
void WarmStart::note_win(double whole_work) {
  record_.cold_passes = 2.0 * std::max(cold_work_, whole_work) / work_of_pass(model_);
  record_.warm_work = 0.0;
}

}  // namespace rowfold
