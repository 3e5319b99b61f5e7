// The turns of structures that have too few rows to lead.
#include <gtest/gtest.h>

#include <random>

#include "strategy/factored_turns.h"
#include "support/logged_solve.h"
#include "support/simplex_session.h"

namespace rowfold {
namespace {

constexpr std::int32_t kJobs = 3000;
constexpr std::int32_t kAgents = 20;

struct AssignmentShape {
  std::int32_t side_rows;
  std::int32_t jobs = kJobs;
  double capacity = 3000.0;  ///< Of each agent.
  /// A side row has so many random columns. With these two it seldom binds.
  std::size_t side_length = 8;
  double side_limit = 3.0;
};

Model assignment_model(const AssignmentShape& shape) {
  std::mt19937 random(1);
  const auto below = [&](std::size_t count) { return static_cast<std::int32_t>(random() % count); };
  Model model;
  std::vector<std::vector<Entry<Row>>> columns;
  for (std::int32_t agent = 0; agent < kAgents; ++agent) model.add_row(-kInfinity, shape.capacity);
  for (std::int32_t job = 0; job < shape.jobs; ++job) {
    const Row row = model.add_row(1.0, 1.0);
    for (std::int32_t agent = job % 2; agent < kAgents; agent += 2)
      columns.push_back({{Row(agent), 1.0 + below(50)}, {row, 1.0}});
  }
  for (std::int32_t count = 0; count < shape.side_rows; ++count) {
    const Row row = model.add_row(-kInfinity, shape.side_limit);
    const std::size_t stretch = columns.size() / shape.side_length;
    for (std::size_t first = 0; first < shape.side_length * stretch; first += stretch)
      columns[first + below(stretch)].push_back({row, 1.0});
  }
  for (const std::vector<Entry<Row>>& column : columns)
    model.add_column(60.0 - column[0].value + below(10), 0.0, kInfinity, column);
  return model;
}

SolveOptions simplex_with(FactorizationKind kind) {
  SolveOptions options;
  options.barrier = BarrierUse::kOff;
  options.presolve = false;
  options.factorization = kind;
  return options;
}

/// The work after which the GUB rows get their turn, and its budget.
std::pair<double, double> schedule_of(const Model& model) {
  Session session;
  const Prospect prospect{FactorizationKind::kGub, model.row_count()};
  FactoredTurns turns(model, {&prospect, 1}, session.monitor);
  const double pass = model.matrix.nonzero_count() + model.variable_count();
  while (true) {
    session.monitor.spend(std::llround(pass));
    const std::optional<FactoredTurns::Turn> turn = turns.take_due();
    if (!turn) continue;
    EXPECT_FALSE(turns.take_due());
    return {static_cast<double>(session.monitor.work()) / pass,
            static_cast<double>(turn->budget) / pass};
  }
}

TEST(FactoredTurns, ComeSoonerAndLastLongerTheNearerTheyAreToLeading) {
  std::pair<double, double> last = schedule_of(assignment_model({515}));
  EXPECT_LT(last.first, 50.0);
  EXPECT_GT(last.second, 2000.0);
  for (const std::int32_t side_rows : {600, 1000, 3000}) {
    const std::pair<double, double> next = schedule_of(assignment_model({side_rows}));
    EXPECT_GT(next.first, last.first);
    EXPECT_LT(next.second, last.second);
    last = next;
  }
  EXPECT_LT(last.second, 0.1 * last.first);
}

TEST(FactoredTurns, WinWhereFewExplicitRowsBind) {
  const Model model = assignment_model({700});
  const LoggedSolve run(model, simplex_with(FactorizationKind::kAuto));
  const LoggedSolve plain(model, simplex_with(FactorizationKind::kNone));
  EXPECT_FALSE(plain.says("takes a turn at"));
  ASSERT_EQ(run.status(), Status::kOptimal);
  EXPECT_TRUE(run.says("gub with 3000 of 3720 rows takes a turn")) << run.log;
  EXPECT_NEAR(run.objective(), plain.objective(), 1e-9 * plain.objective());
  const Statistics& statistics = run.result.statistics;
  EXPECT_EQ(statistics.factorization.kind, FactorizationKind::kGub) << run.log;
  EXPECT_EQ(std::ssize(statistics.factored_rows), kJobs);
  EXPECT_LT(statistics.factorization.kernel_dimension_max, 100);
}

TEST(FactoredTurns, LeaveTheWaitingSimplexAsItWasWhereTheyLose) {
  const Model model =
      assignment_model({.side_rows = 250, .jobs = 800, .side_length = 200, .side_limit = 9.5});
  const LoggedSolve run(model, simplex_with(FactorizationKind::kAuto));
  const LoggedSolve plain(model, simplex_with(FactorizationKind::kNone));
  EXPECT_TRUE(run.says("the turn has used its budget")) << run.log;
  EXPECT_EQ(run.result.statistics.factorization.kind, FactorizationKind::kNone);
  EXPECT_TRUE(run.result.statistics.factored_rows.empty());
  ASSERT_EQ(run.status(), Status::kOptimal);
  EXPECT_EQ(run.result.solution.values, plain.result.solution.values);
}

TEST(FactoredTurns, ProveInfeasibility) {
  const LoggedSolve run(assignment_model({.side_rows = 700, .capacity = 700.0}),
                        simplex_with(FactorizationKind::kAuto));
  EXPECT_TRUE(run.says("takes a turn at")) << run.log;
  EXPECT_EQ(run.status(), Status::kInfeasible);
}

TEST(FactoredTurns, StopAtTheIterationLimit) {
  const Model model = assignment_model({700});
  SolveOptions options = simplex_with(FactorizationKind::kAuto);
  options.iteration_limit = LoggedSolve(model, options).pivots() - 1;
  const LoggedSolve run(model, options);
  EXPECT_TRUE(run.says("gub with 3000 of 3720 rows takes a turn")) << run.log;
  EXPECT_EQ(run.status(), Status::kIterationLimit);
  EXPECT_EQ(run.pivots(), options.iteration_limit);
}

}  // namespace
}  // namespace rowfold
