#include "model/piecewise.h"

#include <algorithm>

namespace rowfold {

double PiecewiseFunction::value_at(double point) const {
  double value = first_value;
  std::size_t passed = 0;
  for (; passed + 1 < breakpoints.size() && breakpoints[passed + 1] <= point; ++passed) {
    value += slopes[passed + 1] * (breakpoints[passed + 1] - breakpoints[passed]);
  }
  const double offset = point - breakpoints[passed];
  return value + offset * slopes[offset < 0.0 ? 0 : passed + 1];
}

std::int32_t PiecewiseFunction::piece_left_of(double point) const {
  return static_cast<std::int32_t>(std::lower_bound(breakpoints.begin(), breakpoints.end(), point) -
                                   breakpoints.begin());
}

std::int32_t PiecewiseFunction::piece_right_of(double point) const {
  return static_cast<std::int32_t>(std::upper_bound(breakpoints.begin(), breakpoints.end(), point) -
                                   breakpoints.begin());
}

}  // namespace rowfold
