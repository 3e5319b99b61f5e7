#include "verify/verify.h"

#include <gtest/gtest.h>

#include <cmath>

#include "analysis/small_models.h"

namespace rowfold {
namespace {

using Numbers = std::vector<double>;

/// `second` holds the duals, the Farkas vector or the ray, according to the status.
Verification check_claim(const Model& model, Status status, const Numbers& values,
                         const Numbers& second, double allowed_gap = 0.0) {
  Solution solution;
  solution.status = status;
  for (const double value : values) solution.values.push_back(value);
  solution.values.resize(model.variable_count());
  solution.prices.resize(model.column_count());
  for (const double number : second) {
    solution.prices.push_back(number);
    solution.farkas.push_back(number);
    solution.ray.push_back(number);
  }
  return verify(model, solution, allowed_gap);
}

bool proves(const std::string& lp, Status status, const Numbers& values, const Numbers& second) {
  return check_claim(model_from_lp(lp), status, values, second).proven;
}

constexpr const char* kWorkshop =
    "Maximize\n 30 x + 80 y\nSubject To\n wood: x + 4 y <= 120\n hours: 2 x + 4 y <= 160";

TEST(Verify, AcceptsAnOptimumAndNamesWhatIsWrongWithOthers) {
  const Model model = model_from_lp(kWorkshop);
  const Verification good = check_claim(model, Status::kOptimal, {40, 20}, {10, 10});
  EXPECT_TRUE(good.proven && good.feasible);
  EXPECT_EQ(good.objective, 2800.0);
  EXPECT_EQ(good.residuals.primal + good.residuals.dual + good.residuals.gap, 0.0);
  const auto says = [&](const Numbers& values, const Numbers& duals, const char* words) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, words,
                        check_claim(model, Status::kOptimal, values, duals).failure);
  };
  says({41, 20}, {10, 10}, "row hours is 2 above its upper bound 160");
  says({40, 20}, {10, 10.001}, "column x");
  says({40, 20}, {-10, -10}, "price");
  says({40, 20 - 1e-5}, {10, 10}, "objective may be off by 0.0008");
  says({NAN, 20}, {10, 10}, "value of x is nan");
  says({40, 20}, {10, kInfinity}, "dual of hours is inf");
  says({1e308, 1e308}, {10, 10}, "overflow");
  says({40, 20}, {1e308, -1e308}, "price");
  says({40, 20}, {10}, "lacks a dual");
}

TEST(Verify, ChecksTheGapThatIsClaimed) {
  const Model model = model_from_lp(kWorkshop);
  EXPECT_TRUE(check_claim(model, Status::kWithinGap, {40, 19}, {10, 10}, 80.0).proven);
  EXPECT_FALSE(check_claim(model, Status::kWithinGap, {40, 19}, {10, 10}, 79.0).proven);
  EXPECT_FALSE(check_claim(model, Status::kWithinGap, {40, 19}, {0, 0}, 1e9).proven);
}

TEST(Verify, AStoppedRunClaimsNothing) {
  const Model model = model_from_lp(kWorkshop);
  const Verification stopped = check_claim(model, Status::kTimeLimit, {100, 0}, {0, 0});
  EXPECT_TRUE(stopped.proven);
  EXPECT_FALSE(stopped.feasible);
  EXPECT_EQ(stopped.objective, 3000.0);
  EXPECT_FALSE(check_claim(model, Status::kUnverified, {40, 20}, {10, 10}).proven);
}

TEST(Verify, NoticesTinyPricesOnVariablesThatMoveFar) {
  const std::string lp =
      "Maximize\n 1e-9 x + y\nSubject To\n 1e-10 x + y <= 3\n r2: x - 1e9 y >= 0";
  EXPECT_TRUE(proves(lp, Status::kOptimal, {3e10, 0}, {10, 0}));
  EXPECT_FALSE(proves(lp, Status::kOptimal, {3e9 / 1.1, 3 / 1.1}, {2 / 1.1, 0.9e-9 / 1.1}));
  EXPECT_FALSE(proves("Maximize\n 1e-9 x + y\nSubject To\n 1e-10 x + y <= 3", Status::kOptimal,
                      {0, 3}, {1}));
  EXPECT_FALSE(proves("Maximize\n 1e-9 x + 0 z\nSubject To\n x - z = 0\nBounds\n z <= 1e10",
                      Status::kOptimal, {0, 0}, {0}));
  EXPECT_FALSE(proves("Maximize\n 1e-12 x\nSubject To\n x >= -1", Status::kOptimal, {0}, {0}));
}

TEST(Verify, UnitsDoNotHideAViolation) {
  EXPECT_FALSE(proves("Minimize\n x\nSubject To\n 1e-8 x >= 1e-8", Status::kOptimal, {0}, {0}));
  EXPECT_FALSE(proves("Minimize\n 0 x + 0 y\nSubject To\n 1e9 x + y = -100", Status::kOptimal,
                      {-1e-7, 0}, {0}));
  EXPECT_FALSE(proves("Minimize\n - x - y\nSubject To\n x - y >= 1\n x - y <= 0",
                      Status::kUnbounded, {1e7, 1e7}, {1, 1}));
}

