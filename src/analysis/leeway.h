// How far the values and prices of an optimal solution can move before its basis must change.
#pragma once

#include <algorithm>

#include "analysis/ranging.h"

namespace rowfold {

/// An entry of the equilibrated tableau below this is rounding error. At a degenerate vertex it
/// would shrink a range to nothing.
inline constexpr double kLeastTableauEntry = 1e-10;

/// How far a number may fall (`down` <= 0) and rise (`up` >= 0).
struct Leeway {
  double down = -kInfinity;
  double up = kInfinity;

  /// Keeps only the changes t for which rate * t is within `other`.
  void restrict_to(const Leeway& other, double rate) {
    down = std::max(down, (rate > 0.0 ? other.down : other.up) / rate);
    up = std::min(up, (rate > 0.0 ? other.up : other.down) / rate);
  }
  /// The same for a number of which this one is `rate` times.
  Leeway over(double rate) const {
    Leeway leeway;
    leeway.restrict_to(*this, rate);
    return leeway;
  }
  StableRange around(double value) const { return {value, value + down, value + up}; }
};

/// A basic variable must stay within its bounds and its piece, whose slope is minus its price.
Leeway value_leeway(const Model& model, const Solution& solution, Variable variable);
/// A nonbasic variable's price must not invite it to move where its bounds allow.
Leeway price_leeway(const Model& model, const Solution& solution, Variable variable);
/// An inequality's binding bound must pass neither the row's other bound nor, outward, the kink at
/// which the row's own cost would make the logical stay behind.
Leeway bound_leeway(const Model& model, const Solution& solution, Row row, bool upper);

}  // namespace rowfold
