#include <cmath>
#include <cstdio>
#include <fstream>
#include <random>
#include <thread>

#include "library/problems.h"

namespace library_tests {
namespace {

TEST(Problem, GivesValuesAndPricesInItsOwnSense) {
  Problem problem = workshop();
  problem.set_objective_constant(-100.0);
  const Result result = problem.solve();
  EXPECT_NEAR(result.objective.value_or(NAN), 2700.0, 1e-9);
  EXPECT_TRUE(result.feasible);
  EXPECT_NEAR(result.values.at(1), 20.0, 1e-9);
  EXPECT_NEAR(result.reduced_costs.at(1), 0.0, 1e-9);
  EXPECT_NEAR(result.activities.at(1), 160.0, 1e-9);
  EXPECT_NEAR(result.duals.at(0), 10.0, 1e-9);
  EXPECT_EQ(problem.find_column("tables"), 1);
  EXPECT_EQ(problem.find_row("tables"), std::nullopt);
  EXPECT_EQ(Problem().solve().objective, 0.0);
}

TEST(Problem, ReturnsCertificatesAndRecoversFromThem) {
  Problem problem = workshop();
  const int order = problem.add_row(31.0, kNoBound, {{1, 1.0}});
  const Result infeasible = problem.solve();
  EXPECT_EQ(infeasible.status, Status::kInfeasible);
  EXPECT_GT(infeasible.farkas.at(order), 0.0);
  EXPECT_EQ(infeasible.objective, std::nullopt);
  problem.set_right_hand_side(order, 0.0);
  const int gift = problem.add_column(1.0, 0.0, kNoBound);
  const Result unbounded = problem.solve();
  EXPECT_EQ(unbounded.status, Status::kUnbounded);
  EXPECT_GT(unbounded.ray.at(gift), 0.0);
  problem.set_column_bounds(gift, 0.0, 5.0);
  EXPECT_NEAR(optimum(problem), 2805.0, 1e-9);
}

TEST(Problem, PiecewiseCostsCanBeSetReplacedAndRemoved) {
  Problem problem = workshop();
  problem.set_column_piecewise_cost(1, {{10.0}, {0.0, -70.0}});
  EXPECT_NEAR(optimum(problem), 2600.0, 1e-9);
  EXPECT_THROW(problem.set_sense(Problem::Sense::kMinimize), std::invalid_argument);
  problem.set_column_piecewise_cost(1, {{5.0}, {0.0, -70.0}, 1.0});
  EXPECT_NEAR(optimum(problem), 2501.0, 1e-9);
  problem.set_column_piecewise_cost(1, {});
  problem.set_row_piecewise_cost(1, {{140.0}, {0.0, -11.0}});
  EXPECT_NEAR(optimum(problem), 2600.0, 1e-9);
}

TEST(Problem, EveryChangeSolvesWarmToTheColdAnswerInFewerPivots) {
  Problem problem = transport(1, 30);
  const Result first = problem.solve();
  int used = 0;
  while (first.values.at(used) < 1.0) ++used;
  const std::vector<std::function<void()>> changes{
      [&] { problem.set_right_hand_side(33, 80.0); },
      [&] { problem.set_cost(used, 900.0); },
      [&] { problem.set_column_bounds(5, 3.0, 3.0); },
      [&] { problem.set_column_bounds(5, -2.0, kNoBound); },
      [&] { problem.set_row_bounds(2, -kNoBound, kNoBound); },
      [&] {
        problem.add_row(10.0, 10.0, {{7, 1.0}, {8, 2.0}});
      },
      [&] {
        problem.add_column(1.0, -kNoBound, 20.0, {{40, 1.0}, {61, 0.5}});
      }};
  for (const auto& change : changes) {
    change();
    Problem copy = problem;
    const Result afresh = copy.solve(cold());
    const Result warm = problem.solve();
    ASSERT_EQ(warm.status, Status::kOptimal);
    EXPECT_NEAR(warm.objective.value_or(NAN), afresh.objective.value_or(NAN), 1e-5);
    EXPECT_LT(warm.iterations, afresh.iterations / 2);
    EXPECT_EQ(Problem(problem).solve().iterations, 0);
  }
}

TEST(Problem, LimitsAndTheCallbackStopASolveThatCanGoOn) {
  Problem reference = transport(2, 80);
  const double expected = optimum(reference);
  std::vector<Settings> stops(3);
  stops[0].on_progress = [](const rowfold::Snapshot&) { return false; };
  stops[1].iteration_limit = 5;
  stops[2].time_limit = 0.0;
  const std::vector statuses{Status::kInterrupted, Status::kIterationLimit, Status::kTimeLimit};
  for (std::size_t k = 0; k < stops.size(); ++k) {
    Problem problem = transport(2, 80);
    EXPECT_EQ(problem.solve(stops[k]).status, statuses[k]);
    EXPECT_NEAR(optimum(problem), expected, 1e-5);
  }
}

TEST(Problem, SettingsReachTheSolver) {
  Problem problem = transport(3, 10);
  const double expected = optimum(problem);
  problem.add_column(1.0, 0.0, 1e18, {}, "vast");
  std::string log;
  Settings settings = cold();
  settings.on_log = [&](std::string_view line) { log += line; };
  settings.algorithm = Settings::Algorithm::kPrimal;
  settings.factorization = Settings::Factorization::kNet;
  settings.factored_rows = {0, 1, 10};
  EXPECT_NEAR(optimum(problem, settings), expected, 1e-5);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "column vast has the huge bound", log);
  settings.factorization = Settings::Factorization::kGub;
  EXPECT_THROW(problem.solve(settings), std::invalid_argument);
}

TEST(Problem, SolvesSideBySideInThreadsAsItDoesAlone) {
  std::vector<Result> results(4);
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (unsigned seed = 0; seed < results.size(); ++seed) {
    threads.emplace_back([&results, seed] { results[seed] = transport(seed, 40).solve(); });
  }
  for (std::thread& thread : threads) thread.join();
  for (unsigned seed = 0; seed < results.size(); ++seed) {
    const Result alone = transport(seed, 40).solve();
    EXPECT_EQ(results[seed].status, Status::kOptimal);
    EXPECT_EQ(results[seed].values, alone.values);
    EXPECT_EQ(results[seed].iterations, alone.iterations);
  }
}

TEST(Problem, AWrongArgumentThrowsAndChangesNothing) {
  Problem problem = workshop();
  const int ranged = problem.add_row(-1.0, 1000.0, {{0, 1.0}});
  const auto solve_with = [&](auto member, auto value) {
    Settings settings;
    settings.*member = value;
    problem.solve(settings);
  };
  const std::vector<std::function<void()>> calls{
      [&] { problem.set_cost(2, 1.0); },
      [&] { problem.set_cost(0, NAN); },
      [&] { problem.row_lower(-1); },
      [&] { problem.set_column_bounds(0, kNoBound, kNoBound); },
      [&] { problem.set_row_bounds(0, 0.0, NAN); },
      [&] { problem.set_right_hand_side(ranged, 1.0); },
      [&] { problem.set_right_hand_side(0, kNoBound); },
      [&] {
        problem.add_row(0.0, 1.0, {{0, 1.0}, {0, 2.0}});
      },
      [&] {
        problem.add_row(0.0, 1.0, {{0, 1.0}, {9, 2.0}});
      },
      [&] {
        problem.add_row(0.0, 1.0, {{0, 1.0}}, "wood");
      },
      [&] {
        problem.add_column(1.0, 0.0, 1.0, {{0, kNoBound}});
      },
      [&] {
        problem.set_column_piecewise_cost(0, {{1.0}, {0.0, 1.0}});
      },
      [&] {
        problem.set_column_piecewise_cost(0, {{1.0, 1.0}, {2.0, 1.0, 0.0}});
      },
      [&] {
        problem.set_row_piecewise_cost(0, {{1.0}, {0.0}});
      },
      [&] { solve_with(&Settings::gap, -1.0); },
      [&] { solve_with(&Settings::time_limit, NAN); },
      [&] { solve_with(&Settings::factored_rows, std::vector{7}); }};
  for (const auto& call : calls) EXPECT_THROW(call(), std::invalid_argument);
  EXPECT_EQ(problem.row_count(), 3);
  EXPECT_EQ(problem.column_count(), 2);
  EXPECT_NEAR(optimum(problem), 2800.0, 1e-9);
}

TEST(Problem, MadeUpNamesAvoidTheGivenOnes) {
  Problem problem;
  problem.add_column(0.0, 0.0, 1e30, {}, "C2");
  EXPECT_EQ(problem.column_name(problem.add_column(0.0, 0.0, 1.0)), "C2_");
  EXPECT_EQ(Problem(problem).find_column("C2_"), 1);
  EXPECT_EQ(problem.column_upper(0), kNoBound);
}

TEST(Problem, ReadsAFileAndPassesOnItsWarnings) {
  const std::string path = testing::TempDir() + std::to_string(std::random_device()()) + ".lp";
  std::ofstream(path) << "Maximize\n 2 x\nSubject To\n cap: 2 x <= 3\nGenerals\n x\nEnd\n";
  Problem problem = Problem::read(path);
  std::remove(path.c_str());
  EXPECT_EQ(problem.sense(), Problem::Sense::kMaximize);
  EXPECT_EQ(problem.row_upper(problem.find_row("cap").value_or(-1)), 3.0);
  const Result result = problem.solve();
  EXPECT_EQ(result.objective, 3.0);
  EXPECT_EQ(result.warnings.size(), 1U);
  EXPECT_THROW(Problem::read(path), std::runtime_error);
}

}  // namespace
}  // namespace library_tests
