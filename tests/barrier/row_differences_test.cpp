// Rows that repeat most of another row, which the barrier subtracts from each other.
#include <gtest/gtest.h>

#include "lp/translation.h"
#include "methods/barrier/standard_form.h"
#include "support/basic_optimum.h"
#include "support/logged_solve.h"
#include "support/random_lp.h"

namespace rowfold {
namespace {

/// Each row is a multiple of a moving sum over `window` columns, and holds where all are 1.
Model moving_sums(std::int32_t count, std::int32_t window, oracle::Dice& dice) {
  Model model;
  std::vector<double> weights(count);
  for (double& weight : weights) weight = dice.between(1, 9);
  std::vector<std::vector<Entry<Row>>> columns(count);
  for (std::int32_t last = 0; last < count; ++last) {
    const double multiple = dice.between(-3, 2) + 0.5;
    double activity = 0.0;
    for (std::int32_t k = std::max(0, last - window + 1); k <= last; ++k) {
      columns[k].push_back({Row(last), multiple * weights[k]});
      activity += multiple * weights[k];
    }
    model.add_row(dice.percent(30) ? -kInfinity : activity - dice.between(0, 2),
                  activity + dice.between(0, 2));
  }
  for (const std::vector<Entry<Row>>& entries : columns) {
    model.add_column(dice.between(-9, 9), 0.0, dice.between(1, 4), entries);
  }
  return model;
}

TEST(RowDifferences, LeaveAFewEntriesOfEachCumulativeSum) {
  oracle::Dice dice(1);
  const Model model = moving_sums(300, 300, dice);
  Translation translation(model, {}, true);
  EXPECT_GT(model.matrix.nonzero_count(), 150 * 300);
  EXPECT_LT(StandardForm(translation.lp()).matrix.nonzero_count(), 5 * 300);
}

// Without crossover, the duals that prove the answer are those of the differences, mapped back.
TEST(RowDifferences, KeepTheOptimumAndItsDuals) {
  const oracle::Seeds seeds(100);
  double count = 0.0;
  double interior_count = 0.0;
  for (std::uint64_t seed = seeds.first; seed < seeds.end; ++seed) {
    SCOPED_TRACE(seed);
    oracle::Dice dice(seed);
    const Model model = moving_sums(20, dice.between(10, 20), dice);
    const double expected = oracle::RationalSimplex(model).solve().objective;
    SolveOptions options;
    options.barrier = BarrierUse::kOn;
    options.presolve = false;
    const LoggedSolve vertex(model, options);
    EXPECT_PRED3(oracle::is_close, vertex.objective(), expected, 1e-9);
    EXPECT_EQ(oracle::fault_of_optimum(model, vertex.result.solution, 1e-7), "");
    options.crossover = false;
    const LoggedSolve interior(model, options);
    ASSERT_TRUE(interior.result.verification.proven);
    EXPECT_PRED3(oracle::is_close, interior.objective(), expected, 1e-7);
    ++count;
    interior_count += interior.result.solution.has_basis ? 0.0 : 1.0;
  }
  EXPECT_GE(interior_count, 0.97 * count);
}

}  // namespace
}  // namespace rowfold
