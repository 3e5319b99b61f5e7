#include "presolve/propagation.h"

#include <gtest/gtest.h>

#include "support/random_lp.h"
#include "support/rational_simplex.h"
#include "verify/verify.h"

namespace rowfold {
namespace {

TEST(Propagation, EveryCertificateHolds) {
  int chains = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    oracle::Dice dice(seed);
    const Model model = oracle::LpGenerator(dice).generate().model;
    const std::optional<RowVector<double>> farkas = farkas_by_propagation(model);
    if (!farkas) continue;
    Solution solution = oracle::RationalSimplex(model).solve().solution;
    ASSERT_EQ(solution.status, Status::kInfeasible) << seed;
    solution.farkas = *farkas;
    EXPECT_EQ(verify(model, solution).failure, "") << seed;
    chains += std::count(farkas->begin(), farkas->end(), 0.0) + 2 < model.row_count() ? 1 : 0;
  }
  EXPECT_GE(chains, 10);
}

}  // namespace
}  // namespace rowfold