TEST(Verify, PiecewiseCostsTakeAnySubgradientAtAKink) {
  Model model = model_from_lp("Minimize\n 0.5 x\nSubject To\n x <= 10");
  model.row_pieces.set(Row(0), {Numbers{3.0}, Numbers{-1.0, 2.0}, 7.0});
  EXPECT_EQ(check_claim(model, Status::kOptimal, {3}, {0.5}).objective, 8.5);
  EXPECT_TRUE(check_claim(model, Status::kOptimal, {3}, {0.5}).proven);
  EXPECT_FALSE(check_claim(model, Status::kOptimal, {2.9}, {0.5}).proven);
  EXPECT_TRUE(check_claim(model, Status::kWithinGap, {5}, {0.5}, 5.0).proven);
  EXPECT_FALSE(check_claim(model, Status::kWithinGap, {5}, {0.5}, 4.9).proven);
}

TEST(Verify, FarkasVectorsHoldAtAnyScaleAndOnlyWithAMargin) {
  const std::string rows = "Minimize\n x\nSubject To\n a: x + y >= 2\n c: x >= -5\n b: x + y <= ";
  for (const double scale : {1e-30, 1.0, 1e30}) {
    EXPECT_TRUE(proves(rows + "1", Status::kInfeasible, {}, {scale, 0, -scale}));
    EXPECT_TRUE(proves(rows + "1.9999999999", Status::kInfeasible, {}, {scale, 0, -scale}));
    EXPECT_TRUE(proves(rows + "1", Status::kInfeasible, {}, {scale, -1e-16 * scale, -scale}));
    EXPECT_FALSE(proves(rows + "2", Status::kInfeasible, {}, {scale, 0, -scale}));
    EXPECT_FALSE(proves(rows + "1", Status::kInfeasible, {}, {scale, 0, -0.999999999 * scale}));
    EXPECT_FALSE(proves(rows + "1", Status::kInfeasible, {}, {-scale, 0, scale}));
  }
  EXPECT_FALSE(proves(rows + "1", Status::kInfeasible, {}, {0, 0, 0}));
  EXPECT_FALSE(proves(rows + "1", Status::kInfeasible, {}, {1, NAN, -1}));
  EXPECT_FALSE(proves("Minimize\n x\nSubject To\n 1e-15 x + y >= 3\nBounds\n y <= 1",
                      Status::kInfeasible, {}, {1}));
  EXPECT_FALSE(proves("Minimize\n x\nSubject To\n x + y <= 0.3\nBounds\n x = 0.1\n y = 0.2",
                      Status::kInfeasible, {}, {-1}));
  EXPECT_TRUE(proves("Minimize\n x\nSubject To\n x >= 0\nBounds\n 2 <= x <= 1", Status::kInfeasible,
                     {}, {0}));
}

TEST(Verify, RaysHoldAtAnyScaleAndNeedAFeasiblePoint) {
  const std::string lp = "Maximize\n 2 x - y\nSubject To\n x - y <= 1";
  for (const double scale : {1e-30, 1.0, 1e30}) {
    EXPECT_TRUE(proves(lp, Status::kUnbounded, {0, 0}, {scale, scale}));
    EXPECT_FALSE(proves(lp, Status::kUnbounded, {2, 0}, {scale, scale}));
    EXPECT_FALSE(proves(lp, Status::kUnbounded, {0, 0}, {scale, 0.999999999 * scale}));
    EXPECT_FALSE(proves(lp, Status::kUnbounded, {0, 0}, {scale, 2 * scale}));
    EXPECT_FALSE(proves(lp, Status::kUnbounded, {0, 0}, {-scale, -3 * scale}));
  }
  EXPECT_FALSE(
      proves("Maximize\n x\nSubject To\n 1e-15 x + y <= 3", Status::kUnbounded, {0, 0}, {1, 0}));
  Model bent = model_from_lp(lp);
  bent.column_pieces.set(Column(1), {Numbers{1e6}, Numbers{0.0, -1.5}, 0.0});
  EXPECT_FALSE(check_claim(bent, Status::kUnbounded, {0, 0}, {1, 1}).proven);
}

TEST(Verify, RejectsSeededOptimaWithOneNumberChanged) {
  ModelSource source(1);
  int changes = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const Model model = source.draw(4, 7, trial % 2 == 0);
    const Solution solution = solve_quietly(model).solution;
    ASSERT_TRUE(verify(model, solution).proven) << trial;
    if (solution.status != Status::kOptimal) continue;
    for (const Variable variable : model.variables()) {
      // Only an empty row can leave its dual open.
      if (model.is_logical(variable) && solution.values[variable] == 0.0) continue;
      Solution changed = solution;
      (model.is_logical(variable) ? changed.prices : changed.values)[variable] += 0.01;
      EXPECT_FALSE(verify(model, changed).proven) << trial << " " << model.name_of(variable);
      ++changes;
    }
  }
  EXPECT_GT(changes, 500);
}

}  // namespace
}  // namespace rowfold
