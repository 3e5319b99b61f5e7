// One variable's part of the Lagrangian of a minimisation: price * t + pieces(t) over its bounds.
//
// For any duals, the least values of these terms add up to a bound on the optimum (Neumaier and
// Shcherbina 2004). So their excesses at a point add up to the objective less that bound.
#pragma once

#include "verify/point.h"

namespace rowfold {

class LagrangianTerm {
 public:
  LagrangianTerm(const Point& point, Variable variable);

  /// The way from the level to the term's least value.
  struct Descent {
    /// The term's excess over that value. A level outside its bounds can make it negative.
    double excess = 0.0;
    /// The steepest fall, beyond rounding, that goes on for more than `near`.
    double rate = 0.0;
    /// Where the term falls without end: its slope there. The excess stops at the last kink.
    double open_slope = 0.0;
    /// The size of the value at which the way ends.
    double end = 0.0;
  };

  /// A slope up to `rounding` that leads very far, or to no bound, counts as zero: the variable's
  /// cost changes by that much, as rounding the data may have changed it.
  Descent descend(double price, double rounding, double near) const;
  /// The nearest price at which the term has a least value.
  double bounded_price(double price) const;
  /// The slope of the piecewise cost at the level.
  double own_slope() const { return slope(piece_toward(start_, 1)); }

 private:
  std::int32_t piece_toward(double from, int step) const;
  double slope(std::int32_t piece) const { return pieces_ ? sign_ * pieces_->slopes[piece] : 0.0; }
  double piece_end(std::int32_t piece, int step) const;
  void walk(int step, double price, double rounding, double near, Descent& descent) const;

  double lower_;
  double upper_;
  double sign_;
  double far_;
  std::optional<PiecewiseFunction> pieces_;
  double start_;          // The level, on its kink and within its bounds.
  double offset_;         // The level less that.
  double outside_ = 0.0;  // The part of the offset over which the piecewise cost counts.
};

}  // namespace rowfold
