#include "solve/candidates.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "methods/factored/factored_start.h"
#include "model/words.h"
#include "portfolio/schedule.h"
#include "solve/barrier_run.h"
#include "solve/dualize.h"
#include "solve/linking_choice.h"
#include "solve/simplex_run.h"
#include "solve/tuning.h"

namespace rowfold {
namespace {

/// The dual LP is solved where it is a network. VUB rows spare pivots only through their start.
bool promises_few_pivots(const Plan& plan) {
  if (plan.dualizes) return true;
  if (plan.structure.kind == FactorizationKind::kVub) return plan.starts.front() == factored_start;
  return !plan.structure.rows.empty();
}

class Proposer {
 public:
  Proposer(const Model& model, const SolveOptions& options)
      : model_(model), options_(options), pass_(work_of_pass(model)) {}

  struct Simplexes {
    std::vector<Candidate> list;
    /// Whether the first has factored rows that it never drops.
    bool has_trusted_rows = false;
  };

  /// Those that the estimates put ahead of the plain simplex, that one, and those behind it.
  /// With `trusts_rows`, factored rows that lead are never dropped.
  Simplexes simplex_candidates(Monitor& monitor, bool trusts_rows = false) const {
    const Monitor::StageTimer detecting(monitor, &StageSeconds::detect);
    std::optional<LinkingChoice> linking;
    if (options_.dualize != Dualize::kOn) linking = choose_linking(model_, options_);
    std::optional<StructureChoice> structures =
        open_structures(model_, options_, true, linking && linking->wait(kPlainPasses) <= 0.0);
    Plan plan = make_plan(model_, options_, structures, monitor.context());
    monitor.context().throw_if_stopped();

    std::vector<Candidate> list;
    // The start on VUB rows has no dense pivots either, so the columns wait for it to fail.
    if (linking && (options_.linking_columns ||
                    (!plan.settings.factors_only_start && linking->wait(plan.passes) <= 0.0))) {
      monitor.context().info(linking->description);
      list.push_back(linking_candidate(*std::exchange(linking, std::nullopt), plan));
      if (options_.linking_columns) return {std::move(list)};
    }
    plan.dualizes = list.empty() && should_dualize(model_, options_, plan.structure);
    if (plan.dualizes || !structures) {
      list.push_back(simplex_candidate(std::move(plan)));
      return {std::move(list)};
    }
    const bool is_plain = plan.structure.rows.empty();
    const bool has_trusted_rows = trusts_rows && list.empty() && !is_plain;
    if (has_trusted_rows) plan.settings.simplex.kernel_limit.reset();
    if (!is_plain) list.push_back(simplex_candidate(std::move(plan)));
    if (list.empty()) return {plain_and_outsiders(std::move(linking), std::move(*structures))};
    // The outsiders measure themselves against the plain simplex, so they come in with it.
    auto run = [*this, linking = std::move(linking),
                structures = std::move(*structures)](Monitor&) mutable {
      return Ending{.heirs = plain_and_outsiders(std::move(linking), std::move(structures))};
    };
    list.push_back({.name = "the choice of a second simplex",
                    .run = std::move(run),
                    .wait = kPlainPasses * pass_});
    return {std::move(list), has_trusted_rows};
  }

  Candidate barrier() const { return barrier_candidate(model_, options_, shared_); }

  Candidate other_simplex() const {
    const auto run = [*this](Monitor& monitor) {
      SolveOptions other = options_;
      other.algorithm = Algorithm::kPrimal;
      return Ending{run_simplex(model_, other, nullptr, monitor, shared_)};
    };
    return {.name = "the primal simplex", .run = run, .wait = kSpareWait * pass_, .is_spare = true};
  }

 private:
  std::vector<Candidate> plain_and_outsiders(std::optional<LinkingChoice> linking,
                                             StructureChoice structures) const {
    std::vector<Candidate> list{simplex_candidate(make_plain_plan(model_, options_))};
    if (linking)
      list.push_back(linking_candidate(std::move(*linking), make_plain_plan(model_, options_)));
    if (options_.leaves_simplex_open() && options_.gap == 0.0 &&
        options_.degeneracy == Degeneracy::kPerturb) {
      add_search(std::move(structures), 0.0, list);
    }
    return list;
  }

