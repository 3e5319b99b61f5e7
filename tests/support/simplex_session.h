// Runs the simplex on problems in its own form.
#pragma once

#include <gtest/gtest.h>

#include <cmath>

#include "simplex/engine.h"

namespace rowfold {

struct Session {
  explicit Session(std::int64_t limit = 1'000'000) : monitor(context, limit, statistics) {}
  Context context;
  Statistics statistics;
  Monitor monitor;
};

struct Optimum {
  double objective;
  std::int64_t pivots;
};

inline Optimum optimum_of(const Problem& problem, const SimplexSettings& settings) {
  Session session;
  Engine engine(problem, settings, session.monitor);
  EXPECT_EQ(engine.run(), Outcome::kOptimal);
  return {engine.state().objective(), session.statistics.iterations};
}

inline SimplexSettings settings_with(Algorithm algorithm, Start start = Start::kSlack) {
  SimplexSettings settings;
  settings.algorithm = algorithm;
  settings.start = start;
  settings.ascent_steps = 100;
  return settings;
}

/// By the dual simplex from the logicals, with no factored rows.
inline Optimum plain_optimum_of(Problem problem) {
  problem.kind = FactorizationKind::kNone;
  problem.factored_count = 0;
  return optimum_of(problem, settings_with(Algorithm::kDual));
}

inline void expect_optimal_vertex(const Problem& problem, const Vertex& vertex,
                                  double dual_tolerance = 1e-7) {
  State state(problem, KernelOrdering::kMarkowitz);
  state.load(vertex);
  EXPECT_LE(state.largest_primal_infeasibility(), 1e-7);
  EXPECT_LE(state.largest_dual_infeasibility(), dual_tolerance);
  const double expected = plain_optimum_of(problem).objective;
  EXPECT_NEAR(state.objective(), expected, dual_tolerance * (1.0 + std::abs(expected)));
}

inline FactoredStart factored_start_of(const Problem& problem, Session& session) {
  VariableStates variables(problem.shape);
  return find_factored_start(problem, variables, settings_with(Algorithm::kAuto, Start::kFactored),
                             session.monitor);
}

/// Gives every row a free activity with `kink_count` kinks, and the columns these bounds.
inline Problem with_kinked_rows(Problem problem, int kink_count, double column_lower) {
  CostShape shape;
  for (const Variable column : problem.columns()) {
    shape.add_variable(column_lower, kInfinity,
                       column_lower == 0.0 ? problem.shape.slope(column, 0) : 0.0);
  }
  for (const Row row : problem.rows()) {
    shape.add_variable(-kInfinity, kInfinity, -10.0);
    const double centre = problem.shape.lower(problem.logical(row)) + std::sin(row.value() * 1.7);
    for (int k = 1; k <= kink_count; ++k)
      shape.add_kink(centre + 0.3 * k, -10.0 + 20.0 * k / kink_count);
  }
  problem.shape = shape;
  return problem;
}

}  // namespace rowfold
