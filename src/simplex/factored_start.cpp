#include "simplex/factored_start.h"

#include <fmt/core.h>

#include <cmath>

#include "support/random.h"

namespace rowfold {
namespace {

// A multiplier's piece lies this many primal tolerances outside the bound, so that a row which is
// met exactly still counts as violated and gets a pivot.
constexpr double kPieceOffset = 4.0;

std::unique_ptr<Relaxation> make_relaxation(State& state, Monitor& monitor) {
  const Problem& problem = state.problem();
  if (problem.kind == FactorizationKind::kVub) return make_star_relaxation(problem);
  if (problem.kind == FactorizationKind::kGub || problem.factored_count == 0) {
    if (std::unique_ptr<Relaxation> greedy = make_gub_relaxation(problem)) return greedy;
  }
  return make_network_simplex(problem, state.variables(), monitor);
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

MultiplierAscent::Result load_factored_start(State& state, const SimplexSettings& settings,
                                             Monitor& monitor) {
  const Problem& problem = state.problem();
  Vertex vertex = slack_vertex(problem);
  VariableVector<double> slopes(problem.variable_count());
  for (const Variable variable : problem.variables())
    slopes[variable] = problem.shape.slope(variable, 0);
  MultiplierAscent::Result result{};
  {
    const std::unique_ptr<Relaxation> relaxation = make_relaxation(state, monitor);
    MultiplierAscent ascent(problem, *relaxation, monitor);
    result = ascent.run(settings.ascent_steps);
    vertex.values = ascent.values();
    for (const Row row : problem.factored_rows()) vertex.basics[row.value()] = relaxation->key(row);
    for (const Row row : problem.explicit_rows())
      slopes[problem.logical(row)] = -ascent.multiplier(row);
  }
  monitor.context().detail(
      fmt::format("the factored rows ended at pivot {}", monitor.iterations()));
  state.load(vertex);
  if (result == MultiplierAscent::Result::kUnbounded || problem.factored_count == problem.row_count)
    return result;

  CostShape shape;
  Random random;
  shape.reserve(problem.variable_count());
  for (const Variable variable : problem.variables()) {
    const double offset = kPieceOffset * settings.primal_tolerance * (1.0 + random.fraction());
    add_with_slope(problem.shape, variable, slopes[variable], offset, shape);
  }
  state.set_shape(std::move(shape), State::Keep::kValues);
  for (const Row row : problem.explicit_rows()) {
    const Variable logical = problem.logical(row);
    if (!state.is_basic(logical)) continue;
    state.seat_basic(state.basis().position_of(logical),
                     state.variables().shape().piece_with_slope(logical, slopes[logical]));
  }
  state.compute_duals();
  return result;
}

}  // namespace rowfold
