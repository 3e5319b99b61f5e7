// Every instruction set of this processor must give the bits of the plain loop.
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

#include "sparse/dense_loops.h"
#include "sparse/sketch.h"

namespace rowfold {
namespace {

std::vector<InstructionSet> usable_sets() {
  std::vector<InstructionSet> sets;
  for (int set = 0; set <= static_cast<int>(best_instruction_set()); ++set)
    sets.push_back(static_cast<InstructionSet>(set));
  return sets;
}

std::vector<double> values_with_noise(std::size_t size, std::mt19937& random) {
  std::vector<double> values(size);
  for (double& value : values) {
    value = std::array{0.0, 1e-15, 1.0, 1.0}[random() % 4] *
            (static_cast<double>(random() % 2001) - 1000.0) / 700.0;
  }
  return values;
}

TEST(DenseLoops, ListTheNonzerosInOrder) {
  std::mt19937 random(1);
  for (std::size_t size = 0; size < 100; ++size) {
    const std::vector<double> values = values_with_noise(size, random);
    std::vector<double> cleaned(size, 0.0);
    std::vector<std::int32_t> expected;
    for (std::size_t k = 0; k < size; ++k) {
      if (std::abs(values[k]) <= 1e-14) continue;
      cleaned[k] = values[k];
      expected.push_back(static_cast<std::int32_t>(k));
    }
    for (const InstructionSet set : usable_sets()) {
      std::vector<double> copy = values;
      std::vector<std::int32_t> indices(size + kListPadding);
      indices.resize(list_nonzeros(copy, 1e-14, indices.data(), set));
      EXPECT_EQ(indices, expected);
      EXPECT_EQ(copy, cleaned);
    }
  }
}

TEST(DenseLoops, SubtractAMultiple) {
  std::mt19937 random(2);
  for (std::size_t size = 0; size < 100; ++size) {
    const std::vector<double> source = values_with_noise(size, random);
    const std::vector<double> target = values_with_noise(size, random);
    std::vector<double> expected = target;
    for (std::size_t k = 0; k < size; ++k) expected[k] -= 0.3 * source[k];
    for (const InstructionSet set : usable_sets()) {
      std::vector<double> copy = target;
      subtract_multiple(copy, source.data(), 0.3, set);
      EXPECT_EQ(copy, expected);
    }
  }
}

TEST(DenseLoops, MultiplyAndRotateAlikeWithEverySet) {
  std::mt19937 random(4);
  for (std::size_t size = 0; size < 40; ++size) {
    const std::vector<double> first = values_with_noise(size, random);
    const std::vector<double> second = values_with_noise(size, random);
    const double product = dense_dot(first, second.data(), InstructionSet::kBaseline);
    EXPECT_NEAR(product, std::inner_product(first.begin(), first.end(), second.begin(), 0.0), 1e-9);
    for (const InstructionSet set : usable_sets()) {
      EXPECT_EQ(dense_dot(first, second.data(), set), product);
      std::vector<double> upper = first;
      std::vector<double> lower = second;
      rotate(upper, lower.data(), 0.6, 0.8, set);
      for (std::size_t k = 0; k < size; ++k) {
        EXPECT_EQ(upper[k], 0.6 * first[k] + 0.8 * second[k]);
        EXPECT_EQ(lower[k], 0.6 * second[k] - 0.8 * first[k]);
      }
    }
  }
}

TEST(DenseLoops, MarkTheShortRatios) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 200; ++trial) {
    const std::vector<double> entries = values_with_noise(RatioBlock::kLength, random);
    const std::vector<double> costs = values_with_noise(RatioBlock::kLength, random);
    const double sign = trial % 2 == 0 ? 1.0 : -1.0;
    std::array<std::int8_t, RatioBlock::kLength> moves{};
    std::uint64_t expected = 0;
    for (std::size_t k = 0; k < moves.size(); ++k) {
      const int move = static_cast<int>(random() % 4) - 1;
      moves[k] = static_cast<std::int8_t>(move);
      const double pivot = move * sign * entries[k];
      const bool is_short =
          move == 2 ? entries[k] != 0.0 : pivot >= 1e-7 && move * costs[k] <= 0.5 * pivot;
      expected |= static_cast<std::uint64_t>(is_short) << k;
    }
    const RatioBlock block{entries.data(), costs.data(), moves.data(), sign};
    for (const InstructionSet set : usable_sets())
      EXPECT_EQ(mark_short_ratios(block, 1e-7, 0.5, set), expected);
  }
}

TEST(Sketch, EstimatesALengthWithoutBias) {
  std::mt19937 random(4);
  const std::vector<double> vector = values_with_noise(300, random);
  double exact = 0.0;
  for (const double value : vector) exact += value * value;
  constexpr int kDraws = 400;
  double sum = 0.0;
  for (int trial = 0; trial < kDraws; ++trial) {
    const std::uint64_t draw = Random(trial).bits();
    const auto estimate_with = [&](InstructionSet set) {
      double estimate = 0.0;
      run_vectorized(set, [&] {
        Sketch sketch;
        for (int k = 0; k < 300; ++k)
          sketch.add_multiple(Sketch::of_unit_vector(draw, k), vector[k]);
        estimate = sketch.squared_length();
      });
      return estimate;
    };
    EXPECT_EQ(estimate_with(InstructionSet::kBaseline), estimate_with(best_instruction_set()));
    sum += estimate_with(best_instruction_set());
  }
  EXPECT_NEAR(sum / kDraws, exact, 0.06 * exact);
}

TEST(Sketch, HasTheEntriesThatItIsDrawnFrom) {
  for (int index = 0; index < 50; ++index) {
    Sketch sketch;
    for (int place = 0; place < Sketch::kSize; ++place)
      sketch.set(place, Sketch::entry_of_unit_vector(7, index, place));
    EXPECT_EQ(sketch.squared_length(), 1.0);
    sketch.add_multiple(Sketch::of_unit_vector(7, index), -1.0);
    EXPECT_EQ(sketch.squared_length(), 0.0);
  }
}

}  // namespace
}  // namespace rowfold
