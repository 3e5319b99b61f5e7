// The network methods and a network's core, each against the plain dual simplex.
#include <gtest/gtest.h>

#include "simplex/arc_sifting.h"
#include "simplex/dual_network_simplex.h"
#include "simplex/dual_pricing.h"
#include "simplex/tree_pricing.h"
#include "support/planted_problem.h"
#include "support/problem_builder.h"
#include "support/simplex_session.h"

namespace rowfold {
namespace {

using Kind = FactorizationKind;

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

// One component of this size is searched through a copy, in which a kinked row has two offers.
TEST(NetworkSimplex, FindsTheOptimumOfALongRangeOfOffers) {
  for (const Kind kind : {Kind::kNet, Kind::kGnet}) {
    for (const bool has_kinks : {false, true}) {
      Problem problem = planted_problem(kind, {300, 0, 4000}, 3);
      if (has_kinks) problem = with_kinked_rows(std::move(problem), 4, 0.0);
      Session session;
      expect_optimal_vertex(problem, factored_start_of(problem, session).vertex);
    }
  }
}

// While the penalty is below 50, the first column seems to gain without end.
TEST(NetworkSimplex, ForgetsARayThatALowPenaltyMade) {
  ProblemBuilder builder;
  builder.add_column(-50.0, {{Row(0), -1.0}});
  builder.add_column(1.0, {{Row(0), 1.0}}, 2.0);
  builder.add_column(1.0, {{Row(0), 1.0}}, 3.0);
  builder.add_row(1.0, 1.0);
  const Problem problem = builder.finish(Kind::kNet, 1);
  Session session;
  const FactoredStart start = factored_start_of(problem, session);
  EXPECT_EQ(start.result, MultiplierAscent::Result::kLevelled);
  EXPECT_DOUBLE_EQ(start.vertex.values[Variable(0)], 4.0);
}

/// Goods pass from supplies through layers of nodes to demands, which may also be bought dearly.
/// A third of the arcs into the third layer lie in rows of limited capacity.
Problem layered_problem(Kind kind, std::int32_t width, std::uint32_t seed) {
  constexpr std::int32_t kLayers = 6;
  std::mt19937 random(seed);
  const auto below = [&](std::int32_t count) {
    return static_cast<std::int32_t>(random() % count);
  };
  const std::int32_t nodes = kLayers * width;
  const std::int32_t limits = width / 2;
  ProblemBuilder builder;
  for (std::int32_t node = 0; node < nodes; ++node) {
    const std::int32_t layer = node / width;
    if (layer == 0) builder.add_column(10.0 + below(20), {{Row(node), 1.0}}, 10.0 + below(30));
    if (layer == kLayers - 1) builder.add_column(900.0, {{Row(node), 1.0}});
    for (std::int32_t arc = 0; arc < 8 && layer < kLayers - 1; ++arc) {
      const double gain = kind == Kind::kNet ? 1.0 : 0.8 + 0.002 * below(100);
      std::vector<Entry<Row>> entries{{Row(node), -1.0},
                                      {Row((layer + 1) * width + below(width)), gain}};
      if (layer == 1 && below(3) == 0) entries.push_back({Row(nodes + below(limits)), 1.0});
      builder.add_column(1.0 + below(100), entries, below(4) == 0 ? 5.0 + below(20) : kInfinity);
    }
  }
  for (std::int32_t node = 0; node < nodes; ++node) {
    const double demand = node >= nodes - width && below(3) == 0 ? 10.0 + below(40) : 0.0;
    builder.add_row(demand, demand);
  }
  for (std::int32_t limit = 0; limit < limits; ++limit)
    builder.add_row(-kInfinity, 5.0 + below(20));
  return builder.finish(kind, nodes);
}

// The whole is its own part here, so the two optima must agree, in cost and as vertices.
TEST(ChainContraction, KeepsTheOptimum) {
  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    Problem problem = planted_problem(seed % 2 == 0 ? Kind::kNet : Kind::kGnet, {90, 3, 130}, seed);
    for (const Variable column : problem.columns()) {
      if (seed % 3 == 0) problem.shape.set_bounds(column, -0.25, 1.5);
    }
    Session session;
    const ChainContraction chains(problem, factored_start_of(problem, session).vertex);
    EXPECT_LT(chains.problem().factored_count, problem.factored_count);
    Engine engine(chains.problem(), SimplexSettings(), session.monitor);
    ASSERT_EQ(engine.run(&chains.vertex()), Outcome::kOptimal);
    const double expected = plain_optimum_of(problem).objective;
    EXPECT_NEAR(engine.state().objective(), expected, 1e-8 * std::abs(expected));

    State state(problem, KernelOrdering::kMarkowitz);
    state.load(chains.expand(engine.state().vertex()));
    EXPECT_LE(state.largest_primal_infeasibility(), 1e-7);
    EXPECT_NEAR(state.objective(), expected, 1e-8 * std::abs(expected));
  }
}

TEST(NetworkCore, HasTheWholesLagrangianAtItsVertex) {
  for (const Kind kind : {Kind::kNet, Kind::kGnet}) {
    const Problem problem = layered_problem(kind, 60, 1);
    Session session;
    const FactoredStart start = factored_start_of(problem, session);
    const NetworkCore core(problem, start.vertex, start.movers);
    EXPECT_LT(core.problem().column_count(), problem.column_count() / 4);
    const auto bound_of = [&](const Problem& part, const Vertex* vertex) {
      VariableStates variables(part.shape);
      return Lagrangian(part, make_network_simplex(part, variables, session.monitor, vertex),
                        session.monitor)
          .solve(start.multipliers);
    };
    const double expected = bound_of(problem, nullptr);
    EXPECT_NEAR(bound_of(core.problem(), &core.vertex()), expected, 1e-9 * expected);
    EXPECT_LE(expected, plain_optimum_of(problem).objective * (1.0 + 1e-9));
  }
}

TEST(NetworkCore, HasEachSubtreeInConsecutiveRows) {
  const Problem problem = layered_problem(Kind::kNet, 60, 1);
  Session session;
  const FactoredStart start = factored_start_of(problem, session);
  const NetworkCore core(problem, start.vertex, start.movers);
  VariableStates variables(core.problem().shape);
  FlowForest basis(core.problem(), variables);
  basis.start_from(core.vertex());
  const Forest& forest = basis.forest();
  std::int32_t children = 0;
  for (const Row node : core.problem().factored_rows()) {
    const Row parent = forest.parent(node);
    if (parent == forest.ground()) continue;
    ++children;
    EXPECT_GT(node.value(), parent.value());
    EXPECT_LE(node.value() + forest.subtree_size(node),
              parent.value() + forest.subtree_size(parent));
  }
  EXPECT_GT(children, 10);
}

// Row 0 lacks 3 at weight 4, and row 1 lacks 1 at weight 1: 9/4 > 1 > 9/16.
TEST(DualPricing, TakesLightRowsFirstForAWhileUnlessARuleIsNamed) {
  ProblemBuilder builder;
  builder.add_column(1.0, {{Row(0), 1.0}, {Row(1), 1.0}});
  builder.add_row(3.0, kInfinity);
  builder.add_row(1.0, kInfinity);
  const Problem problem = builder.finish(Kind::kNone, 0);
  const auto rows_chosen = [&](Pricing rule, std::int32_t light_pivots) {
    State state(problem, KernelOrdering::kMarkowitz);
    state.load(slack_vertex(problem));
    SimplexSettings settings;
    settings.pricing = rule;
    settings.light_pivots = light_pivots;
    DualPricing pricing(state, settings, false);
    pricing.reset_weights();
    state.basic(Position(0)).weight = 4.0;
    pricing.rate_all();
    const Position first = pricing.choose();
    pricing.prepare_update(first, SparseVector<Row>(2), SparseVector<Variable>(3),
                           SparseVector<Position>(2));
    return std::pair(first.value(), pricing.choose().value());
  };
  EXPECT_EQ(rows_chosen(Pricing::kAuto, 2), std::pair(1, 1));
  EXPECT_EQ(rows_chosen(Pricing::kAuto, 1), std::pair(1, 0));
  EXPECT_EQ(rows_chosen(Pricing::kAuto, 0), std::pair(0, 0));
  EXPECT_EQ(rows_chosen(Pricing::kSteepestEdge, 2), std::pair(0, 0));
}

TEST(ArcSifting, FindsTheOptimumOfAllArcs) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    const Problem problem = layered_problem(seed % 2 == 0 ? Kind::kNet : Kind::kGnet, 120, seed);
    Session session;
    VariableStates variables(problem.shape);
    const FactoredStart start = factored_start_of(problem, session);
    const std::optional<Vertex> vertex =
        sift_arcs(problem, variables, start, settings_with(Algorithm::kAuto, Start::kFactored),
                  session.monitor)
            .vertex;
    ASSERT_TRUE(vertex) << seed;
    expect_optimal_vertex(problem, *vertex);
  }
}

