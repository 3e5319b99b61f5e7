// The simplex on problems in its own form.
#include <gtest/gtest.h>

#include "simplex/engine.h"
#include "simplex/factored_start.h"
#include "simplex/phase_shapes.h"
#include "simplex/pivot_row.h"
#include "support/planted_problem.h"
#include "support/problem_builder.h"
#include "support/simplex_session.h"

namespace rowfold {
namespace {

using Kind = FactorizationKind;

/// A column of Maros's examples. His types: 1 is boxed, 2 nonnegative and 3 free.
struct MarosColumn {
  int type;
  double alpha;
  double reduced_cost;
};

DualStep phase_one_step(const std::vector<MarosColumn>& columns, int leaving_type, double v) {
  Problem problem;
  problem.row_count = 1;
  const auto add = [&](int type, double entry, double cost) {
    problem.matrix.add(Row(0), entry);
    problem.matrix.finish_line();
    problem.shape.add_variable(type == 3 ? -kInfinity : 0.0, type == 1 ? 1.0 : kInfinity, cost);
  };
  for (const MarosColumn& column : columns) add(column.type, -column.alpha, column.reduced_cost);
  add(leaving_type, -1.0, 0.0);

  State state(problem, KernelOrdering::kMarkowitz);
  state.load(slack_vertex(problem));
  EXPECT_TRUE(needs_dual_phase_one(state, 1e-7));
  state.set_shape(dual_phase_one_shape(state), State::Keep::kDuals);
  state.compute_duals();
  for (const Variable column : problem.columns()) {
    VariableStates& variables = state.variables();
    if (variables.dual_infeasibility(column) > 0.0)
      variables.travel(column, variables.best_direction(column));
  }
  state.compute_values();
  EXPECT_EQ(state.basic(Position(0)).value, -v);

  SparseVector<Row> inverse_row(1);
  SparseVector<Variable> row(problem.variable_count());
  state.basis().solve_leaving(Position(0), inverse_row);
  price_row(state, inverse_row, row);
  const GubSets sets(problem);
  const SimplexSettings settings;
  return DualRatioTest(state, sets, settings).choose(Position(0), row);
}

TEST(Gdpo, FirstExampleRisesFromMinus35ToMinus22) {
  const DualStep step = phase_one_step({{3, 8, -24},
                                        {3, 4, 2},
                                        {3, 1, 0},
                                        {2, 4, -8},
                                        {2, 2, -1},
                                        {2, -1, 1},
                                        {2, -1, 0},
                                        {2, 1, 0},
                                        {1, -1, 0},
                                        {1, 1, 1},
                                        {1, -1, -1},
                                        {1, 1, -2}},
                                       2, 10.0);
  EXPECT_EQ(step.entering, Variable(0));
  EXPECT_EQ(step.direction * step.length, -3.0);
  EXPECT_NEAR(step.gain, 13.0, 1e-6);
}

TEST(Gdpo, SecondExampleBecomesFeasibleInOneStep) {
  const DualStep step =
      phase_one_step({{2, -2, -4}, {1, -3, 0}, {1, 2, 1}, {2, -1, -1}, {3, 1, 3}}, 1, -4.0);
  EXPECT_EQ(step.entering, Variable(4));
  EXPECT_EQ(step.direction * step.length, 3.0);
  EXPECT_NEAR(step.gain, 8.0, 1e-6);
}

void expect_values_and_duals_current(State& state) {
  const Problem& problem = state.problem();
  VariableVector<double> values;
  VariableVector<double> reduced_costs;
  for (const Variable variable : problem.variables()) {
    values.push_back(state.value(variable));
    reduced_costs.push_back(state.variables().reduced_cost(variable));
  }
  state.compute_values();
  state.compute_duals();
  for (const Variable variable : problem.variables()) {
    EXPECT_NEAR(values[variable], state.value(variable), 1e-7);
    if (problem.shape.is_fixed(variable)) continue;
    EXPECT_NEAR(reduced_costs[variable], state.variables().reduced_cost(variable), 1e-7);
  }
}

void expect_weights_current(State& state, std::int32_t first_normed_row) {
  SparseVector<Row> row(state.problem().row_count);
  for (const Position position : state.problem().positions()) {
    state.basis().solve_leaving(position, row);
    double norm = 0.0;
    for (const Row index : row.nonzeros()) {
      norm += index.value() >= first_normed_row ? row[index] * row[index] : 0.0;
    }
    // Weights have a floor, which updates then carry along.
    EXPECT_NEAR(state.basic(position).weight, norm, 1e-2 * (1.0 + norm));
  }
}

class EveryKind : public testing::TestWithParam<Kind> {};

TEST_P(EveryKind, DualUpdatesEqualRecomputation) {
  const Problem problem = planted_problem(GetParam(), {25, 20, 90}, 3);
  SimplexSettings settings;
  settings.pricing = Pricing::kSteepestEdge;
  const GubSets sets(problem);
  for (const std::int64_t pivots : {1, 5, 11, 17}) {
    Session session(pivots);
    State state(problem, KernelOrdering::kMarkowitz);
    state.load(slack_vertex(problem));
    DualSimplex dual(state, sets, settings, session.monitor);
    dual.reset_weights();
    ASSERT_EQ(dual.run(DualSimplex::Phase::kTwo), Outcome::kStopped);
    expect_values_and_duals_current(state);
    expect_weights_current(state, sets.empty() ? 0 : problem.factored_count);
  }
}

TEST_P(EveryKind, PrimalUpdatesEqualRecomputationAcrossKinks) {
  const Problem problem = planted_problem(GetParam(), {25, 20, 90}, 4);
  const SimplexSettings settings;
  for (const std::int64_t pivots : {1, 4, 8}) {
    Session session(pivots);
    State state(problem, KernelOrdering::kMarkowitz);
    state.load(slack_vertex(problem));
    state.set_shape(primal_phase_one_shape(state, 1e-7), State::Keep::kValues);
    state.compute_duals();
    PrimalSimplex primal(state, settings, session.monitor,
                         make_full_pricing(state, settings, Pricing::kSteepestEdge));
    primal.reset_weights();
    ASSERT_EQ(primal.run(), Outcome::kStopped);
    expect_values_and_duals_current(state);
  }
}

TEST_P(EveryKind, AllMethodsAndStartsAgreeWithThePlainDual) {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    const Problem problem = planted_problem(GetParam(), {60, 8, 240}, seed);
    const double expected = plain_optimum_of(problem).objective;
    for (const Algorithm algorithm : {Algorithm::kDual, Algorithm::kPrimal}) {
      for (const Start start : {Start::kSlack, Start::kFactored}) {
        EXPECT_NEAR(optimum_of(problem, settings_with(algorithm, start)).objective, expected,
                    1e-8 * expected);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Simplex, EveryKind,
                         testing::Values(Kind::kNone, Kind::kGub, Kind::kNet, Kind::kGnet,
                                         Kind::kVub));

// A given basis has no weights, so nearly every first choice is made again.
TEST(DualSimplex, HeedsALimitWhileItCorrectsWeights) {
  const Problem problem = planted_problem(Kind::kNone, {1, 80, 300}, 2);
  const SimplexSettings settings = settings_with(Algorithm::kDual);
  Session first(60);
  Engine stopped(problem, settings, first.monitor);
  ASSERT_EQ(stopped.run(), Outcome::kStopped);
  const Vertex vertex = stopped.state().vertex();
  Session second(0);
  second.context.verbose = true;
  ASSERT_EQ(Engine(problem, settings, second.monitor).run(&vertex), Outcome::kStopped);
  second.monitor.finish();
  const auto& steps = second.statistics.steps;
  const auto solves = std::find_if(steps.begin(), steps.end(), [](const StepProfile& step) {
    return std::string_view(step.name) == "solve for row";
  });
  ASSERT_NE(solves, steps.end());
  EXPECT_LE(solves->calls, 2);
}

// Wide enough for columns to sleep. A void breakpoint must never end the walk.
TEST(GubLongStep, SavesMostPivotsAfterTheFactoredStart) {
  for (std::uint32_t seed = 0; seed < 3; ++seed) {
    const Problem problem = planted_problem(Kind::kGub, {300, 12, 3000}, seed);
    SimplexSettings settings = settings_with(Algorithm::kDual, Start::kFactored);
    settings.ascent_steps = 0;
    const Optimum with_long_steps = optimum_of(problem, settings);
    settings.long_steps = false;
    const Optimum without = optimum_of(problem, settings);
    EXPECT_NEAR(with_long_steps.objective, without.objective, 1e-8 * without.objective);
    EXPECT_LT(with_long_steps.pivots, without.pivots);
  }
}

TEST(DualTypeMethod, AllFiveCasesOccur) {
  const Problem problem = with_kinked_rows(planted_problem(Kind::kNone, {1, 40, 60}, 6), 12, 0.0);
  SimplexSettings settings = settings_with(Algorithm::kDual);
  settings.pricing = Pricing::kLargestStep;
  Session session;
  Engine engine(problem, settings, session.monitor);
  ASSERT_EQ(engine.run(), Outcome::kOptimal);
  EXPECT_NEAR(engine.state().objective(),
              optimum_of(problem, settings_with(Algorithm::kPrimal)).objective, 1e-7);
  const ExchangeCounts& counts = engine.state().basis().exchange_counts();
  EXPECT_GT(counts.grown, 0);                 // (i)
  EXPECT_GT(counts.rows_exchanged, 0);        // (ii)
  EXPECT_GT(engine.piece_change_count(), 0);  // (iii)
  EXPECT_GT(counts.shrunk, 0);                // (iv)
  EXPECT_GT(counts.columns_exchanged, 0);     // (v)
}

TEST(CycleWatch, TellsGainsThatCancelFromSlowProgress) {
  const auto fires_on = [](const std::vector<double>& round) {
    CycleWatch watch;
    bool fired = false;
    for (std::size_t k = 0; k < 2000; ++k) fired |= watch.note_gain(round[k % round.size()]);
    return fired;
  };
  EXPECT_TRUE(fires_on({1.5e-8, -3.33e-7, 2.83e-7, 3.5e-8}));
  EXPECT_FALSE(fires_on({1.5e-8, -1e-7, 2.83e-7, 3.5e-8}));
  EXPECT_FALSE(fires_on({0.0}));
}

/// Lets every row leave its lower bound at this price, and an equation also upward.
Problem with_elastic_rows(Problem problem, double price) {
  CostShape shape;
  for (const Variable column : problem.columns()) shape.add_moved(problem.shape, column, 0.0);
  for (const Row row : problem.rows()) {
    const Variable logical = problem.logical(row);
    shape.add_variable(-kInfinity, kInfinity, -price);
    shape.add_kink(problem.shape.lower(logical), problem.shape.is_fixed(logical) ? price : 0.0);
  }
  problem.shape = shape;
  return problem;
}

/// Three-index assignment, which has many ties and redundant rows, in units that round.
Problem planar_assignment(std::int32_t size, std::uint32_t seed) {
  std::mt19937 random(seed);
  const auto entry = [](std::int32_t row) { return Entry<Row>{Row(row), 1.0 + 0.1 * (row % 7)}; };
  const std::int32_t face = size * size;
  ProblemBuilder builder;
  for (std::int32_t cell = 0; cell < size * face; ++cell) {
    builder.add_column(static_cast<double>(random() % 2),
                       {entry(cell / size), entry(face + cell / face * size + cell % size),
                        entry(2 * face + cell % face)});
  }
  for (std::int32_t row = 0; row < 3 * face; ++row)
    builder.add_row(entry(row).value, entry(row).value);
  return builder.finish(Kind::kNone, 0);
}

double cost_of_columns(const State& state) {
  double cost = 0.0;
  for (const Variable column : state.problem().columns())
    cost += state.problem().shape.cost_at(column, state.value(column));
  return cost;
}

// A redundant row keeps its price in the duals, whose rounding then exceeds the dual tolerance.
TEST(SteepKinks, LeadNeitherMethodRoundInCircles) {
  for (const std::uint32_t seed : {3, 4, 5}) {
    const Problem hard = planar_assignment(8, seed);
    const double expected = plain_optimum_of(hard).objective;
    const Problem elastic = with_elastic_rows(hard, 1e11);
    for (const Algorithm algorithm : {Algorithm::kDual, Algorithm::kPrimal}) {
      Session session(2000);
      Engine engine(elastic, settings_with(algorithm), session.monitor);
      EXPECT_NE(engine.run(), Outcome::kStopped) << seed;
      EXPECT_NEAR(cost_of_columns(engine.state()), expected, 1e-7) << seed;
    }
  }
}

TEST(SteepKinks, AreNotCrossedWhenThePrimalsPerturbationEnds) {
  for (const std::uint32_t seed : {2, 6}) {
    const Problem hard = planted_problem(Kind::kNone, {1, 80, 56, 0.1}, seed);
    const Problem elastic = with_elastic_rows(hard, 1e9);
    Session session;
    Engine engine(elastic, settings_with(Algorithm::kPrimal), session.monitor);
    EXPECT_EQ(engine.run(), Outcome::kOptimal) << seed;
    EXPECT_NEAR(cost_of_columns(engine.state()), plain_optimum_of(hard).objective, 1e-7) << seed;
  }
}

TEST(MeritTracker, FindsTheLargestAfterAnyChanges) {
  std::mt19937 random(8);
  MeritTracker<Position> tracker(2500);
  std::vector<double> merits(2500, 0.0);
  EXPECT_FALSE(tracker.best().valid());
  for (int step = 0; step < 3000; ++step) {
    const Position best = tracker.best();
    const Position changed =
        step % 3 == 2 && best.valid() ? best : Position(static_cast<std::int32_t>(random() % 2500));
    tracker.set(changed, merits[changed.value()] = 1.0 + static_cast<double>(random() % 10000));
    ASSERT_EQ(merits[tracker.best().value()], *std::max_element(merits.begin(), merits.end()));
  }
}

}  // namespace
}  // namespace rowfold
