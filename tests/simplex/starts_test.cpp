// The starts on GUB, VUB and kinked rows, each against the plain dual simplex.
#include <gtest/gtest.h>

#include "simplex/column_sifting.h"
#include "simplex/lane_sifting.h"
#include "simplex/row_sifting.h"
#include "support/planted_problem.h"
#include "support/problem_builder.h"
#include "support/simplex_session.h"

namespace rowfold {
namespace {

using Kind = FactorizationKind;

// The one set can supply a tenth of the demand; the rest is bought at 7 for each 3 units.
TEST(MultiplierAscent, StopsAtTheCostOfARowsOwnColumn) {
  ProblemBuilder builder;
  builder.add_column(1.0, {{Row(0), 1.0}, {Row(1), 1.0}});
  builder.add_column(7.0, {{Row(1), 3.0}});
  builder.add_row(0.0, 1.0);
  builder.add_row(10.0, kInfinity);
  Session session;
  const FactoredStart start = factored_start_of(builder.finish(Kind::kGub, 1), session);
  EXPECT_EQ(start.result, MultiplierAscent::Result::kLevelled);
  EXPECT_DOUBLE_EQ(start.multipliers.at(0), 7.0 / 3.0);
}

TEST(ColumnSifting, FindsTheOptimumFromASample) {
  for (std::uint32_t seed = 0; seed < 3; ++seed) {
    const Problem problem = planted_problem(Kind::kGub, {700, 4, 5000}, seed);
    const SimplexSettings settings = settings_with(Algorithm::kAuto, Start::kFactored);
    Session session;
    VariableStates variables(problem.shape);
    ColumnSifter sifter(problem, variables, settings, session.monitor);
    const std::optional<FactoredStart> start = sifter.start_from_sample();
    ASSERT_TRUE(start);
    const std::optional<Vertex> vertex = sifter.sift(*start);
    ASSERT_TRUE(vertex);
    expect_optimal_vertex(problem, *vertex);
  }
}

TEST(ColumnSifting, AgreesOnKinkedRowsAndBoxedMembers) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    Problem problem = planted_problem(Kind::kGub, {seed < 4 ? 600 : 40, 3, 2500}, seed);
    if (seed % 2 == 1) problem = with_kinked_rows(std::move(problem), 3, 0.0);
    for (const Variable column : problem.columns()) {
      if (seed % 4 >= 2) problem.shape.set_bounds(column, -0.25, 1.5);
    }
    const double expected = plain_optimum_of(problem).objective;
    EXPECT_NEAR(optimum_of(problem, settings_with(Algorithm::kAuto, Start::kFactored)).objective,
                expected, 1e-8 * std::abs(expected));
  }
}

/// Each customer is served by any of the sites on a line, as far as that is open.
Problem facility_problem(std::int32_t customers, std::int32_t sites, std::uint32_t seed) {
  std::mt19937 random(seed);
  ProblemBuilder builder;
  const std::int32_t lanes = customers * sites;
  for (std::int32_t lane = 0; lane < lanes; ++lane) {
    const std::int32_t customer = lane / sites;
    const auto cost = 10 * std::abs(customer % sites - lane % sites) + random() % 100;
    builder.add_column(static_cast<double>(cost), {{Row(lane), 1.0}, {Row(lanes + customer), 1.0}});
  }
  for (std::int32_t site = 0; site < sites; ++site) {
    std::vector<Entry<Row>> entries;
    for (std::int32_t lane = site; lane < lanes; lane += sites)
      entries.push_back({Row(lane), -1.0});
    builder.add_column(static_cast<double>(200 + random() % 100), entries, 1.0);
  }
  for (std::int32_t lane = 0; lane < lanes; ++lane) builder.add_row(-kInfinity, 0.0);
  for (std::int32_t customer = 0; customer < customers; ++customer) builder.add_row(1.0, 1.0);
  return builder.finish(Kind::kVub, lanes);
}

TEST(LaneSifting, FindsTheOptimumOfAllLanes) {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    const Problem problem = facility_problem(60, 30, seed);
    SimplexSettings settings = settings_with(Algorithm::kAuto, Start::kFactored);
    settings.factors_only_start = seed % 2 == 1;
    Session session;
    const std::optional<Vertex> vertex =
        sift_lanes(problem, factored_start_of(problem, session), settings, session.monitor);
    ASSERT_TRUE(vertex);
    expect_optimal_vertex(problem, *vertex);
  }
}

TEST(RowSifting, FindsTheOptimumOfAllRows) {
  const Problem problem =
      with_kinked_rows(planted_problem(Kind::kNone, {1, 3000, 4, 0.8}, 7), 1, -kInfinity);
  ASSERT_TRUE(suits_row_sifting(problem));
  Session session;
  State state(problem, KernelOrdering::kMarkowitz);
  state.load(sift_rows(problem, SimplexSettings(), session.monitor));
  EXPECT_LE(state.largest_dual_infeasibility(), 1e-7);
  EXPECT_NEAR(state.objective(), optimum_of(problem, settings_with(Algorithm::kPrimal)).objective,
              1e-6);
  EXPECT_LE(session.statistics.factorization.kernel_dimension_max, 4);
}

}  // namespace
}  // namespace rowfold
