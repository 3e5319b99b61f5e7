#include <algorithm>
#include <array>
#include <functional>
#include <typeinfo>

#include "library/problems.h"
#include "support/scratch_folder.h"

namespace library_tests {
namespace {

using rowfold::SimplexBasis;
using rowfold::SparseLines;

/// The same numbers through the interface for arrays, with no basis.
Problem rebuilt(const Problem& problem) {
  std::vector<double> costs, lower, upper, row_lower, row_upper;
  for (int column = 0; column < problem.column_count(); ++column) {
    costs.push_back(problem.cost(column));
    lower.push_back(problem.column_lower(column));
    upper.push_back(problem.column_upper(column));
  }
  for (int row = 0; row < problem.row_count(); ++row) {
    row_lower.push_back(problem.row_lower(row));
    row_upper.push_back(problem.row_upper(row));
  }
  Problem copy = Problem::from_columns(costs, lower, upper, row_lower, row_upper, problem.matrix());
  copy.set_sense(problem.sense());
  return copy;
}

void change_at_random(Problem& problem, std::mt19937& random, unsigned kinds) {
  const auto draw = [&](int count) { return static_cast<int>(random() % count); };
  const int row = draw(problem.row_count());
  const int column = draw(problem.column_count());
  const std::vector<std::function<void()>> changes{
      [&] { problem.set_column_bounds(column, draw(3), 2 + draw(40)); },
      [&] { problem.set_column_bounds(column, draw(2) == 0 ? -kNoBound : 0.0, kNoBound); },
      [&] { problem.set_cost(column, draw(1200) - 100); },
      [&] { problem.set_row_bounds(row, draw(2) == 0 ? -kNoBound : draw(50), 60 + draw(3000)); },
      [&] { problem.set_coefficient(row, column, draw(4)); },
      [&] { problem.delete_columns({column}); },
      [&] {
        problem.delete_rows({row});
        problem.add_rows({1.0}, {90.0}, {{0, 1}, {column}, {2.0}});
      }};
  changes[draw(static_cast<int>(kinds))]();
}

TEST(Editing, BorrowedColumnsTakeOneBoundForAll) {
  const std::array costs{-3.0, -2.0}, values{1.0, 1.0}, upper{4.0, 9.0};
  const std::array starts{0, 1, 2};
  const std::array rows{0, 0};
  const double lower = 1.0;
  rowfold::BorrowedColumns columns{{costs.data(), 2},  {&lower, 1},      {upper.data(), 2},
                                   {starts.data(), 3}, {rows.data(), 2}, {values.data(), 2}};
  Problem problem;
  problem.add_row(-kNoBound, 10.0);
  EXPECT_EQ(problem.add_columns(columns), 0);
  EXPECT_DOUBLE_EQ(optimum(problem), -24.0);
  EXPECT_EQ(problem.add_columns(columns), 2);
  EXPECT_DOUBLE_EQ(optimum(problem), -28.0);
  EXPECT_EQ(problem.column_lower(3), 1.0);
  columns.upper.size = 0;
  EXPECT_THROW(problem.add_columns(columns), std::invalid_argument);
  EXPECT_EQ(problem.column_count(), 4);
}

TEST(Editing, AnySequenceOfChangesSolvesWarmAsANewProblemDoes) {
  int optima = 0;
  for (unsigned seed = 0; seed < 24; ++seed) {
    std::mt19937 random(seed);
    Problem problem = transport(seed, 7);
    Settings settings;
    settings.set("factorization", std::array{"auto", "none", "gnet"}[seed % 3]);
    for (int step = 0; step < 25; ++step) {
      // Half of the runs change only bounds and costs.
      change_at_random(problem, random, seed % 2 == 0 ? 4 : 7);
      const Result warm = problem.solve(settings);
      const Result fresh = rebuilt(problem).solve();
      ASSERT_EQ(warm.status, fresh.status) << "seed " << seed << ", step " << step;
      ASSERT_NEAR(warm.objective.value_or(0.0), fresh.objective.value_or(0.0), 1e-4);
      optima += warm.status == Status::kOptimal ? 1 : 0;
    }
  }
  EXPECT_GT(optima, 200);
}

/// Most new columns are arcs of the transport problem, and the others break its structure.
void grow_at_random(Problem& problem, std::mt19937& random, int size) {
  const auto draw = [&](int count) { return static_cast<int>(random() % count); };
  const bool is_row = draw(3) == 0;
  std::vector<rowfold::Term> terms;
  if (!is_row && draw(8) > 0) {
    const double entry = 1.0 + draw(3);
    terms = {{draw(size), entry}, {size + draw(size), entry}};
  } else {
    const int count = is_row ? problem.column_count() : problem.row_count();
    for (int k = draw(3); k < count; k += 1 + draw(4)) terms.push_back({k, 0.5 + draw(9)});
  }
  is_row ? problem.add_row(-kNoBound, size * (60.0 + draw(90)), terms)
         : problem.add_column(draw(500), 0.0, 1.0 + draw(30), terms);
}

/// Neither a refused edit nor any kind of stop may leave a trace in the next answer.
void disturb_at_random(Problem& problem, std::mt19937& random, Settings settings) {
  switch (random() % 12) {
    case 0:
      EXPECT_THROW(problem.add_rows({0.0, 0.0}, {1.0, NAN}), std::invalid_argument);
      return;
    case 1:
      settings.iteration_limit = 1;
      break;
    case 2:
      settings.time_limit = 0.0;
      break;
    case 3:
      settings.on_progress = [](const rowfold::Snapshot&) { return false; };
      break;
    case 4:
      settings.on_progress = [](const rowfold::Snapshot&) -> bool { throw std::bad_cast(); };
      break;
    default:
      return;
  }
  try {
    problem.solve(settings);
  } catch (const std::bad_cast&) {
    EXPECT_TRUE(settings.on_progress);
  }
}

TEST(Editing, GrowthAndStopsBetweenChangesLeaveTheWarmAnswerTheColdOne) {
  int optima = 0;
  int plans = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    std::mt19937 random(seed);
    const int size = 6 + static_cast<int>(seed % 7);
    Problem problem = transport(seed, size);
    if (seed % 4 == 0) problem.set_column_piecewise_cost(0, {{1.0, 9.0}, {-600.0, 0.0, 900.0}});
    Settings settings;
    settings.set("factorization", std::array{"auto", "none", "gub", "net", "gnet"}[seed % 5]);
    settings.set("algorithm", std::array{"auto", "primal", "dual"}[seed % 3]);
    Settings counting = settings;
    counting.on_log = [&](std::string_view line) { plans += line.starts_with("factorization"); };
    for (int step = 0; step < 40; ++step) {
      for (unsigned count = 1 + random() % 2; count > 0; --count) {
        random() % 3 == 0 ? change_at_random(problem, random, 3)
                          : grow_at_random(problem, random, size);
      }
      disturb_at_random(problem, random, settings);
      const Result warm = problem.solve(counting);
      const Result fresh = Problem(problem).solve(cold());
      ASSERT_EQ(warm.status, fresh.status) << "seed " << seed << ", step " << step;
      ASSERT_NEAR(warm.objective.value_or(0.0), fresh.objective.value_or(0.0), 1e-4);
      optima += warm.status == Status::kOptimal ? 1 : 0;
    }
  }
  EXPECT_GT(optima, 600);
  EXPECT_LT(plans, 500) << "most solves of the 1200 extend what was kept";
}

TEST(Editing, BoundsMayPassTheKinksOfCostsBetweenSolves) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    std::mt19937 random(seed);
    Problem problem = transport(seed, 5);
    for (int column = 0; column < problem.column_count(); column += 2) {
      problem.set_column_piecewise_cost(column, {{1.0, 9.0, 20.0}, {-600.0, -200.0, 0.0, 900.0}});
    }
    for (int step = 0; step < 25; ++step) {
      change_at_random(problem, random, 4);
      problem.set_objective_constant(step);
      const Result warm = problem.solve();
      const Result fresh = Problem(problem).solve(cold());
      ASSERT_EQ(warm.status, fresh.status) << "seed " << seed << ", step " << step;
      ASSERT_NEAR(warm.objective.value_or(0.0), fresh.objective.value_or(0.0), 1e-4);
    }
  }
}

