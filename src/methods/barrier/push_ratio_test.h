// How far a push of crossover can go. Values and prices are confined alike, so one test serves
// both.
#pragma once

#include <algorithm>
#include <cmath>

#include "model/index.h"

namespace rowfold {

/// A push may take others this far beyond their ends, for the sake of a larger pivot.
inline constexpr double kPushTolerance = 1e-9;
/// A smaller entry of the tableau blocks no push.
inline constexpr double kLeastPushPivot = 1e-6;

/// A number that must stay between two ends.
struct Confined {
  double value = 0.0;
  double lower = 0.0;
  double upper = 0.0;

  double room(double rate) const { return rate > 0.0 ? upper - value : value - lower; }
  double end(double rate) const { return rate > 0.0 ? upper : lower; }
  double nearest_end() const { return value - lower <= upper - value ? lower : upper; }
  void move(double change) { value = std::min(std::max(value + change, lower), upper); }
};

struct Blocker {
  Variable variable;  ///< None if the push reaches its goal.
  double step = 0.0;
  double rate = 0.0;
};

/// The two passes of Harris (1973). `for_each` gives its argument each variable and its rate.
template <typename ForEach>
Blocker find_blocker(const VariableVector<Confined>& numbers, double goal, ForEach for_each) {
  double longest = goal;
  for_each([&](Variable variable, double rate) {
    const double room = numbers[variable].room(rate) + kPushTolerance;
    if (room < longest * std::abs(rate) && std::abs(rate) > kLeastPushPivot) {
      longest = room / std::abs(rate);
    }
  });
  Blocker block{Variable(), goal};
  if (longest == goal) return block;
  for_each([&](Variable variable, double rate) {
    if (std::abs(rate) <= std::abs(block.rate)) return;
    const double room = numbers[variable].room(rate);
    if (room <= longest * std::abs(rate)) block = {variable, room / std::abs(rate), rate};
  });
  return block;
}

}  // namespace rowfold
