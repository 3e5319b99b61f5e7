// The commodities of a flow, solved apart, against the network simplex on the whole.
#include "methods/network/commodities.h"

#include <gtest/gtest.h>

#include <limits>
#include <random>

#include "support/lp_builder.h"
#include "support/simplex_session.h"

namespace rowfold {
namespace {

constexpr std::int64_t kUnlimited = std::numeric_limits<std::int64_t>::max();

/// Six commodities are bought at any node or shipped, on arcs that share 30 capacities.
ScaledLp commodity_lp(FactorizationKind kind, std::uint32_t seed) {
  constexpr std::int32_t kOwnNodes = 60;
  constexpr std::int32_t kNodes = 6 * kOwnNodes;
  constexpr std::int32_t kCapacities = 30;
  std::mt19937 random(seed);
  const auto below = [&](std::int32_t count) {
    return static_cast<std::int32_t>(random() % count);
  };
  LpBuilder builder;
  for (std::int32_t node = 0; node < kNodes; ++node) {
    builder.add_column(10.0 + below(500), {{Row(node), 1.0}});
    for (std::int32_t arc = 0; arc < 40; ++arc) {
      const std::int32_t head =
          node / kOwnNodes * kOwnNodes + (node + 1 + below(kOwnNodes - 1)) % kOwnNodes;
      const double gain = kind == FactorizationKind::kNet ? 1.0 : 0.8 + 0.002 * below(100);
      builder.add_column(
          1.0 + below(100),
          {{Row(node), -1.0}, {Row(head), gain}, {Row(kNodes + below(kCapacities)), 1.0}},
          5.0 + below(20));
    }
  }
  for (std::int32_t node = 0; node < kNodes; ++node) {
    const double demand = below(10);
    builder.add_row(demand, demand);
  }
  for (std::int32_t row = 0; row < kCapacities; ++row)
    builder.add_row(-kInfinity, 20.0 + below(50));
  return builder.finish(kind, kNodes);
}

TEST(Commodities, GiveTheBoundOfTheWholeNetwork) {
  for (const FactorizationKind kind : {FactorizationKind::kNet, FactorizationKind::kGnet}) {
    const ScaledLp lp = commodity_lp(kind, 1);
    Session session(kUnlimited);
    session.monitor.grant_threads(2);
    std::unique_ptr<Relaxation> commodities = make_commodity_relaxation(lp, session.monitor);
    ASSERT_TRUE(commodities);
    Lagrangian apart(lp, std::move(commodities), session.monitor);
    VariableStates variables(lp.shape);
    Lagrangian whole(lp, make_network_simplex(lp, variables, session.monitor), session.monitor);
    for (const double price : {0.0, -20.0, -3.0}) {
      const std::vector<double> multipliers(lp.explicit_count(), price);
      const double expected = whole.solve(multipliers);
      EXPECT_NEAR(apart.solve(multipliers), expected, 1e-9 * std::abs(expected));
    }
  }
}

TEST(Commodities, LeadToTheOptimumByTheSamePivotsOnAnyThreads) {
  const ScaledLp lp = commodity_lp(FactorizationKind::kNet, 2);
  const double expected = plain_optimum_of(lp).objective;
  std::vector<std::pair<std::int64_t, std::int64_t>> counts;
  for (const std::int32_t threads : {1, 3}) {
    Session session(kUnlimited);
    session.monitor.grant_threads(threads);
    const Recipe recipe = recipe_with(Algorithm::kAuto, Start::kFactored);
    PhaseLoop simplex(lp, recipe.settings.simplex, session.monitor);
    ASSERT_EQ(simplex.run(recipe.start_of(lp, session.monitor)), Outcome::kOptimal);
    EXPECT_NEAR(simplex.state().objective(), expected, 1e-9 * expected);
    counts.emplace_back(session.monitor.iterations(), session.monitor.work());
  }
  EXPECT_EQ(counts[0], counts[1]);
}

TEST(Commodities, StayTogetherUnderAPivotLimitOrWithAFixedArc) {
  ScaledLp lp = commodity_lp(FactorizationKind::kNet, 3);
  Session limited(1000);
  EXPECT_FALSE(make_commodity_relaxation(lp, limited.monitor));
  lp.shape.set_bounds(Variable(1), 1.0, 1.0);
  Session session(kUnlimited);
  EXPECT_FALSE(make_commodity_relaxation(lp, session.monitor));
}

}  // namespace
}  // namespace rowfold
