// Whole solves: degeneracy, limits, warm starts and repeatability.
#include <gtest/gtest.h>

#include <cmath>

#include "lp/scaling.h"
#include "solve/solve.h"
#include "support/planted_lp.h"

namespace rowfold {
namespace {

/// Minimise cost'x subject to rows x <= limits and x >= 0.
Model model_of(const std::vector<double>& cost, const std::vector<std::vector<double>>& rows,
               const std::vector<double>& limits) {
  Model model;
  for (const double limit : limits) model.add_row(-kInfinity, limit);
  for (std::size_t j = 0; j < cost.size(); ++j) {
    std::vector<Entry<Row>> entries;
    for (const Row row : model.rows()) entries.push_back({row, rows[row.value()][j]});
    model.add_column(cost[j], 0.0, kInfinity, entries);
  }
  return model;
}

Model planted_model(FactorizationKind kind, PlantedSize size) {
  const ScaledLp lp = planted_lp(kind, size, 11);
  const CostShape& shape = lp.shape;
  Model model;
  for (const Row row : lp.rows()) {
    model.add_row(shape.lower(lp.logical(row)), shape.upper(lp.logical(row)));
  }
  for (const Variable column : lp.columns()) {
    model.add_column(shape.slope(column, 0), 0.0, shape.upper(column), lp.matrix[column]);
  }
  return model;
}

SolveResult solved(const Model& model, const SolveOptions& options = {},
                   const Basis* start = nullptr) {
  Context context;
  return solve(model, options, context, start);
}

void expect_nested_resolution_ends(const Model& model, Status status, double objective) {
  SolveOptions options;
  options.degeneracy = Degeneracy::kNested;
  options.pricing = Pricing::kDantzig;
  options.presolve = false;
  options.iteration_limit = 100;
  const SolveResult result = solved(model, options);
  EXPECT_EQ(result.solution.status, status);
  EXPECT_NEAR(result.verification.objective.value_or(0.0), objective, 1e-12);
  EXPECT_GT(result.statistics.nested_resolutions, 0);
}

TEST(Cycling, BealesExampleEnds) {
  expect_nested_resolution_ends(
      model_of({-0.75, 20, -0.5, 6}, {{0.25, -8, -1, 9}, {0.5, -12, -0.5, 3}, {0, 0, 1, 0}},
               {0, 0, 1}),
      Status::kOptimal, -1.25);
}

TEST(Cycling, KuhnsExampleEnds) {
  expect_nested_resolution_ends(
      model_of({-2, -3, 1, 12}, {{-2, -9, 1, 9}, {1.0 / 3, 1, -1.0 / 3, -2}, {2, 3, -1, -12}},
               {0, 0, 2}),
      Status::kOptimal, -2.0);
}

TEST(Cycling, HallAndMcKinnonsExampleEnds) {
  expect_nested_resolution_ends(
      model_of({-2.3, -2.15, 13.55, 0.4}, {{0.4, 0.2, -1.4, -0.2}, {-7.8, -1.4, 7.8, 0.4}}, {0, 0}),
      Status::kUnbounded, 0.0);
}

// The first column is drawn to a bound at which the rounding of the others breaks the third row.
TEST(Solve, ProvesUnboundednessFromAPointThatDoublesCanHold) {
  constexpr double kFar = 1000000.1;
  for (const auto& [lower, upper] : {std::pair(0.0, kFar), {-kFar, kFar}, {-kFar, 0.0}}) {
    Model model = model_of({upper > 0.0 ? -1.0 : 1.0, 0, 0, 0, -1, 0},
                           {{-1000.3, 1, 0, 0, 0, 0},
                            {0, -700.7, 1, 0, 0, 0},
                            {0, 0.11, 0.3, -0.7, 0, 0},
                            {0, 0, 0, 0, 1, -1}},
                           {0, 0, 0, 1});
    for (const int k : {0, 1, 2}) model.row_lower[Row(k)] = 0.0;
    for (const int k : {1, 2, 3}) model.column_lower[Column(k)] = -kInfinity;
    model.column_lower[Column(0)] = lower;
    model.column_upper[Column(0)] = upper;
    const SolveResult result = solved(model);
    EXPECT_EQ(result.solution.status, Status::kUnbounded) << result.verification.failure;
    EXPECT_TRUE(result.verification.proven);
  }
}

TEST(Solve, RepeatsARunBitForBit) {
  const Model model = planted_model(FactorizationKind::kNet, {300, 10, 1200, 0.05});
  const SolveResult first = solved(model);
  const SolveResult second = solved(model);
  EXPECT_EQ(first.solution.status, Status::kOptimal);
  EXPECT_EQ(first.statistics.iterations, second.statistics.iterations);
  EXPECT_EQ(first.solution.values, second.solution.values);
  EXPECT_EQ(first.solution.prices, second.solution.prices);
}

TEST(Solve, ChoosesThePlantedStructure) {
  SolveOptions options;
  options.presolve = false;
  for (const FactorizationKind kind : {FactorizationKind::kGub, FactorizationKind::kNet,
                                       FactorizationKind::kGnet, FactorizationKind::kNone}) {
    const SolveResult result = solved(planted_model(kind, {200, 10, 1200, 0.5}), options);
    EXPECT_EQ(result.solution.status, Status::kOptimal);
    EXPECT_EQ(result.statistics.factorization.kind, kind);
  }
}

/// Each job goes to one of three of the agents, whose time is limited.
Model assignment_model(std::int32_t jobs, std::int32_t agents) {
  std::mt19937 random(3);
  Model model;
  for (std::int32_t agent = 0; agent < agents; ++agent)
    model.add_row(-kInfinity, 45.0 * jobs / agents);
  for (std::int32_t job = 0; job < jobs; ++job) {
    const Row row = model.add_row(1.0, 1.0);
    for (std::int32_t choice = 0; choice < 3; ++choice) {
      const auto time = static_cast<double>(1 + random() % 100);
      const std::vector<Entry<Row>> entries{{Row((job + choice) % agents), time}, {row, 1.0}};
      model.add_column(110.0 - time + static_cast<double>(random() % 20), 0.0, kInfinity, entries);
    }
  }
  return model;
}

TEST(Solve, EmptiesTheKernelUnlessTheTreesWouldBeBushy) {
  EXPECT_EQ(solved(assignment_model(200, 10)).statistics.factorization.kind,
            FactorizationKind::kGnet);
  EXPECT_EQ(solved(assignment_model(1000, 10)).statistics.factorization.kind,
            FactorizationKind::kGub);
}

TEST(Solve, StartsFromVariableUpperBounds) {
  constexpr std::int32_t kSites = 20;
  std::mt19937 random(4);
  Model model;
  std::vector<std::vector<Entry<Row>>> sites(kSites);
  for (std::int32_t customer = 0; customer < 80; ++customer) {
    const Row served = model.add_row(1.0, 1.0);
    for (std::vector<Entry<Row>>& site : sites) {
      site.push_back({model.add_row(-kInfinity, 0.0), -1.0});
      const std::vector<Entry<Row>> entries{{served, 1.0}, {site.back().index, 1.0}};
      model.add_column(static_cast<double>(random() % 1000), 0.0, kInfinity, entries);
    }
  }
  for (const std::vector<Entry<Row>>& site : sites) model.add_column(1500.0, 0.0, 1.0, site);
  const SolveResult started = solved(model);
  SolveOptions options;
  options.factorization = FactorizationKind::kNone;
  const SolveResult plain = solved(model, options);
  EXPECT_EQ(started.statistics.factorization.kind, FactorizationKind::kVub);
  EXPECT_NEAR(*started.verification.objective, *plain.verification.objective, 1e-6);
  EXPECT_LT(started.statistics.iterations, plain.statistics.iterations);
}

TEST(Scaling, KeepsAForestsPlainColumnsBesideAFewOthers) {
  Model model = planted_model(FactorizationKind::kGnet, {30, 0, 100});
  const std::vector<Entry<Row>> entries{{Row(0), 400.0}, {Row(1), -300.0}};
  const Column wide = model.add_column(1.0, 0.0, 1.0, entries);
  const ScaleFactors factors =
      choose_scale_factors(model, StructureDetector(model).find(FactorizationKind::kGnet), true);
  EXPECT_LT(factors.columns[wide], 0.01);
  EXPECT_EQ(std::count(factors.columns.begin(), factors.columns.end(), 1.0), 100);
  EXPECT_EQ(std::count(factors.rows.begin(), factors.rows.end(), 1.0), 30);
}

TEST(Solve, StopsAtTheIterationLimitAndResumesFromThere) {
  const Model model = planted_model(FactorizationKind::kGnet, {200, 10, 800, 0.1});
  const SolveResult whole = solved(model);
  for (const std::int64_t limit : {0, 7, 300}) {
    SolveOptions options;
    options.iteration_limit = limit;
    const SolveResult stopped = solved(model, options);
    EXPECT_EQ(stopped.solution.status, Status::kIterationLimit);
    EXPECT_EQ(stopped.statistics.iterations, limit);
    const Basis basis = stopped.solution.basis();
    EXPECT_NEAR(*solved(model, {}, &basis).verification.objective, *whole.verification.objective,
                1e-6);
  }
  const Basis optimal = whole.solution.basis();
  EXPECT_EQ(solved(model, {}, &optimal).statistics.iterations, 0);
}

TEST(Solve, StopsEarlyWithinAGap) {
  Model model = planted_model(FactorizationKind::kNone, {1, 60, 200, 0.2});
  model.column_upper.fill(2.0);
  model.row_upper.fill(kInfinity);
  SolveOptions options;
  options.algorithm = Algorithm::kPrimal;
  const SolveResult exact = solved(model, options);
  options.gap = 0.5 * *exact.verification.objective;
  const SolveResult early = solved(model, options);
  EXPECT_EQ(early.solution.status, Status::kWithinGap);
  EXPECT_TRUE(early.verification.feasible);
  EXPECT_LT(early.statistics.iterations, exact.statistics.iterations);
  EXPECT_LE(*early.verification.objective, *exact.verification.objective + options.gap);
}

}  // namespace
}  // namespace rowfold
