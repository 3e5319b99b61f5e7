// The interior point method, crossover, and the decision on one thread.
#include "methods/barrier/barrier.h"

#include <gtest/gtest.h>

#include "linking/planning_model.h"
#include "lp/translation.h"
#include "methods/barrier/crossover.h"
#include "solve/solve.h"
#include "support/basic_optimum.h"
#include "support/design_model.h"
#include "support/logged_solve.h"
#include "support/lp_builder.h"
#include "support/packing_model.h"
#include "support/planted_lp.h"
#include "support/random_lp.h"
#include "support/simplex_session.h"

namespace rowfold {
namespace {

SolveOptions with_barrier(BarrierUse use) {
  SolveOptions options;
  options.barrier = use;
  return options;
}

// The models have free, fixed and piecewise variables, dependent rows, and often no optimum.
TEST(Barrier, AgreesWithTheOracle) {
  const oracle::Seeds seeds(1500);
  double optimal_count = 0.0;
  double converged_count = 0.0;
  for (std::uint64_t seed = seeds.first; seed < seeds.end; ++seed) {
    SCOPED_TRACE(seed);
    oracle::Dice dice(seed);
    const Model model = oracle::LpGenerator(dice).generate().model;
    SolveOptions options = with_barrier(BarrierUse::kOn);
    options.presolve = dice.percent(30);
    const oracle::Answer expected = oracle::RationalSimplex(model).solve();
    const LoggedSolve run(model, options);
    ASSERT_EQ(run.result.solution.status, expected.solution.status);
    if (expected.solution.status != Status::kOptimal) continue;
    EXPECT_PRED3(oracle::is_close, *run.result.verification.objective, expected.objective, 1e-7);
    EXPECT_EQ(oracle::fault_of_optimum(model, run.result.solution, 1e-7), "");
    if (options.presolve) continue;
    ++optimal_count;
    converged_count += run.says("the barrier converged") ? 1.0 : 0.0;
  }
  EXPECT_GE(converged_count, 0.97 * optimal_count);
}

TEST(Barrier, GivesAVerifiedInteriorPoint) {
  const oracle::Seeds seeds(600);
  double optimal_count = 0.0;
  double interior_count = 0.0;
  for (std::uint64_t seed = seeds.first; seed < seeds.end; ++seed) {
    SCOPED_TRACE(seed);
    oracle::Dice dice(seed);
    const Model model = oracle::LpGenerator(dice).generate().model;
    SolveOptions options;
    options.crossover = false;
    options.presolve = dice.percent(50);
    const oracle::Answer expected = oracle::RationalSimplex(model).solve();
    const LoggedSolve run(model, options);
    ASSERT_EQ(run.result.solution.status, expected.solution.status);
    if (expected.solution.status != Status::kOptimal) continue;
    EXPECT_PRED3(oracle::is_close, *run.result.verification.objective, expected.objective, 1e-7);
    ++optimal_count;
    const bool is_presolved = run.result.statistics.method == "presolve";
    interior_count += is_presolved || !run.result.solution.has_basis ? 1.0 : 0.0;
  }
  EXPECT_GE(interior_count, 0.97 * optimal_count);
}

/// Adds rows of two entries, of any signs and with one or two sides, that hold near zero.
Model with_vub_rows(const Model& source, oracle::Dice& dice) {
  Model model = source;
  std::vector<std::vector<Entry<Row>>> columns;
  for (const Column column : source.columns()) {
    columns.emplace_back(source.matrix[column].begin(), source.matrix[column].end());
  }
  for (int count = 0; count < 6 && source.column_count() > 2; ++count) {
    const Row row = model.add_row(dice.percent(50) ? -kInfinity : -dice.between(1, 40),
                                  dice.between(0, 40), source.row_names.empty() ? "" : "v");
    columns[dice.between(0, 1)].push_back({row, dice.between(-3, 2) + 0.5});
    columns[dice.between(2, source.column_count() - 1)].push_back({row, dice.between(-3, 2) + 0.5});
  }
  model.matrix.clear();
  for (const std::vector<Entry<Row>>& entries : columns) {
    for (const Entry<Row>& entry : entries) model.matrix.add(entry.index, entry.value);
    model.matrix.finish_line();
  }
  return model;
}

// The gap is wide, so a point that postsolve had put on its bounds would miss its rows.
TEST(Barrier, StopsWithinARelativeGap) {
  const oracle::Seeds seeds(600);
  double optimal_count = 0.0;
  double interior_count = 0.0;
  for (std::uint64_t seed = seeds.first; seed < seeds.end; ++seed) {
    SCOPED_TRACE(seed);
    oracle::Dice dice(seed);
    const Model model = with_vub_rows(oracle::LpGenerator(dice).generate().model, dice);
    SolveOptions options;
    options.crossover = false;
    options.relative_gap = 1e-2;
    options.presolve = dice.percent(50);
    const oracle::Answer expected = oracle::RationalSimplex(model).solve();
    const LoggedSolve run(model, options);
    if (expected.solution.status != Status::kOptimal) {
      ASSERT_EQ(run.status(), expected.solution.status);
      continue;
    }
    ASSERT_TRUE(run.result.verification.proven);
    EXPECT_NEAR(run.objective(), expected.objective, 1.0001e-2 * (1.0 + std::abs(run.objective())));
    if (run.result.statistics.method == "presolve") continue;
    ++optimal_count;
    interior_count +=
        run.status() == Status::kWithinGap && !run.result.solution.has_basis ? 1.0 : 0.0;
  }
  EXPECT_GE(interior_count, 0.97 * optimal_count);
}

TEST(Barrier, FactorsNoVubRow) {
  const Model model = planning_model({.hours = 50}, 1);
  Translation translation(model, {}, true);
  EXPECT_EQ(StandardForm(translation.lp()).row_count(), model.row_count() - 6 * 50);
  const LoggedSolve run(model, with_barrier(BarrierUse::kOn));
  EXPECT_TRUE(run.says("the barrier converged"));
  EXPECT_PRED3(oracle::is_close, run.objective(),
               LoggedSolve(model, with_barrier(BarrierUse::kOff)).objective(), 1e-9);
}

TEST(Barrier, ConvergesBesideTinyEntries) {
  Model model = planning_model({.hours = 100}, 2);
  const double optimum = LoggedSolve(model, {}).objective();
  int count = 0;
  for (Entry<Row>& entry : model.matrix[capacities_of(model)[2]]) {
    if (++count % 4 == 0 && entry.value > -0.02) entry.value = -1e-17;
  }
  SolveOptions options;
  options.crossover = options.presolve = false;
  const LoggedSolve run(model, options);
  EXPECT_FALSE(run.result.solution.has_basis);
  EXPECT_PRED3(oracle::is_close, run.objective(), LoggedSolve(model, {}).objective(), 1e-7);
  EXPECT_GE(run.objective(), optimum - 1e-7 * optimum);
}

TEST(NewtonSystem, HasTheSameSolutionByConjugateGradients) {
  const Model model = design_model({6, 14, 4}, 1);
  Translation translation(model, {}, true);
  const StandardForm form(translation.lp());
  std::vector<NodeVector> solutions;
  for (const double factor_work : {0.0, 1e9}) {
    ThreadTeam team;
    const WorkSink sink = [](std::int64_t) {};
    Passes passes(form, team, sink);
    AugmentedMatrix matrix(form);
    NewtonSystem system(passes, matrix, minimum_degree_order(matrix.pattern()),
                        {.factor_work = factor_work});
    system.elimination().weigh(0.5, [](Side side) { return 1.0 + side.value() % 3; });
    NodeVector numbers(form);
    for (const Segment segment : form.segments()) {
      numbers[segment] = -system.elimination().weights()[segment];
    }
    for (const Row row : form.rows()) numbers[row] = 0.1;
    system.factor(numbers);
    system.solve(numbers, {1e-12, 1e-12}, solutions.emplace_back(form));
    EXPECT_EQ(system.factorization_count(), factor_work == 0.0 ? 1 : 0);
  }
  for (std::int32_t node = 0; node < form.node_count(); ++node) {
    EXPECT_NEAR(solutions[0].all()[node], solutions[1].all()[node], 1e-9);
  }
}

TEST(Barrier, EndsAtTheCentreOfAnOptimalFace) {
  Model model;
  const std::vector<Entry<Row>> entries{{model.add_row(3.0, kInfinity), 1.0}};
  for (int count = 0; count < 3; ++count) model.add_column(1.0, 0.0, kInfinity, entries);
  SolveOptions options;
  options.crossover = options.presolve = false;
  const Solution solution = LoggedSolve(model, options).result.solution;
  EXPECT_NEAR(solution.values[Variable(0)], 1.0, 1e-9);
  EXPECT_EQ(solution.statuses[Variable(1)], BasisStatus::kInterior);
  EXPECT_EQ(solution.statuses[Variable(3)], BasisStatus::kLower);
  EXPECT_NEAR(solution.prices[Variable(3)], 1.0, 1e-9);
}

/// Each of `count` rows ties its own column to one free column that all share.
Model arrow_model(std::int32_t count) {
  Model model;
  for (std::int32_t k = 0; k < count; ++k) {
    const std::vector<Entry<Row>> entries{{model.add_row(k % 7, kInfinity), 1.0}};
    model.add_column(1.0, 0.0, kInfinity, entries);
  }
  std::vector<Entry<Row>> entries;
  for (const Row row : model.rows()) entries.push_back({row, 1.0 + row.value() % 2});
  model.add_column(0.5 * count, -kInfinity, kInfinity, entries);
  return model;
}

TEST(Barrier, KeepsDenseColumnsOutOfTheFill) {
  const Model model = arrow_model(3000);
  Translation translation(model, {}, true);
  Session session;
  Barrier barrier(translation.lp(), 1, session.monitor);
  EXPECT_LT(barrier.predicted_bytes(), 8.0 * 3000 * 3000 / 10);
  EXPECT_TRUE(barrier.run({}).has_converged);
}

// Each column is three times the next, so their triangle has unit pivots and an inverse of 3^39.
TEST(Crossover, MendsANearlySingularFirstBasis) {
  constexpr std::int32_t kSize = 40;
  LpBuilder builder;
  builder.add_column(0.0, {{Row(0), 1.0}});
  for (std::int32_t k = 1; k < kSize; ++k)
    builder.add_column(0.0, {{Row(k - 1), -3.0}, {Row(k), 1.0}});
  for (std::int32_t k = 0; k < kSize; ++k) builder.add_row(k + 1 < kSize ? -0.2 : 0.1, kInfinity);
  const ScaledLp lp = builder.finish(FactorizationKind::kNone, 0);
  InteriorSolution interior{{}, RowVector<double>(kSize, 0.0), {}, {}};
  for (const Variable variable : lp.variables()) {
    interior.values.push_back(lp.is_logical(variable) ? lp.shape.lower(variable) : 0.1);
    interior.is_inside.push_back(lp.is_logical(variable) ? 0 : 1);
  }
  interior.rounded_values = interior.values;
  Session session;
  State state(lp, KernelOrdering::kAuto);
  state.load(cross_over(lp, interior, KernelOrdering::kAuto, session.monitor));
  EXPECT_LE(state.values().largest_infeasibility(), 1e-7);
  for (const Variable column : lp.columns()) EXPECT_LT(state.value(column), 1.0);
}

// Every assignment is optimal, so all the columns are inside their bounds.
TEST(Crossover, StartsFromAVertexOfAWideFace) {
  constexpr std::int32_t kSize = 40;
  Model model;
  for (std::int32_t row = 0; row < 2 * kSize; ++row) model.add_row(1.0, 1.0);
  for (std::int32_t k = 0; k < kSize * kSize; ++k) {
    const std::vector<Entry<Row>> entries{{Row(k / kSize), 1.0}, {Row(kSize + k % kSize), 1.0}};
    model.add_column(1.0, 0.0, kInfinity, entries);
  }
  const LoggedSolve run(model, with_barrier(BarrierUse::kOn));
  EXPECT_TRUE(run.says("random costs have left 0 of"));
  EXPECT_EQ(oracle::fault_of_optimum(model, run.result.solution, 1e-9), "");
  EXPECT_NEAR(run.objective(), kSize, 1e-9);
}

// No column lies inside its bounds, so at first no row has an entry of a basic variable.
TEST(Crossover, PushesTheDualsOfRowsWithoutBasicColumns) {
  constexpr std::int32_t kSize = 30;
  LpBuilder builder;
  for (std::int32_t k = 0; k < kSize; ++k)
    builder.add_column(2.0 + k % 3, {{Row(k), 1.0}, {Row((k + 7) % kSize), k % 2 - 0.5}});
  for (std::int32_t k = 0; k < kSize; ++k) builder.add_row(0.0, 0.0);
  const ScaledLp lp = builder.finish(FactorizationKind::kNone, 0);
  const VariableVector<double> zeros(lp.variable_count(), 0.0);
  const InteriorSolution interior{zeros, RowVector<double>(kSize, 1.0), zeros,
                                  VariableVector<Flag>(lp.variable_count(), 0)};
  Session session;
  expect_optimal_vertex(lp, cross_over(lp, interior, KernelOrdering::kAuto, session.monitor));
}

TEST(Crossover, LeavesTheSimplexNothingToDo) {
  for (std::uint32_t seed = 1; seed <= 12; ++seed) {
    SCOPED_TRACE(seed);
    const FactorizationKind kind =
        seed % 2 == 0 ? FactorizationKind::kNet : FactorizationKind::kGub;
    ScaledLp lp = planted_lp(kind, {60, 10, 250, 0.1}, seed);
    if (seed % 3 == 0) lp = with_kinked_rows(std::move(lp), 3, 0.0);
    Session session;
    const std::optional<InteriorSolution> interior = Barrier(lp, 1, session.monitor).run({}).point;
    ASSERT_TRUE(interior.has_value());
    const Vertex vertex = cross_over(lp, *interior, KernelOrdering::kAuto, session.monitor);
    const std::int64_t pushes = session.monitor.iterations();
    EXPECT_EQ(PhaseLoop(lp, {}, session.monitor).run({vertex}), Outcome::kOptimal);
    EXPECT_EQ(session.monitor.iterations(), pushes);
  }
}

TEST(Decision, LeavesAnEasyModelUnanalysed) {
  const LoggedSolve run(packing_model(20), {});
  EXPECT_EQ(run.result.solution.status, Status::kOptimal);
  EXPECT_FALSE(run.says("barrier"));
}

TEST(Decision, RunsTheBarrierUnlessAFlagNamesTheSimplex) {
  const Model model = packing_model(500);
  const LoggedSolve decided(model, {});
  EXPECT_EQ(decided.result.statistics.method, "barrier");
  EXPECT_GT(decided.result.statistics.barrier_iterations, 0);
  SolveOptions named;
  named.pricing = Pricing::kSteepestEdge;
  for (const SolveOptions& options : {named, with_barrier(BarrierUse::kOff)}) {
    const LoggedSolve run(model, options);
    EXPECT_FALSE(run.says("barrier"));
    EXPECT_PRED3(oracle::is_close, *run.result.verification.objective,
                 *decided.result.verification.objective, 1e-9);
  }
}

/// Three of its columns cancel each other, at a profit. Presolve removes only a fixed one.
Model endless_packing_model() {
  Model model = packing_model(40);
  for (std::int32_t k = 0; k < 3; ++k) {
    const std::vector<Entry<Row>> entries{
        {Row(k), 2.0}, {Row(k + 3), 1.0}, {Row((k + 1) % 3), -2.0}, {Row((k + 1) % 3 + 3), -1.0}};
    model.add_column(1.0, 0.0, kInfinity, entries);
  }
  model.column_upper[Column(0)] = 0.0;
  return model;
}

TEST(Barrier, ProvesThatThereIsNoOptimum) {
  for (const bool presolves : {false, true}) {
    SolveOptions options = with_barrier(BarrierUse::kOn);
    options.presolve = presolves;
    const LoggedSolve small(planning_model({.may_shed_load = false, .most_capacity = 80.0}, 1),
                            options);
    EXPECT_EQ(small.status(), Status::kInfeasible);
    EXPECT_EQ(small.result.statistics.method, "barrier");
    const LoggedSolve rich(endless_packing_model(), options);
    EXPECT_EQ(rich.says("presolve left"), presolves);
    EXPECT_EQ(rich.status(), Status::kUnbounded);
    EXPECT_EQ(rich.result.statistics.method, "barrier");
  }
}

TEST(Decision, LetsTheCallbackStopTheBarrier) {
  Context context;
  int calls = 0;
  context.on_progress = [&](const Progress&) { return ++calls < 3; };
  const SolveResult result = solve(packing_model(100), with_barrier(BarrierUse::kOn), context);
  EXPECT_EQ(result.solution.status, Status::kInterrupted);
  EXPECT_EQ(result.statistics.barrier_iterations, 3);
}

}  // namespace
}  // namespace rowfold
