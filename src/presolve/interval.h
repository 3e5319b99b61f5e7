// Bounds, and the tolerances with which presolve compares them.
#pragma once

#include <algorithm>
#include <cmath>

#include "model/model.h"

namespace rowfold::presolve {

/// A few thousand roundings: numbers this close, relative to their terms, count as equal.
inline constexpr double kRounding = 1e-12;
/// No reduction may cause a violation above this, a hundredth of what the simplex tolerates.
inline constexpr double kViolation = 1e-9;

/// What rounding can explain in a sum whose terms add up to `magnitude` in absolute value.
inline double rounding_of(double magnitude) { return std::min(kRounding * magnitude, kViolation); }

/// A shortfall above this proves that there is no optimum.
inline double violation_of(double magnitude) { return kViolation * (1.0 + magnitude); }

/// a + b, or zero where only rounding is left.
inline double cancel(double a, double b) {
  const double sum = a + b;
  return std::abs(sum) <= rounding_of(std::abs(a)) ? 0.0 : sum;
}

struct Interval {
  double lower = -kInfinity;
  double upper = kInfinity;

  bool has_lower() const { return lower > -kInfinity; }
  bool has_upper() const { return upper < kInfinity; }
  bool is_free() const { return !has_lower() && !has_upper(); }
  bool is_point() const { return lower == upper; }
  /// `factor` and `divisor` are not zero.
  Interval times(double factor) const {
    return factor > 0.0 ? Interval{lower * factor, upper * factor}
                        : Interval{upper * factor, lower * factor};
  }
  Interval over(double divisor) const {
    return divisor > 0.0 ? Interval{lower / divisor, upper / divisor}
                         : Interval{upper / divisor, lower / divisor};
  }
  Interval plus(double shift) const { return {cancel(lower, shift), cancel(upper, shift)}; }
};

}  // namespace rowfold::presolve