// Node 1 carries no flow. Its dear key makes the second arc seem to gain, and gives way to it.
TEST(TreePricing, ReplacesAnIdleKeyAndReportsOnlyTrueGains) {
  ProblemBuilder builder;
  builder.add_column(5.0, {{Row(0), 1.0}});
  builder.add_column(1.0, {{Row(0), -1.0}, {Row(1), 1.0}});
  builder.add_column(9.0, {{Row(1), 1.0}});
  builder.add_column(2.0, {{Row(0), 1.0}, {Row(2), 1.0}});
  builder.add_row(3.0, 3.0);
  builder.add_row(0.0, 0.0);
  builder.add_row(-kInfinity, 1.0);
  const Problem problem = builder.finish(Kind::kNet, 2);
  Vertex vertex{{Variable(0), Variable(2), problem.logical(Row(2))},
                VariableVector<double>(problem.variable_count(), 0.0)};
  vertex.values[Variable(0)] = vertex.values[problem.logical(Row(0))] = 3.0;
  Session session;
  VariableStates variables(problem.shape);
  TreePricing pricing(problem, variables, vertex, session.monitor);
  EXPECT_EQ(pricing.price(std::vector{0.0}, 1e-7), std::vector{Variable(3)});
  EXPECT_EQ(pricing.vertex().basics[1], Variable(1));
  EXPECT_EQ(pricing.vertex().values, vertex.values);
  EXPECT_TRUE(pricing.price(std::vector{-3.0}, 1e-7).empty());
}