TEST(Editing, ThePlanStaysWhileOnlyNumbersAndLimitsChange) {
  Problem problem = transport(1, 7);
  int plans = 0;
  Settings settings;
  settings.on_log = [&](std::string_view line) { plans += line.starts_with("factorization"); };
  const auto plans_made = [&] {
    plans = 0;
    optimum(problem, settings);
    return plans;
  };
  optimum(problem);
  EXPECT_EQ(plans_made(), 1);
  problem.set_cost(0, 1.0);
  problem.set_column_bounds(1, 5.0, 5.0);
  settings.set("time-limit", 1000);
  EXPECT_EQ(plans_made(), 0);
  settings.set("factorization", "none");
  EXPECT_EQ(plans_made(), 1);
  problem.set_coefficient(0, 0, 2.0);
  EXPECT_EQ(plans_made(), 1);
}

TEST(Editing, RowsAndColumnsLoadTheSameProblem) {
  const SparseLines rows{{0, 2, 4}, {1, 0, 0, 1}, {4.0, 1.0, 2.0, 4.0}};
  Problem problem = Problem::from_rows({-30.0, -80.0}, {0.0, 0.0}, {1e30, kNoBound},
                                       {-kNoBound, -1e20}, {120.0, 160.0}, rows);
  EXPECT_EQ(problem.matrix().values, workshop().matrix().values);
  EXPECT_EQ(problem.column_upper(0), kNoBound);
  EXPECT_NEAR(optimum(problem), -2800.0, 1e-9);
}

