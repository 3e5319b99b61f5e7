#include "simplex/arc_sifting.h"

#include "simplex/engine.h"
#include "simplex/tree_pricing.h"

namespace rowfold {
namespace {

// The second or third core nearly always leaves no arc that gains.
constexpr int kMostArcRounds = 8;

}  // namespace

std::optional<Vertex> sift_arcs(const Problem& problem, VariableStates& variables,
                                const FactoredStart& start, const SimplexSettings& settings,
                                Monitor& monitor) {
  if (settings.gap > 0.0 || start.result != MultiplierAscent::Result::kLevelled ||
      start.movers.empty() || !is_small_core(problem, static_cast<double>(start.movers.size()))) {
    return std::nullopt;
  }
  TreePricing pricing(problem, variables, start.vertex, monitor);
  std::vector<Variable> wanted = start.movers;
  for (int round = 0; round < kMostArcRounds; ++round) {
    const NetworkCore core = cut_out_core(problem, pricing.vertex(), wanted, monitor);
    Engine engine(core.problem(), settings.for_part(0), monitor);
    const Outcome outcome = round > 0 ? engine.run(&core.vertex())
                                      : engine.run(FactoredStart{core.vertex(), start.multipliers});
    if (outcome != Outcome::kOptimal && outcome != Outcome::kStopped) {
      return round > 0 ? std::optional(pricing.vertex()) : std::nullopt;
    }
    pricing.move_to(core, engine.state().vertex());
    if (outcome == Outcome::kStopped) break;
    wanted = pricing.price(engine.state().explicit_duals(), settings.dual_tolerance);
    if (wanted.empty()) break;
    wanted.insert(wanted.end(), core.originals().begin(), core.originals().end());
  }
  return pricing.vertex();
}

}  // namespace rowfold
