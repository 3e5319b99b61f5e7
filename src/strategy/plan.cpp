#include "strategy/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "model/words.h"
#include "start/crash/crash.h"
#include "start/factored/factored_start.h"
#include "start/sifting/column_sifting.h"
#include "start/sifting/row_sifting.h"
#include "strategy/dualize.h"
#include "strategy/linking_choice.h"

namespace rowfold {
namespace {

using Kind = FactorizationKind;

// A simpler kind is preferred while it has this share of the rows of the generalized network.
constexpr double kSimplerShare = 0.9;
// A richer kind is worth its dearer pivots if it leaves at most this share of the explicit rows,
// unless each row that it adds would tie this many of the simpler kind's into one tree. The ascent
// prices such rows at little cost, and on GUB sets at least.
constexpr double kLeftoverShare = 0.25;
constexpr double kBushyForSets = 50.0;
constexpr double kBushyForNetwork = 100.0;
// GUB sets of this mean size pay through their long steps, however few they are.
constexpr double kLargeSet = 100.0;
// A cap on the ascent, which nearly always converges before.
constexpr std::int32_t kMostAscentSteps = 400;
// Where factors of the kernel outgrow the matrix by this factor, the forest is only overhead.
constexpr std::int64_t kFilledKernel = 2;
// On a network this dense, in which few nodes have a supply or a demand, the dual needs under a
// tenth of the primal's pivots.
constexpr double kDenseNetworkDegree = 6.0;
constexpr double kFewTerminalsShare = 0.1;

double size_of(const RowStructure& structure) { return static_cast<double>(structure.rows.size()); }

RowVector<std::int32_t> row_lengths(const Model& model) {
  RowVector<std::int32_t> lengths(model.row_count(), 0);
  for (const Entry<Row>& entry : model.matrix.entries()) ++lengths[entry.index];
  return lengths;
}

/// No set in which a column has at most two entries can have more rows than the shortest ones
/// that hold two entries a column between them.
std::int32_t most_network_rows(const Model& model, RowVector<std::int32_t> lengths) {
  std::sort(lengths.begin(), lengths.end());
  std::int64_t room = 2 * std::int64_t{model.column_count()};
  std::int32_t count = 0;
  for (const std::int32_t length : lengths) count += (room -= length) >= 0 ? 1 : 0;
  return count;
}

bool has_large_sets(const Model& model, const RowStructure& sets) {
  RowVector<Flag> is_set(model.row_count(), 0);
  for (const Row row : sets.rows) is_set[row] = 1;
  double members = 0.0;
  for (const Entry<Row>& entry : model.matrix.entries()) members += is_set[entry.index];
  return members >= kSimplerShare * model.column_count() && members >= kLargeSet * size_of(sets) &&
         size_of(sets) >= (1.0 - kPayingShare) * model.row_count();
}

bool needs_no_scaling(const RowStructure& network) {
  return std::all_of(network.row_factors.begin(), network.row_factors.end(),
                     [](double factor) { return std::abs(factor) == 1.0; });
}

bool is_enough(const Model& model, const RowStructure& simpler, const RowStructure& richer) {
  const double rows = model.row_count();
  if (size_of(simpler) < std::max(kPayingShare * rows, kSimplerShare * size_of(richer)))
    return false;
  const double bushy = simpler.kind == Kind::kGub ? kBushyForSets : kBushyForNetwork;
  return rows - size_of(richer) > kLeftoverShare * (rows - size_of(simpler)) ||
         size_of(simpler) >= bushy * (size_of(richer) - size_of(simpler));
}

RowStructure choose_structure(const Model& model, const RowVector<std::int32_t>& lengths,
                              const StructureDetector& detector, std::string& reason) {
  const double wanted = std::max(1.0, kPayingShare * model.row_count());
  const bool is_wide = model.column_count() >= (1.0 - kPayingShare) * kLargeSet * model.row_count();
  reason = "too few rows have a structure";
  if (most_network_rows(model, lengths) < wanted && !is_wide) return {};

  RowStructure general = detector.find(Kind::kGnet);
  if (size_of(general) < wanted && !is_wide) return {};
  RowStructure sets = detector.find(Kind::kGub);
  if (!sets.rows.empty() && is_enough(model, sets, general)) {
    reason = "nearly all rows are GUB sets";
    return sets;
  }
  if (size_of(general) < wanted) {
    if (sets.rows.empty() || !has_large_sets(model, sets)) return {};
    reason = "large GUB sets hold nearly all columns";
    return sets;
  }
  RowStructure network = detector.find(Kind::kNet);
  if (is_enough(model, network, general) &&
      (needs_no_scaling(network) || size_of(network) >= size_of(general))) {
    reason = "nearly all rows form a network";
    return network;
  }
  reason = "nearly all rows form a generalized network";
  return general;
}

bool is_dense_with_few_terminals(const Model& model) {
  std::int32_t terminals = 0;
  for (const Row row : model.rows()) {
    terminals += model.row_lower[row] > 0.0 || model.row_upper[row] < 0.0 ? 1 : 0;
  }
  return terminals < kFewTerminalsShare * model.row_count() &&
         model.column_count() > kDenseNetworkDegree * model.row_count();
}

bool has_mostly_short_rows(const RowVector<std::int32_t>& lengths) {
  const auto count =
      std::count_if(lengths.begin(), lengths.end(), [](auto length) { return length <= 2; });
  return count < lengths.size() && static_cast<double>(count) >= kPayingShare * lengths.size();
}

// The network simplex has a pricing rule and a guard against cycling of its own.
bool may_choose_start(const SolveOptions& options) {
  return options.start == Start::kAuto && options.pricing == Pricing::kAuto &&
         options.degeneracy != Degeneracy::kNested;
}

bool suits_factored_start(const Model& model, const RowStructure& structure, Algorithm algorithm) {
  if (structure.rows.empty()) return false;
  if (size_of(structure) < model.row_count()) {
    return algorithm != Algorithm::kPrimal &&
           (structure.kind == Kind::kGub || size_of(structure) >= kPayingShare * model.row_count());
  }
  if (structure.kind == Kind::kVub || structure.kind == Kind::kMixed) return false;
  if (algorithm != Algorithm::kAuto) return algorithm == Algorithm::kPrimal;
  return structure.kind != Kind::kNet || !is_dense_with_few_terminals(model);
}

/// Returns why.
std::string choose_factorization(const Model& model, const SolveOptions& options, bool is_cold,
                                 Plan& plan) {
  const StructureDetector detector(model);
  const RowVector<std::int32_t> lengths = row_lengths(model);
  std::string reason;
  plan.structure = choose_structure(model, lengths, detector, reason);
  const bool may_sift = is_cold && may_choose_start(options) &&
                        options.algorithm != Algorithm::kPrimal && options.gap == 0.0;
  if (plan.structure.rows.empty() && may_sift && has_mostly_short_rows(lengths)) {
    plan.structure = detector.find(Kind::kVub);
    plan.settings.factors_only_start = true;
    reason = "nearly all rows are variable upper bounds, which give the start";
  }
  if (!plan.structure.rows.empty() && options.start != Start::kFactored) {
    plan.settings.simplex.kernel_limit =
        kFilledKernel * (model.matrix.nonzero_count() + model.row_count());
  }
  return reason;
}

RowStructure find_wanted_structure(const Model& model, const SolveOptions& options) {
  if (options.factorization == Kind::kNone) return {};
  const StructureDetector detector(model);
  if (!options.factored_rows) return detector.find(options.factorization);
  return detector.adopt(options.factorization, *options.factored_rows,
                        options.enlarge_factored_rows);
}

void choose_starts(const Model& model, const SolveOptions& options, Plan& plan) {
  plan.settings.is_required = options.start == Start::kFactored;
  if (plan.settings.is_required ||
      (may_choose_start(options) &&
       suits_factored_start(model, plan.structure, options.algorithm))) {
    plan.starts.push_back(factored_start);
    plan.settings.simplex.edge_norm = EdgeNorm::kExplicitRowsIfFew;
  }
  plan.starts.push_back(dual_network_start);
  if (options.start == Start::kAuto && options.algorithm != Algorithm::kDual)
    plan.starts.push_back(row_sifting_start);
  if (may_choose_start(options) && options.algorithm == Algorithm::kAuto)
    plan.starts.push_back(column_sifting_start);
  if (options.start == Start::kAuto) plan.starts.push_back(crash_start);
  plan.starts.push_back(slack_start);
}

}  // namespace

Plan make_plan(const Model& model, const SolveOptions& options, bool is_cold,
               const Context& context, bool is_users_choice) {
  Plan plan;
  SimplexSettings& settings = plan.settings.simplex;
  std::string reason = is_users_choice ? "as set" : "the solver has dropped the factored rows";
  if (options.factorization == Kind::kAuto && !options.factored_rows) {
    reason = choose_factorization(model, options, is_cold, plan);
  } else {
    plan.structure = find_wanted_structure(model, options);
  }
  context.info(fmt::format("factorization {} with {} of {} rows: {}", word_for(plan.structure.kind),
                           plan.structure.rows.size() + plan.structure.inner_rows.size(),
                           model.row_count(), reason));

  settings.algorithm = options.algorithm;
  settings.pricing = options.pricing;
  choose_starts(model, options, plan);
  if (is_cold && options.dualize != Dualize::kOn) consider_linking(model, options, context, plan);
  plan.dualizes = is_cold && plan.settings.linking_columns.empty() &&
                  should_dualize(model, options, plan.structure);
  plan.settings.ascent_steps = options.algorithm == Algorithm::kPrimal ? 0 : kMostAscentSteps;
  settings.kernel_ordering = options.kernel_ordering;
  settings.seed = options.seed;
  settings.long_steps = options.ratio_test == RatioTest::kLong;
  settings.perturb = options.degeneracy == Degeneracy::kPerturb;
  return plan;
}

StartingPoint find_start(const ScaledLp& lp, Plan& plan, Monitor& monitor) {
  for (const StartMethod method : plan.starts) {
    if (std::optional<StartingPoint> start = method(lp, plan.settings, monitor))
      return std::move(*start);
    // Without the factored start, the factored rows are as far from their optimum as the others.
    plan.settings.simplex.edge_norm = EdgeNorm::kAllRows;
  }
  throw std::logic_error("no start");
}

}  // namespace rowfold