TEST(Editing, TheLastValueOfACoefficientHoldsAndZeroRemovesIt) {
  Problem problem = workshop();
  problem.set_coefficient(0, 0, 7.0);
  problem.set_coefficient(0, 0, 3.0);
  problem.set_coefficient(1, 1, 0.0);
  EXPECT_EQ(problem.coefficient(0, 0), 3.0);
  EXPECT_EQ(problem.nonzero_count(), 3);
}

TEST(Editing, DeletingWhatIsNotUsedKeepsTheBasisOptimalAndTheNames) {
  Problem problem = transport(4, 12);
  problem.set_column_piecewise_cost(143, {{1.0}, {-2000.0, 0.0}});
  const double expected = optimum(problem);
  const Result result = problem.solve();
  const SimplexBasis basis = problem.basis().value_or(SimplexBasis());
  std::vector<int> columns, rows;
  for (int k = 0; k < 100; ++k) {
    if (basis.columns.at(k) == SimplexBasis::Place::kLower) columns.push_back(k);
  }
  for (int k = 0; k < problem.row_count(); ++k) {
    if (basis.rows.at(k) == SimplexBasis::Place::kBasic) rows.push_back(k);
  }
  ASSERT_FALSE(rows.empty());
  problem.delete_columns(columns);
  problem.delete_rows(rows);
  EXPECT_EQ(problem.find_column("C144"), 143 - std::ssize(columns));
  const Result after = problem.solve();
  EXPECT_EQ(after.iterations, 0);
  EXPECT_NEAR(after.objective.value_or(NAN), expected, 1e-6);
  EXPECT_NEAR(after.values.back(), result.values.back(), 1e-9);
}

TEST(Editing, WrongArraysThrowAndChangeNothing) {
  Problem problem = workshop();
  const auto add = [&](const SparseLines& lines) { problem.add_rows({0.0}, {1.0}, lines); };
  for (const SparseLines& lines : std::vector<SparseLines>{{{0}, {}, {}},
                                                           {{0, 2}, {0}, {1.0}},
                                                           {{1, 1}, {0}, {1.0}},
                                                           {{0, 1}, {2}, {1.0}},
                                                           {{0, 1}, {-1}, {1.0}},
                                                           {{0, 1}, {0}, {NAN}},
                                                           {{0, 1}, {0}, {}},
                                                           {{0, 2}, {0, 0}, {1.0, 1.0}}}) {
    EXPECT_THROW(add(lines), std::invalid_argument);
  }
  EXPECT_THROW(problem.add_rows({0.0, 0.0}, {1.0, 1.0}, {}, {"a", "a"}), std::invalid_argument);
  EXPECT_THROW(problem.set_costs({0, 1}, {1.0, NAN}), std::invalid_argument);
  EXPECT_THROW(problem.set_columns_bounds({0, 2}, {0.0, 0.0}, {0.0, 0.0}), std::invalid_argument);
  EXPECT_THROW(problem.set_rows_piecewise_costs({0, 1}, {{{1.0}, {0.0, -9.0}}, {{1.0}, {0.0}}}),
               std::invalid_argument);
  EXPECT_THROW(problem.delete_rows({0, 2}), std::invalid_argument);
  EXPECT_THROW(problem.set_basis({}), std::invalid_argument);
  EXPECT_EQ(problem.row_count(), 2);
  EXPECT_NEAR(optimum(problem), 2800.0, 1e-9);
}

