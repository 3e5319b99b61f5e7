// Which approach leads by its estimate, and the turns of those that do not.
#include <gtest/gtest.h>

#include <random>

#include "linking/planning_model.h"
#include "strategy/turns.h"
#include "support/design_model.h"
#include "support/logged_solve.h"
#include "support/packing_model.h"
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

StructureChoice all_kinds_of(const Model& model) {
  return {model, StructureChoice::VubUse::kRowsOrPairs};
}

/// The work after which the GUB rows get their turn, and its budget.
std::pair<double, double> schedule_of(const Model& model) {
  Session session;
  Turns turns(model, {all_kinds_of(model), std::nullopt}, session.monitor);
  const double pass = work_of_pass(model);
  while (true) {
    session.monitor.spend(std::llround(pass));
    const std::optional<Turn> turn = turns.take_due();
    if (!turn || turn->structure.kind != FactorizationKind::kGub) continue;
    return {static_cast<double>(session.monitor.work()) / pass, turn->budget / pass};
  }
}

FactorizationKind leader_of(const Model& model) {
  const std::optional<StructureChoice::Choice> leader = all_kinds_of(model).take_due(0.0);
  return leader ? leader->structure.kind : FactorizationKind::kNone;
}

// With its agents' rows an assignment is a generalized network, in which each is a hub.
TEST(Leader, IsTheRicherKindUnlessItsHubsAreLarge) {
  EXPECT_EQ(leader_of(assignment_model({.side_rows = 0, .jobs = 200})), FactorizationKind::kGnet);
  EXPECT_EQ(leader_of(assignment_model({.side_rows = 0, .jobs = 8000})), FactorizationKind::kGub);
  EXPECT_EQ(leader_of(assignment_model({.side_rows = 3000})), FactorizationKind::kNone);
}

/// Each column is in one set, and in three of the other rows.
Model sets_model(std::int32_t sets, std::int32_t members, std::int32_t other_rows) {
  std::mt19937 random(1);
  Model model;
  for (std::int32_t row = 0; row < other_rows; ++row) model.add_row(1.0, kInfinity);
  const std::int32_t third = other_rows / 3;
  for (std::int32_t set = 0; set < sets; ++set) {
    const Row row = model.add_row(1.0, 1.0);
    for (std::int32_t member = 0; member < members; ++member) {
      std::vector<Entry<Row>> entries;
      for (const std::int32_t first : {0, third, 2 * third})
        entries.push_back({Row(first + static_cast<std::int32_t>(random() % third)), 1.0});
      entries.push_back({row, 1.0});
      model.add_column(1.0, 0.0, kInfinity, entries);
    }
  }
  return model;
}

TEST(Leader, MayBeAFewSetsIfTheyAreLarge) {
  EXPECT_EQ(leader_of(sets_model(60, 400, 90)), FactorizationKind::kGub);
  EXPECT_EQ(leader_of(sets_model(60, 20, 90)), FactorizationKind::kNone);
  const StructureSize one_huge_set{.rows = 1.0, .members = 1e6};
  EXPECT_GT(factored_passes(sets_model(1, 1, 30), FactorizationKind::kGub, one_huge_set),
            kPlainPasses);
}

TEST(Leader, MayBeFewerVubRowsIfTheyArePairsWithBoxedParents) {
  Model model = design_model({10, 30, 12, 80.0}, 1);
  EXPECT_EQ(leader_of(model), FactorizationKind::kVub);
  EXPECT_FALSE(StructureChoice(model, StructureChoice::VubUse::kRows).take_due(0.0));
  model.column_upper.fill(kInfinity);
  EXPECT_EQ(leader_of(model), FactorizationKind::kNone);
}

TEST(StructureChoice, DetectsNoKindThatIsOutOfReachAndGivesEachOnce) {
  const Model model = packing_model(200);
  StructureChoice choice = all_kinds_of(model);
  EXPECT_FALSE(choice.take_due(0.0));
  EXPECT_EQ(choice.take_detection_passes(), 0.0);
  std::vector<FactorizationKind> kinds;
  while (const std::optional<StructureChoice::Choice> next = choice.take_due(1e9))
    kinds.push_back(next->structure.kind);
  EXPECT_EQ(std::count(kinds.begin(), kinds.end(), FactorizationKind::kGub), 1);
  EXPECT_EQ(std::count(kinds.begin(), kinds.end(), FactorizationKind::kNet) +
                std::count(kinds.begin(), kinds.end(), FactorizationKind::kGnet),
            1);
}

TEST(FactoredTurns, ComeSoonerAndLastLongerTheNearerTheyAreToLeading) {
  std::pair<double, double> last = schedule_of(assignment_model({546}));
  EXPECT_LT(last.first, 50.0);
  EXPECT_GT(last.second, 2000.0);
  for (const std::int32_t side_rows : {640, 1000, 3000}) {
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

/// Long columns that are too dear to use make the level method's estimate too high to lead.
Model planning_with_idle_columns(const PlanningShape& shape, int count) {
  Model model = planning_model(shape, 5);
  for (int k = 0; k < count; ++k) {
    std::vector<Entry<Row>> entries;
    for (const Row row : model.rows()) {
      if (model.row_lower[row] == -kInfinity && row.value() % count == k)
        entries.push_back({row, -1.0});
    }
    model.add_column(1e3 * shape.hours, 0.0, kInfinity, entries);
  }
  return model;
}

TEST(LinkingTurn, ComesOnceThePlainSimplexHasSpentTheExcess) {
  constexpr int kIdleColumns = 16;
  const Model model = planning_with_idle_columns({.hours = 600}, kIdleColumns);
  const LoggedSolve run(model, simplex_with(FactorizationKind::kAuto));
  const LoggedSolve plain(model, simplex_with(FactorizationKind::kNone));
  ASSERT_TRUE(run.says("that start takes a turn")) << run.log;
  EXPECT_GT(run.number_after("that start takes a turn at pivot "), 0);
  ASSERT_EQ(run.status(), Status::kOptimal);
  EXPECT_EQ(run.linking_count(), kCapacityCount + kIdleColumns) << run.log;
  EXPECT_NEAR(run.objective(), plain.objective(), 1e-9 * plain.objective());
}

}  // namespace
}  // namespace rowfold