// These are wide, so that the arcs which move make a small core.
TEST(ArcSifting, AgreesOnKinkedRowsAndBoxedArcs) {
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    Problem problem =
        planted_problem(seed % 2 == 0 ? Kind::kNet : Kind::kGnet, {50, 6, 1500, 0.05}, seed);
    if (seed % 4 >= 2) problem = with_kinked_rows(std::move(problem), 3, 0.0);
    for (const Variable column : problem.columns()) {
      if (seed % 8 >= 4) problem.shape.set_bounds(column, -0.25, 4.0);
    }
    const double expected = plain_optimum_of(problem).objective;
    EXPECT_NEAR(optimum_of(problem, settings_with(Algorithm::kAuto, Start::kFactored)).objective,
                expected, 1e-8 * std::abs(expected))
        << seed;
  }
}

// The cheap arc must give all but 4 of its flow to the dear ones, which no step has moved yet.
TEST(ArcSifting, AddsArcsToAnInfeasibleCore) {
  ProblemBuilder builder;
  builder.add_column(1.0, {{Row(0), 1.0}, {Row(1), 1.0}});
  for (int k = 0; k < 30; ++k) builder.add_column(500.0 + k, {{Row(0), 1.0}}, 5.0);
  builder.add_row(10.0, 10.0);
  builder.add_row(-kInfinity, 4.0);
  const Problem problem = builder.finish(Kind::kNet, 1);
  Session session;
  VariableStates variables(problem.shape);
  const SimplexSettings settings = settings_with(Algorithm::kAuto, Start::kFactored);
  FactoredStart start =
      find_factored_start(problem, variables, settings.for_part(0), session.monitor);
  start.movers = {Variable(0)};
  const std::optional<Vertex> vertex =
      sift_arcs(problem, variables, start, settings, session.monitor).vertex;
  ASSERT_TRUE(vertex);
  EXPECT_NEAR(vertex->values[Variable(2)], 1.0, 1e-9);
  expect_optimal_vertex(problem, *vertex);
}

// The bound rises without end, which must not pass for a poor start.
TEST(ArcSifting, KeepsTheStartOfAnInfeasibleProblem) {
  Problem problem = layered_problem(Kind::kNet, 120, 4);
  problem.shape.set_bounds(problem.logical(Row(problem.row_count - 1)), -kInfinity, -1.0);
  SimplexSettings settings = settings_with(Algorithm::kAuto, Start::kFactored);
  settings.kernel_limit = 1'000'000;
  Session session;
  EXPECT_EQ(Engine(problem, settings, session.monitor).run(), Outcome::kInfeasible);
}

// Only the two columns outside the network move.
TEST(ArcSifting, TakesACoreWithoutNodes) {
  ProblemBuilder builder;
  for (int k = 1; k <= 20; ++k) builder.add_column(k, {{Row(0), 1.0}});
  builder.add_column(-3.0, {{Row(1), 1.0}}, 4.0);
  builder.add_column(-2.0, {{Row(1), 1.0}}, 4.0);
  builder.add_row(1.0, 1.0);
  builder.add_row(-kInfinity, 5.0);
  const Problem problem = builder.finish(Kind::kNet, 1);
  EXPECT_NEAR(optimum_of(problem, settings_with(Algorithm::kAuto, Start::kFactored)).objective,
              -13.0, 1e-9);
}

TEST(ArcSifting, HeedsEveryIterationLimit) {
  const Problem problem = layered_problem(Kind::kNet, 60, 2);
  const SimplexSettings settings = settings_with(Algorithm::kAuto, Start::kFactored);
  const std::int64_t needed = optimum_of(problem, settings).pivots;
  for (std::int64_t limit = needed - 1; limit > 0; limit -= 1 + (needed - limit) / 4) {
    Session session(limit);
    EXPECT_EQ(Engine(problem, settings, session.monitor).run(), Outcome::kStopped) << limit;
    EXPECT_EQ(session.statistics.iterations, limit);
  }
}

}  // namespace
}  // namespace rowfold
