// The problems that the library's tests share.
#pragma once

#include <gtest/gtest.h>
#include <rowfold/rowfold.h>

#include <cmath>
#include <random>

namespace library_tests {

using rowfold::Problem;
using rowfold::Result;
using rowfold::Settings;
using Status = Result::Status;

inline constexpr double kNoBound = Problem::kInfinity;

inline Problem workshop() {
  Problem problem;
  problem.set_sense(Problem::Sense::kMaximize);
  problem.add_column(30.0, 0.0, kNoBound, {}, "chairs");
  problem.add_row(-kNoBound, 120.0, {{0, 1.0}}, "wood");
  problem.add_row(-kNoBound, 160.0, {{0, 2.0}}, "hours");
  problem.add_column(80.0, 0.0, kNoBound, {{1, 4.0}, {0, 4.0}}, "tables");
  return problem;
}

/// Rows 0 to size - 1 are supplies, the next as many are demands, and the last is a side row.
inline Problem transport(unsigned seed, int size) {
  std::mt19937 random(seed);
  const auto draw = [&](int count) { return 1.0 + static_cast<double>(random() % count); };
  Problem problem;
  for (int k = 0; k < size; ++k) problem.add_row(-kNoBound, 60.0 + draw(40));
  for (int k = 0; k < size; ++k) problem.add_row(50.0 + draw(20), kNoBound);
  const int side = problem.add_row(-kNoBound, 250.0 * size);
  for (int from = 0; from < size; ++from) {
    for (int to = size; to < 2 * size; ++to) {
      const double cost = draw(1000);
      problem.add_column(cost, 0.0, 30.0, {{from, 1.0}, {to, 1.0}, {side, draw(9)}});
    }
  }
  return problem;
}

inline double optimum(Problem& problem, const Settings& settings = {}) {
  const Result result = problem.solve(settings);
  EXPECT_EQ(rowfold::to_string(result.status), "optimal");
  return result.objective.value_or(NAN);
}

inline Settings cold() {
  Settings settings;
  settings.warm_start = false;
  return settings;
}

}  // namespace library_tests
