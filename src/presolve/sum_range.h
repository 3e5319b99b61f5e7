// The range of a sum of bounded terms: a row's activity, or y'a for a column a.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include "presolve/interval.h"

namespace rowfold::presolve {

/// One end of the range. Infinite terms are counted, so that one term can be taken out again.
struct SumEnd {
  double finite_part = 0.0;
  double magnitude = 0.0;
  std::int32_t infinite_terms = 0;

  // Without a branch, which could not be predicted.
  void add(double term) {
    const bool infinite = std::isinf(term);
    const std::uint64_t mask = std::uint64_t{infinite} - 1;
    const auto finite = std::bit_cast<double>(std::bit_cast<std::uint64_t>(term) & mask);
    infinite_terms += infinite;
    finite_part += finite;
    magnitude += std::abs(finite);
  }
  /// `outward` is -1 for the lower end and +1 for the upper one.
  double value(double outward) const {
    return infinite_terms > 0 ? outward * kInfinity : finite_part;
  }
  double without(double term, double outward) const {
    if (std::isinf(term)) return infinite_terms > 1 ? term : finite_part;
    if (infinite_terms > 0) return outward * kInfinity;
    // A huge term has swallowed the digits of the others, so err on the safe side.
    constexpr double kHugeTerm = 1e6;
    const double margin = std::abs(term) > kHugeTerm ? kRounding * std::abs(term) : 0.0;
    return cancel(finite_part, -term) + outward * margin;
  }
};

struct SumRange {
  SumEnd least;
  SumEnd most;

  void add(Interval term) {
    least.add(term.lower);
    most.add(term.upper);
  }
  Interval whole() const { return {least.value(-1.0), most.value(1.0)}; }
  /// `target` without the sides that the sum cannot pass anyway.
  Interval sides_not_implied(Interval target) const {
    if (whole().lower >= target.lower - rounding_of(least.magnitude)) target.lower = -kInfinity;
    if (whole().upper <= target.upper + rounding_of(most.magnitude)) target.upper = kInfinity;
    return target;
  }
  /// The values that one of the terms can take if the sum is to lie in `target`.
  Interval room_for(Interval term, Interval target) const {
    return {cancel(target.lower, -most.without(term.upper, 1.0)),
            cancel(target.upper, -least.without(term.lower, -1.0))};
  }
};

}  // namespace rowfold::presolve
