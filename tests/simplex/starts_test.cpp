// The starts, each against the plain dual simplex.
#include <gtest/gtest.h>

#include "simplex/column_sifting.h"
#include "simplex/dual_network_simplex.h"
#include "simplex/lane_sifting.h"
#include "simplex/row_sifting.h"
#include "support/planted_problem.h"
#include "support/simplex_session.h"

namespace rowfold {
namespace {

using Kind = FactorizationKind;

void expect_optimal_vertex(const Problem& problem, const Vertex& vertex,
                           double dual_tolerance = 1e-7) {
  State state(problem, KernelOrdering::kMarkowitz);
  state.load(vertex);
  EXPECT_LE(state.largest_primal_infeasibility(), 1e-7);
  EXPECT_LE(state.largest_dual_infeasibility(), dual_tolerance);
  const double expected = plain_optimum_of(problem).objective;
  EXPECT_NEAR(state.objective(), expected, dual_tolerance * (1.0 + std::abs(expected)));
}

FactoredStart factored_start_of(const Problem& problem, Session& session) {
  VariableStates variables(problem.shape);
  return find_factored_start(problem, variables, settings_with(Algorithm::kAuto, Start::kFactored),
                             session.monitor);
}

/// Appends columns in [0, infinity), then one logical a row.
class ProblemBuilder {
 public:
  void add_column(double cost, const std::vector<Entry<Row>>& entries, double upper = kInfinity) {
    for (const Entry<Row>& entry : entries) problem_.matrix.add(entry.index, entry.value);
    problem_.matrix.finish_line();
    problem_.shape.add_variable(0.0, upper, cost);
  }
  void add_row(double lower, double upper) {
    problem_.matrix.add(Row(problem_.row_count++), -1.0);
    problem_.matrix.finish_line();
    problem_.shape.add_variable(lower, upper, 0.0);
  }
  Problem finish(Kind kind, std::int32_t factored_count) {
    problem_.kind = kind;
    problem_.factored_count = factored_count;
    return std::move(problem_);
  }

 private:
  Problem problem_;
};

// Sparse networks fall into many components, and so into several parts.
TEST(NetworkSimplex, LeavesNothingForTheGeneralSimplex) {
  for (const Kind kind : {Kind::kNet, Kind::kGnet}) {
    for (const std::int32_t nodes : {200, 1500}) {
      const Problem problem = planted_problem(kind, {nodes, 0, 900}, 5);
      Session session;
      expect_optimal_vertex(problem, factored_start_of(problem, session).vertex);
    }
  }
}

// Nodes 1 and 2 can never carry flow, so some artificial key of theirs stays to the end.
TEST(NetworkSimplex, LeavesNoPenaltyInTheBasis) {
  for (const double sign : {1.0, -1.0}) {
    ProblemBuilder builder;
    builder.add_column(5.0, {{Row(0), sign}});
    builder.add_column(1.0, {{Row(0), sign}, {Row(1), -sign}});
    builder.add_column(1.0, {{Row(1), sign}, {Row(2), -sign}});
    builder.add_row(3.0 * sign, 3.0 * sign);
    builder.add_row(0.0, 0.0);
    builder.add_row(0.0, 0.0);
    const Problem problem = builder.finish(Kind::kNet, 3);
    Session session;
    expect_optimal_vertex(problem, factored_start_of(problem, session).vertex);
  }
}

// The costs are perturbed, which the wider tolerance allows for.
TEST(DualNetworkSimplex, FindsTheOptimumWithBoundsAndWithKinks) {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    Problem problem = planted_problem(Kind::kNet, {80, 0, 400}, seed);
    if (seed % 2 == 1) problem = with_kinked_rows(std::move(problem), 3 + seed % 4 / 2, 0.0);
    ASSERT_TRUE(suits_dual_network_simplex(problem, SimplexSettings()));
    Session session;
    VariableStates variables(problem.shape);
    expect_optimal_vertex(problem, run_dual_network_simplex(problem, variables, session.monitor),
                          1e-4);
  }
}

TEST(DualNetworkSimplex, LeavesAnInfeasibleCutToBeProven) {
  ProblemBuilder builder;
  builder.add_column(1.0, {{Row(0), 1.0}, {Row(1), -1.0}}, 2.0);
  builder.add_column(2.0, {{Row(0), 1.0}, {Row(1), -1.0}}, 2.0);
  builder.add_row(5.0, 5.0);
  builder.add_row(-5.0, -5.0);
  const Problem problem = builder.finish(Kind::kNet, 2);
  ASSERT_TRUE(suits_dual_network_simplex(problem, SimplexSettings()));
  Session session;
  EXPECT_EQ(Engine(problem, SimplexSettings(), session.monitor).run(), Outcome::kInfeasible);
}

TEST(DualNetworkSimplex, GivesWayToOtherRulesAndToGains) {
  const Problem problem = planted_problem(Kind::kNet, {20, 0, 60}, 1);
  SimplexSettings settings;
  settings.pricing = Pricing::kDantzig;
  EXPECT_FALSE(suits_dual_network_simplex(problem, settings));
  EXPECT_FALSE(suits_dual_network_simplex(problem, settings_with(Algorithm::kPrimal)));
  EXPECT_FALSE(
      suits_dual_network_simplex(planted_problem(Kind::kGnet, {20, 0, 60}, 1), SimplexSettings()));
}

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
    const std::optional<FactoredStart> start =
        start_from_sample(problem, settings, session.monitor);
    ASSERT_TRUE(start);
    VariableStates variables(problem.shape);
    const std::optional<Vertex> vertex =
        sift_columns(problem, variables, *start, settings, session.monitor);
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
