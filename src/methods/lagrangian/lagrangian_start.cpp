#include "methods/lagrangian/lagrangian_start.h"

#include <fmt/format.h>

#include "methods/lagrangian/greedy_relaxations.h"
#include "methods/lagrangian/network_ascent.h"
#include "methods/network/commodities.h"

namespace rowfold {
namespace {

std::unique_ptr<Relaxation> make_relaxation(const ScaledLp& lp, VariableStates& variables,
                                            Monitor& monitor) {
  if (lp.has_vub_rows()) return make_vub_relaxation(lp);
  if (lp.kind == FactorizationKind::kGub || lp.factored_count == 0) {
    if (std::unique_ptr<Relaxation> greedy = make_gub_relaxation(lp)) return greedy;
  }
  if (std::unique_ptr<Relaxation> commodities = make_commodity_relaxation(lp, monitor)) {
    monitor.foresee(0.0, true);
    return commodities;
  }
  return make_network_simplex(lp, variables, monitor);
}

}  // namespace

std::optional<Vertex> solve_gub_rows(const ScaledLp& lp, std::span<const double> multipliers) {
  const std::unique_ptr<Relaxation> relaxation = make_gub_relaxation(lp);
  if (!relaxation) return std::nullopt;
  VariableVector<double> charges(lp.variable_count(), 0.0);
  for (const Variable column : lp.columns()) charges[column] = lp.charge(column, multipliers);
  RelaxedPoint point(lp);
  if (!relaxation->solve(charges, point)) return std::nullopt;
  return vertex_of(lp, *relaxation, point);
}

LagrangianStart find_lagrangian_start(const ScaledLp& lp, VariableStates& variables,
                                      const AscentSettings& settings,
                                      std::span<const double> estimate, Monitor& monitor) {
  Lagrangian lagrangian(lp, make_relaxation(lp, variables, monitor), monitor);
  MultiplierAscent ascent(lp, settings, monitor);
  if (!estimate.empty()) ascent.start_near(estimate);
  if (lp.is_network()) {
    ascend_on_network(lp, lagrangian, ascent, monitor);
  } else {
    while (ascent.step(lagrangian)) continue;
  }
  const MultiplierAscent::Ending ending = ascent.finish(lagrangian);
  if (monitor.wants_threads()) monitor.foresee(0.0);
  LagrangianStart start{lagrangian.vertex(), ascent.multipliers(), ending};
  if (lp.is_network() && lp.explicit_count() > 0 && ascent.step_count() > 0)
    start.movers = lagrangian.point().movers();
  monitor.context().detail(
      fmt::format("the factored rows ended at pivot {}", monitor.iterations()));
  return start;
}

}  // namespace rowfold