TEST(Results, ABasisPassesThroughMemoryAndThroughFiles) {
  const rowfold::ScratchFolder folder;
  Problem solved = transport(5, 10);
  EXPECT_FALSE(solved.basis());
  const double expected = optimum(solved);
  solved.write(folder.path("model.mps"));
  solved.write_basis(folder.path("model.bas"));

  Problem from_file = Problem::read(folder.path("model.mps"));
  from_file.read_basis(folder.path("model.bas"));
  Problem from_memory = rebuilt(solved);
  from_memory.set_basis(solved.basis().value_or(SimplexBasis()));
  for (Problem* problem : {&from_file, &from_memory}) {
    const Result result = problem->solve();
    EXPECT_EQ(result.iterations, 0);
    EXPECT_NEAR(result.objective.value_or(NAN), expected, 1e-6);
  }
}

TEST(Results, ABasisThatIsSetReplacesTheLastOne) {
  Problem problem = transport(6, 10);
  const double expected = optimum(problem);
  ASSERT_EQ(problem.solve().iterations, 0);
  problem.set_basis({std::vector(problem.column_count(), SimplexBasis::Place::kLower),
                     std::vector(problem.row_count(), SimplexBasis::Place::kBasic)});
  const Result result = problem.solve();
  EXPECT_GT(result.iterations, 0);
  EXPECT_NEAR(result.objective.value_or(NAN), expected, 1e-6);
}

TEST(Results, RangingAndConflictsDescribeTheLastSolve) {
  Problem problem = workshop();
  EXPECT_THROW(problem.ranging(), std::invalid_argument);
  problem.solve();
  const rowfold::BasisRanges ranges = problem.ranging();
  EXPECT_NEAR(ranges.costs.at(0).lower, 20.0, 1e-9);
  EXPECT_NEAR(ranges.costs.at(0).upper, 40.0, 1e-9);
  EXPECT_NEAR(ranges.right_hand_sides.at(0).lower, 80.0, 1e-9);
  EXPECT_THROW(problem.conflict(), std::invalid_argument);

  const int order = problem.add_row(31.0, kNoBound, {{1, 1.0}});
  EXPECT_THROW(problem.ranging(), std::invalid_argument);
  problem.solve();
  const rowfold::InfeasibleSubset conflict = problem.conflict();
  EXPECT_TRUE(conflict.irreducible);
  ASSERT_EQ(conflict.rows.size(), 2U);
  EXPECT_TRUE(conflict.rows[0].index == 0 && conflict.rows[0].upper);
  EXPECT_TRUE(conflict.rows[1].index == order && conflict.rows[1].lower);
}

TEST(Options, EachIsSetByNameAndTheLastValueHolds) {
  for (const rowfold::OptionDescription& option : rowfold::solve_options()) {
    for (const std::string& word : option.words) EXPECT_NO_THROW(Settings().set(option.name, word));
  }
  Problem problem = transport(7, 10);
  EXPECT_EQ(problem.solve(Settings().set("iteration-limit", 99).set("iteration_limit", 2)).status,
            Status::kIterationLimit);
  EXPECT_THROW(Settings().set("pricing", "best"), std::invalid_argument);
  EXPECT_THROW(Settings().set("prising", "devex"), std::invalid_argument);
}

}  // namespace
}  // namespace library_tests
