// Each reduction on the smallest model that shows it.
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <random>

#include "presolve/presolve.h"
#include "presolve/rules.h"
#include "support/basic_optimum.h"

namespace rowfold {
namespace {

using presolve::Interval;
using presolve::WorkingModel;

constexpr Interval kNonnegative{0.0, kInfinity};

struct DenseRow {
  std::vector<double> entries;
  Interval bounds;
};

Model dense_model(const std::vector<double>& costs, const std::vector<Interval>& bounds,
                  const std::vector<DenseRow>& rows) {
  Model model;
  for (const DenseRow& row : rows) model.add_row(row.bounds.lower, row.bounds.upper);
  for (std::size_t j = 0; j < costs.size(); ++j) {
    std::vector<Entry<Row>> entries;
    for (const Row row : model.rows()) entries.push_back({row, rows[row.value()].entries[j]});
    const Interval own = j < bounds.size() ? bounds[j] : kNonnegative;
    model.add_column(costs[j], own.lower, own.upper, entries);
  }
  return model;
}

using Size = std::pair<int, int>;

// The rows and columns that one rule leaves.
Size size_after(const Model& model, const auto& rule, const PresolveOptions& options = {}) {
  const Context context;
  presolve::UndoStack stack;
  WorkingModel problem(model, options, context, stack);
  rule(problem);
  EXPECT_FALSE(problem.refuted());
  return {problem.row_count(), problem.column_count()};
}

// Presolves, checks the round trip and returns the reduced model.
Model reduce(const Model& model) {
  Presolve presolve(model, {}, Context());
  EXPECT_EQ(presolve.outcome(), Presolve::Outcome::kReduced);
  Model reduced = presolve.take_reduced_model();
  const Solution solution = oracle::RationalSimplex(reduced).solve().solution;
  EXPECT_EQ(oracle::fault_of_optimum(model, presolve.undo(solution), 1e-12), "");
  return reduced;
}

TEST(PresolveRules, CheapRulesEmptyAModelOfTrivialRows) {
  const Model model = dense_model({1, -1, -1, -2, 3}, {{0, 4}, {0, 4}, {0, 1}, {0, 1}, {2, 2}},
                                  {{{0, 0, 0, 0, 0}, {-1, 1}},            // empty
                                   {{2, 0, 0, 0, 1}, {4, kInfinity}},     // singleton
                                   {{1, 1, 0, 0, 0}, {-kInfinity, 8}},    // redundant
                                   {{0, 0, 1, 1, 0}, {-kInfinity, 0}}});  // forcing
  EXPECT_EQ(reduce(model).variable_count(), 0);
}

TEST(PresolveRules, DoubletonHandsOverItsBounds) {
  const Model model = dense_model({1, 1}, {{0, 4}, {1, 9}}, {{{1, 2}, {10, 10}}});
  EXPECT_EQ(size_after(model,
                       [](WorkingModel& problem) {
                         EXPECT_TRUE(remove_doubleton_equation(problem, Row(0)));
                         EXPECT_EQ(problem.bounds(Column(0)).upper, 4.0);
                         EXPECT_EQ(problem.cost(Column(0)), 0.5);
                       }),
            Size(0, 1));
}

TEST(PresolveRules, ImpliedFreeColumnIsSubstitutedUnlessKeptRowsForbid) {
  const Model model =
      dense_model({1, -2, -3, 1}, {},
                  {{{1, -1, -1, 0}, {1, 1}}, {{1, 0, 0, -1}, {-5, 5}}, {{0, 1, 2, 1}, {1, 7}}});
  EXPECT_EQ(size_after(model, presolve::substitute_implied_free_columns), Size(2, 3));
  EXPECT_EQ(size_after(model, presolve::substitute_implied_free_columns,
                       {{Row(1)}, FactorizationKind::kVub}),
            Size(3, 4));
}

TEST(PresolveRules, SingletonsBoundTheDualsAndDominateADearColumn) {
  const Model model = dense_model({1, 1, 5, 1}, {},
                                  {{{1, 0, 2, 1}, {3, kInfinity}}, {{0, 1, 2, 1}, {4, kInfinity}}});
  size_after(model, [](WorkingModel& problem) {
    remove_dominated_columns(problem);
    EXPECT_FALSE(problem.has(Column(2)));
    EXPECT_TRUE(problem.has(Column(3)));
  });
}

TEST(PresolveRules, OnlyOneOfTwoRowsThatImplyEachOtherGoes) {
  const Model model = dense_model({-1, -1}, {},
                                  {{{1, 0}, {-kInfinity, 1}},
                                   {{2, 0}, {-kInfinity, 2}},
                                   {{1, 1}, {-kInfinity, 5}},
                                   {{3, 1}, {-kInfinity, 8}}});
  EXPECT_EQ(size_after(model, presolve::remove_implied_rows), Size(2, 2));
}

TEST(PresolveRules, OverflowLeavesTheModelAlone) {
  const Model model = dense_model({1}, {}, {{{1e-300}, {1e15, kInfinity}}});
  EXPECT_EQ(Presolve(model, {}, Context()).outcome(), Presolve::Outcome::kUnchanged);
}

TEST(PresolveRules, ParallelLinesMerge) {
  const Model model =
      dense_model({1, 2, 5}, {{0, 1}, {0, 1}},
                  {{{1, 2, 1}, {1, 9}}, {{-3, -6, -3}, {-6, 0}}, {{1, 2, 7}, {2, 5}}});
  EXPECT_EQ(size_after(model, presolve::merge_parallel_rows), Size(2, 3));
  EXPECT_EQ(size_after(model, presolve::merge_parallel_columns), Size(3, 2));
}

TEST(PresolveRules, DependentEquationGoesOnlyIfConsistent) {
  for (const double demand : {5.0, 6.0}) {
    const Model model = dense_model({1, 2, 3, 1}, {},
                                    {{{1, 1, 0, 0}, {3, 3}},
                                     {{0, 0, 1, 1}, {4, 4}},
                                     {{1, 0, 1, 0}, {2, 2}},
                                     {{0, 1, 0, 1}, {demand, demand}}});
    EXPECT_EQ(size_after(model, presolve::remove_dependent_equations).first, demand == 5.0 ? 3 : 4);
  }
}

// Four nodes, each with an arc to the fifth and one from it. The third row has the other sign.
TEST(PresolveRules, OnlyAClosedAndBalancedNetworkLosesItsHub) {
  const auto rows_left = [](double gain, double supply, double last_cost) {
    const Model model = dense_model({1, 1, 1, 1, 1, 1, 1, last_cost}, {},
                                    {{{1, -1, 0, 0, 0, 0, 0, 0}, {2, 2}},
                                     {{0, 0, 1, -1, 0, 0, 0, 0}, {supply, supply}},
                                     {{0, 0, 0, 0, -1, gain, 0, 0}, {3, 3}},
                                     {{0, 0, 0, 0, 0, 0, 1, -1}, {0, 0}},
                                     {{-1, 1, -1, 1, -1, 1, -1, 1}, {0, 0}},
                                     {{1, 0, 1, 0, 1, 0, 0, 0}, {-kInfinity, 9}}});
    return size_after(model, presolve::ground_closed_networks).first;
  };
  EXPECT_EQ(rows_left(1.0, 1.0, 1.0), 5);
  EXPECT_EQ(rows_left(0.9, 1.0, 1.0), 6);
  EXPECT_EQ(rows_left(1.0, 2.0, 1.0), 6);
  EXPECT_EQ(rows_left(1.0, 1.0, 9.0), 6);
}

// Three wheels, whose rows have random signs. One arc of the last does not cancel.
TEST(PresolveRules, EachClosedNetworkLosesItsHubWhateverTheSignsOfItsRows) {
  constexpr int kWheels = 3;
  constexpr int kNodes = 20;
  for (unsigned seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    Model model;
    std::vector<Entry<Row>> nodes;
    for (int k = 0; k < kWheels * kNodes; ++k) {
      const double sign = random() % 2 == 0 ? 1.0 : -1.0;
      nodes.push_back({model.add_row(0.0, 0.0), sign});
    }
    std::shuffle(nodes.begin(), nodes.end(), random);
    const auto add_arc = [&](int tail, int head, double cost, double gain) {
      std::vector<Entry<Row>> ends{nodes[tail], {nodes[head].index, -gain * nodes[head].value}};
      if (ends[1].index < ends[0].index) std::swap(ends[0], ends[1]);
      model.add_column(cost, 0.0, 1.0, ends);
    };
    for (int hub = 0; hub < kWheels * kNodes; hub += kNodes) {
      for (int k = 2; k < kNodes; ++k) add_arc(hub + k - 1, hub + k, 0.0, 1.0);
      for (int k = 1; k < kNodes; ++k) add_arc(hub, hub + k, 1.0, 1.0);
    }
    add_arc(kWheels * kNodes - 1, kWheels * kNodes - 5, 0.0, -1.0);
    EXPECT_EQ(size_after(model, presolve::ground_closed_networks).first, kWheels * kNodes - 2);
  }
}

TEST(PresolveRules, SlackGoesButAPenaltyStays) {
  for (const double cost : {0.0, 1.0, 1000.0}) {
    const Model model =
        dense_model({2, 3, cost}, {}, {{{1, 1, 1}, {4, 4}}, {{1, -1, 0}, {1, kInfinity}}});
    EXPECT_EQ(size_after(model, presolve::remove_slack_columns), Size(2, cost < 2.0 ? 2 : 3));
  }
}

TEST(PresolveRules, ResidualPairsFoldIntoAbsoluteValues) {
  const Model reduced = reduce(dense_model({0, 0, 1, 1, 1, 1, 1, 1}, {{-9, 9}, {-9, 9}},
                                           {{{1, 1, 1, -1, 0, 0, 0, 0}, {2, 2}},
                                            {{1, 2, 0, 0, 1, -1, 0, 0}, {3, 3}},
                                            {{1, 4, 0, 0, 0, 0, 1, -1}, {9, 9}}}));
  ASSERT_FALSE(reduced.row_pieces.empty());
  EXPECT_EQ(reduced.column_count(), 2);
  ASSERT_EQ(reduced.row_count(), 3);
  for (const double activity : {-1.0, 9.0, 12.0}) {
    EXPECT_EQ(reduced.row_pieces[Row(2)].value_at(activity), std::abs(activity - 9.0));
  }
}

TEST(PresolveRules, PenaltiesAreNotFolded) {
  for (const double price : {3.0, 1e6}) {
    const Model model = dense_model({1, 2, price, price, price, price}, {{-9, 9}, {-9, 9}},
                                    {{{1, 1, 1, -1, 0, 0}, {2, 2}}, {{1, 2, 0, 0, 1, -1}, {3, 3}}});
    Presolve presolve(model, {}, Context());
    const bool is_folded = presolve.outcome() == Presolve::Outcome::kReduced &&
                           !presolve.take_reduced_model().row_pieces.empty();
    EXPECT_EQ(is_folded, price == 3.0);
  }
}

// x_0 = x_1 = ... under one dense row, which every step changes. Quadratic work would pass the
// work limit and leave most of the chain.
TEST(PresolveRules, ChainUnderADenseRowGoesWhole) {
  constexpr int kLinks = 20'000;
  Model model;
  for (int k = 0; k < kLinks; ++k) model.add_row(0.0, 0.0);
  const Row dense = model.add_row(1.0, kInfinity);
  for (int k = 0; k <= kLinks; ++k) {
    std::vector<Entry<Row>> entries{{dense, 1.0}};
    if (k > 0) entries.push_back({Row(k - 1), -1.0});
    if (k < kLinks) entries.push_back({Row(k), 1.0});
    model.add_column(1.0, 0.0, 1.0 + k, entries);
  }
  Presolve presolve(model, {}, Context());
  ASSERT_EQ(presolve.take_reduced_model().variable_count(), 0);
  EXPECT_NEAR(presolve.undo({}).values[model.variable(dense)], 1.0, 1e-9);
}

// x_k = y for all k, so that every step changes the entry where the dense row meets y.
TEST(PresolveRules, StarUnderADenseRowGoesWhole) {
  constexpr int kSpokes = 20'000;
  Model model;
  std::vector<Entry<Row>> hub;
  hub.reserve(kSpokes);
  for (int k = 0; k < kSpokes; ++k) hub.push_back({model.add_row(0.0, 0.0), -1.0});
  const Row dense = model.add_row(1.0, kInfinity);
  for (const Entry<Row>& spoke : hub) {
    model.add_column(1.0, 0.0, 1.0, std::vector<Entry<Row>>{{spoke.index, 1.0}, {dense, 1.0}});
  }
  const Column center = model.add_column(1.0, 0.0, kInfinity, hub);
  Presolve presolve(model, {}, Context());
  ASSERT_EQ(presolve.take_reduced_model().variable_count(), 0);
  EXPECT_DOUBLE_EQ(presolve.undo({}).values[model.variable(center)], 1.0 / kSpokes);
}

TEST(PresolveRules, StopsWhenInterrupted) {
  const std::atomic<bool> interrupt = true;
  Context context;
  context.interrupt = &interrupt;
  EXPECT_THROW(Presolve(dense_model({1}, {}, {{{1}, {1, 2}}}), {}, context), Stopped);
}

}  // namespace
}  // namespace rowfold