  Candidate simplex_candidate(Plan plan) const {
    const FactorizationKind kind = plan.structure.kind;
    const bool is_plain = plan.structure.rows.empty();
    const double favoured_passes = promises_few_pivots(plan) ? kPlainPasses : kFirstPasses;
    plan.has_rival =
        !options_.linking_columns && ((!plan.dualizes && plan.settings.simplex.kernel_limit) ||
                                      !plan.settings.linking_columns.empty());
    auto run = [*this, plan = std::move(plan)](Monitor& monitor) mutable -> Ending {
      std::optional<Solution> answer =
          run_plan(model_, options_, std::move(plan), nullptr, monitor, shared_);
      if (!answer) return {.reason = "its start has failed"};
      return {std::move(answer)};
    };
    return {.name = is_plain ? "the plain simplex"
                             : fmt::format("the simplex with {} rows", word_for(kind)),
            .run = std::move(run),
            .favourite_weight = kFavouredWeight,
            .favoured_work = favoured_passes * pass_,
            .weight = kOutsiderWeight};
  }

  Candidate linking_candidate(LinkingChoice choice, Plan plan) const {
    const double wait = std::max(0.0, choice.wait(kPlainPasses));
    Candidate candidate = simplex_candidate(
        with_linking_columns(std::move(plan), std::move(choice.columns), options_));
    candidate.name = "the start on linking columns";
    candidate.favourite_weight = choice.steps <= kStepsOfBarrier ? kLinkingWeight : 1.0;
    candidate.favoured_work = kInfinity;
    candidate.wait = wait * pass_;
    candidate.trial = choice.passes * pass_;
    return candidate;
  }

  /// Detecting the kinds that do not lead is work too, and waits until one of them could be due.
  void add_search(StructureChoice structures, double passed, std::vector<Candidate>& list) const {
    const std::optional<double> due = structures.next_wait();
    if (!due) return;
    auto run = [*this, passes = std::max(passed, *due),
                structures = std::move(structures)](Monitor& monitor) mutable {
      const Monitor::StageTimer detecting(monitor, &StageSeconds::detect);
      std::optional<StructureChoice::Choice> choice = structures.take_due(passes);
      monitor.spend(std::llround(structures.take_detection_passes() * pass_));
      Ending ending;
      if (choice) {
        Candidate& found = ending.heirs.emplace_back(
            simplex_candidate(make_factored_plan(model_, options_, std::move(choice->structure))));
        found.trial = (kLeastTrial + kTrialTimesWait / std::max(choice->wait, 1.0)) * pass_;
      }
      add_search(std::move(structures), passes, ending.heirs);
      return ending;
    };
    list.push_back({.name = "the search for factored rows",
                    .run = std::move(run),
                    .wait = std::max(0.0, *due - passed) * pass_});
  }

  const Model& model_;
  const SolveOptions& options_;
  double pass_;
  SharedTranslation shared_;
};

}  // namespace

bool names_a_simplex(const SolveOptions& options) {
  return !options.leaves_simplex_open() || options.ratio_test != RatioTest::kLong ||
         options.degeneracy != Degeneracy::kPerturb || options.dualize == Dualize::kOn ||
         options.linking_columns;
}

double wait_for_overrun(const Candidate& favourite, double work, const SolveOptions& options) {
  return favourites_rank(favourite, 2.0 * work) / (options.threads > 1 ? kReachShare : 1.0);
}

std::vector<Candidate> propose_candidates(const Model& model, const SolveOptions& options,
                                          Monitor& monitor, Precedent precedent) {
  const Proposer proposer(model, options);
  if (demands_barrier(options) && model.variable_count() > 0) {
    Candidate barrier = proposer.barrier();
    barrier.run = [proposer, run = std::move(barrier.run)](Monitor& own) {
      Ending ending = run(own);
      if (!ending.answer && ending.heirs.empty())
        ending.heirs = proposer.simplex_candidates(own).list;
      return ending;
    };
    return {std::move(barrier)};
  }
  auto [list, has_lead] =
      proposer.simplex_candidates(monitor, precedent.method == Precedent::Method::kFactoredRows);
  if (names_a_simplex(options)) return std::move(list);
  if (options.barrier != BarrierUse::kOff) {
    const bool leads = precedent.method == Precedent::Method::kBarrier;
    list.insert(leads ? list.begin() : list.end(), proposer.barrier());
    has_lead = has_lead || leads;
  }
  if (options.threads > 1) list.push_back(proposer.other_simplex());
  if (has_lead) {
    const double wait = wait_for_overrun(list.front(), precedent.work, options);
    for (Candidate& other : std::span(list).subspan(1)) other.wait += wait;
  }
  return std::move(list);
}

}  // namespace rowfold
