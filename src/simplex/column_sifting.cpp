#include "simplex/column_sifting.h"

#include <fmt/core.h>

#include <cmath>

#include "simplex/core_pricing.h"
#include "simplex/engine.h"

namespace rowfold {
namespace {

// A sample has this many sets for each explicit row, and is taken if that is a small share.
constexpr double kSampledSetsPerRow = 50.0;
constexpr double kLargestSampleShare = 0.3;
// The members that such a sample leaves in doubt, for each set.
constexpr double kDoubtfulMembers = 0.5;
// Unless it is infeasible, the ascent on a part levels off in about half as many steps.
constexpr std::int32_t kMostStepsOnPart = 120;
// Each variable that gains tells of this many that may.
constexpr double kMembersPerGain = 4.0;
// The usual core has room for this share of such members.
constexpr double kHarmlessDoubt = 0.25;
// A core without a solution is tried again this much larger.
constexpr double kCoreGrowth = 3.0;
constexpr int kMostCores = 8;

bool suits_column_sifting(const Problem& problem, const SimplexSettings& settings) {
  return problem.kind == FactorizationKind::kGub && problem.factored_count < problem.row_count &&
         settings.ascent_steps > 0 && settings.gap == 0.0;
}

Subproblem cut_out(CorePricing& pricing, double count, Monitor& monitor) {
  const Monitor::Timer timer = monitor.time(Step::kSifting);
  Subproblem core = pricing.cut_out(count);
  monitor.context().detail(fmt::format("a core of {} sets and {} columns",
                                       core.problem().factored_count,
                                       core.problem().column_count()));
  return core;
}

std::int32_t price(CorePricing& pricing, const SimplexSettings& settings, Monitor& monitor) {
  const Monitor::Timer timer = monitor.time(Step::kSifting);
  return pricing.price(settings.first_multipliers, settings.dual_tolerance);
}

/// Improves the settings' multipliers, and returns the part's vertex at them.
std::optional<Vertex> ascend(const Subproblem& part, SimplexSettings& settings, Monitor& monitor) {
  VariableStates variables(part.problem().shape);
  FactoredStart start = find_factored_start(part.problem(), variables, settings, monitor);
  if (start.result != MultiplierAscent::Result::kLevelled) return std::nullopt;
  settings.first_multipliers = std::move(start.multipliers);
  return std::move(start.vertex);
}

}  // namespace

std::optional<FactoredStart> start_from_sample(const Problem& problem,
                                               const SimplexSettings& settings, Monitor& monitor) {
  if (!suits_column_sifting(problem, settings)) return std::nullopt;
  const double share =
      kSampledSetsPerRow * (problem.row_count - problem.factored_count) / problem.factored_count;
  if (share > kLargestSampleShare) return std::nullopt;
  SimplexSettings own = settings.for_part(kMostStepsOnPart);
  if (!ascend(Subproblem::sample(problem, share), own, monitor)) return std::nullopt;
  std::optional<Vertex> vertex = solve_gub_rows(problem, own.first_multipliers);
  if (!vertex) return std::nullopt;

  VariableStates variables(problem.shape);
  CorePricing pricing(problem, variables, std::move(*vertex));
  price(pricing, own, monitor);
  double count = usual_core_size(problem) + kDoubtfulMembers * problem.factored_count;
  for (int cores = 0; cores < kMostCores && is_small_core(problem, count); ++cores) {
    const Subproblem core = cut_out(pricing, count, monitor);
    vertex = ascend(core, own, monitor);
    if (!vertex) break;
    pricing.move_to(core, *vertex);
    const double doubtful = kMembersPerGain * price(pricing, own, monitor);
    if (doubtful < kHarmlessDoubt * usual_core_size(problem)) {
      return FactoredStart{pricing.vertex(), std::move(own.first_multipliers)};
    }
    count = usual_core_size(problem) + doubtful;
  }
  return std::nullopt;
}

std::optional<Vertex> sift_columns(const Problem& problem, VariableStates& variables,
                                   const FactoredStart& start, const SimplexSettings& settings,
                                   Monitor& monitor) {
  if (!suits_column_sifting(problem, settings) || !start.is_usable()) return std::nullopt;
  double count = usual_core_size(problem);
  if (!is_small_core(problem, count)) return std::nullopt;
  CorePricing pricing(problem, variables, start.vertex);
  SimplexSettings own = settings.for_part(0);
  own.first_multipliers = start.multipliers;
  price(pricing, own, monitor);

  bool is_feasible = false;
  for (int cores = 0; cores < kMostCores && is_small_core(problem, count); ++cores) {
    const Subproblem core = cut_out(pricing, count, monitor);
    Engine engine(core.problem(), own, monitor);
    const Vertex resumed = core.narrow(pricing.vertex());
    const Outcome outcome = engine.run(is_feasible ? &resumed : nullptr);
    if (outcome == Outcome::kInfeasible) {
      count *= kCoreGrowth;
      continue;
    }
    if (outcome != Outcome::kOptimal && outcome != Outcome::kStopped) break;
    pricing.move_to(core, engine.state().vertex());
    if (outcome == Outcome::kStopped) return pricing.vertex();
    is_feasible = true;
    const std::span<const double> duals = engine.state().explicit_duals();
    own.first_multipliers.assign(duals.begin(), duals.end());
    const std::int32_t gainful = price(pricing, own, monitor);
    if (gainful == 0) break;
    count = usual_core_size(problem) + kMembersPerGain * gainful;
  }
  return is_feasible ? std::optional(pricing.vertex()) : std::nullopt;
}

}  // namespace rowfold
