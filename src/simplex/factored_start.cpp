#include "simplex/factored_start.h"

#include <fmt/core.h>

#include <cmath>

#include "simplex/network_ascent.h"
#include "support/random.h"

namespace rowfold {
namespace {

// A multiplier's piece lies this many primal tolerances outside the bound, so that a row which is
// met exactly still counts as violated and gets a pivot.
constexpr double kPieceOffset = 4.0;

std::unique_ptr<Relaxation> make_relaxation(const Problem& problem, VariableStates& variables,
                                            Monitor& monitor) {
  if (problem.kind == FactorizationKind::kVub) return make_star_relaxation(problem);
  if (problem.kind == FactorizationKind::kGub || problem.factored_count == 0) {
    if (std::unique_ptr<Relaxation> greedy = make_gub_relaxation(problem)) return greedy;
  }
  return make_network_simplex(problem, variables, monitor);
}

/// Copies a variable's cost, with one more piece if none has `slope`.
void add_with_slope(const CostShape& source, Variable variable, double slope, double offset,
                    CostShape& target) {
  const double first_slope = source.slope(variable, 0);
  const bool is_first = slope < first_slope;
  const bool is_last = slope > source.slope(variable, source.last_piece(variable));
  const double lower = source.lower(variable) - (is_first ? offset : 0.0);
  const double upper = source.upper(variable) + (is_last ? offset : 0.0);
  target.add_variable(lower, upper, is_first ? slope : first_slope);
  if (is_first) target.add_kink(lower, first_slope);
  double slope_before = first_slope;
  for (const Kink& kink : source.kinks(variable)) {
    if (slope_before < slope && slope < kink.slope_after) target.add_kink(kink.point, slope);
    target.add_kink(kink.point, slope_before = kink.slope_after);
  }
  if (is_last) target.add_kink(upper, slope);
}

}  // namespace

Vertex slack_vertex(const Problem& problem) {
  Vertex vertex{{}, VariableVector<double>(problem.variable_count(), 0.0)};
  for (const Row row : problem.rows()) vertex.basics.push_back(problem.logical(row));
  return vertex;
}

std::optional<Vertex> solve_gub_rows(const Problem& problem, std::span<const double> multipliers) {
  const std::unique_ptr<Relaxation> relaxation = make_gub_relaxation(problem);
  if (!relaxation) return std::nullopt;
  VariableVector<double> charges(problem.variable_count(), 0.0);
  for (const Variable column : problem.columns())
    charges[column] = problem.charge(column, multipliers);
  RelaxedPoint point(problem);
  if (!relaxation->solve(charges, point)) return std::nullopt;
  return vertex_of(problem, *relaxation, point);
}

FactoredStart find_factored_start(const Problem& problem, VariableStates& variables,
                                  const SimplexSettings& settings, Monitor& monitor) {
  Lagrangian lagrangian(problem, make_relaxation(problem, variables, monitor), monitor);
  MultiplierAscent ascent(problem, settings.ascent_steps, monitor);
  if (!settings.first_multipliers.empty()) ascent.start_near(settings.first_multipliers);
  if (problem.is_network()) {
    ascend_on_network(problem, lagrangian, ascent, monitor);
  } else {
    while (ascent.step(lagrangian)) continue;
  }
  const MultiplierAscent::Result result = ascent.finish(lagrangian);
  FactoredStart start{lagrangian.vertex(), ascent.multipliers(), result};
  if (problem.is_network() && problem.explicit_count() > 0 && ascent.step_count() > 0)
    start.movers = lagrangian.point().movers();
  monitor.context().detail(
      fmt::format("the factored rows ended at pivot {}", monitor.iterations()));
  return start;
}

void load_factored_start(State& state, const FactoredStart& start,
                         const SimplexSettings& settings) {
  const Problem& problem = state.problem();
  state.load(start.vertex);
  if (start.result == MultiplierAscent::Result::kUnbounded || start.multipliers.empty()) return;

  const auto count = static_cast<std::int32_t>(start.multipliers.size());
  const auto slope_of = [&](Variable variable) {
    const std::int32_t index = variable.value() - (problem.variable_count() - count);
    return index < 0 ? problem.shape.slope(variable, 0) : -start.multipliers[index];
  };
  CostShape shape;
  Random random;
  shape.reserve(problem.variable_count());
  for (const Variable variable : problem.variables()) {
    const double offset = kPieceOffset * settings.primal_tolerance * (1.0 + random.fraction());
    add_with_slope(problem.shape, variable, slope_of(variable), offset, shape);
  }
  state.set_shape(std::move(shape), State::Keep::kValues);
  for (const Row row : IndexRange<Row>(Row(problem.row_count - count), Row(problem.row_count))) {
    const Variable logical = problem.logical(row);
    if (!state.is_basic(logical)) continue;
    state.seat_basic(state.basis().position_of(logical),
                     state.variables().shape().piece_with_slope(logical, slope_of(logical)));
  }
  state.compute_duals();
}

}  // namespace rowfold
