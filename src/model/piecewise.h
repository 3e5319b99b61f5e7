// Continuous piecewise-linear functions of one variable, as parts of an objective.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/index.h"

namespace rowfold {

/// A view of a function on the whole real line. There is at least one breakpoint and they
/// increase strictly. `slopes[k]` holds just left of `breakpoints[k]`, and the last slope right of
/// the last breakpoint. Slopes do not decrease when minimising and do not increase when maximising.
struct PiecewiseFunction {
  std::span<const double> breakpoints;
  std::span<const double> slopes;
  double first_value = 0.0;  ///< The value at `breakpoints[0]`.

  double value_at(double point) const;
  /// The piece just left, or just right, of `point`: an index into `slopes`.
  std::int32_t piece_left_of(double point) const;
  std::int32_t piece_right_of(double point) const;
};

/// The functions of some of the rows, or of some of the columns.
template <typename I>
class PiecewiseCosts {
 public:
  bool empty() const { return headers_.empty(); }
  bool has(I index) const { return index.value() < slots_.size() && slots_[index] >= 0; }

  /// Needs `has(index)`. The view lasts until the next `set`.
  PiecewiseFunction operator[](I index) const {
    const Header& header = headers_[slots_[index]];
    const double* start = numbers_.data() + header.start;
    return {{start, header.count}, {start + header.count, header.count + 1}, header.first_value};
  }

  /// Copies `function`, which must not be a view of this object.
  void set(I index, const PiecewiseFunction& function) {
    if (index.value() >= slots_.size()) slots_.resize(index.value() + 1, -1);
    slots_[index] = static_cast<std::int32_t>(headers_.size());
    headers_.push_back({numbers_.size(), function.breakpoints.size(), function.first_value});
    numbers_.insert(numbers_.end(), function.breakpoints.begin(), function.breakpoints.end());
    numbers_.insert(numbers_.end(), function.slopes.begin(), function.slopes.end());
  }
  bool operator==(const PiecewiseCosts&) const = default;

 private:
  struct Header {
    std::size_t start;
    std::size_t count;
    double first_value;
    bool operator==(const Header&) const = default;
  };

  IndexedVector<I, std::int32_t> slots_;
  std::vector<Header> headers_;
  std::vector<double> numbers_;
};

}  // namespace rowfold
