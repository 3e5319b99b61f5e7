// The sizes that a model's own numbers have. Tolerances and scaling follow them, so that a model
// is solved and judged alike in any units.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "model/model.h"

namespace rowfold {

/// The sizes of a set of numbers, each to within a factor of two. They are 1 for an empty set.
struct Sizes {
  /// The median of those that are not huge.
  double typical = 1.0;
  double least = 1.0;
  double largest = 1.0;
  /// Numbers from here on lie far above the rest, like a bound that stands for none, or a penalty.
  double huge = kInfinity;
  bool is_empty = true;

  bool has_huge() const { return huge < kInfinity; }
  /// What an absolute tolerance is multiplied by: 1, unless the numbers are small.
  double unit() const;
};

/// Counts numbers by their binary exponents. Zeros and infinities do not count.
class SizeCensus {
 public:
  void add(double number) { ++counts_[exponent_of(number)]; }
  /// A bound that excludes zero forces values of its size, and so is never huge.
  void add_bounds(double lower, double upper) {
    add(lower);
    if (upper != lower) add(upper);
    forced_ = std::max(forced_, std::max(lower, -upper));
  }
  Sizes sizes() const;
  double forced() const { return forced_; }

 private:
  static constexpr int kExponents = 2048;
  static int exponent_of(double number) {
    return static_cast<int>(std::bit_cast<std::uint64_t>(number) >> 52) & (kExponents - 1);
  }

  std::array<std::int32_t, kExponents> counts_{};
  double forced_ = 0.0;
};

struct Units {
  explicit Units(const Model& model);

  /// How much of a variable one unit of a column makes: 1 for a column, and a row's size.
  double size_of(const Model& model, Variable variable) const {
    return model.is_logical(variable) ? rows[model.row_of(variable)] : 1.0;
  }

  RowVector<double> rows;  ///< As `row_sizes`.
  Sizes values;            ///< Of bounds, sides and breakpoints, each over its `size_of`.
  Sizes costs;             ///< Of costs and slopes, each times its `size_of`.
};

/// The largest absolute entry of each row, or of each column; 1 for an empty one.
RowVector<double> row_sizes(const Model& model);
ColumnVector<double> column_sizes(const Model& model);

/// No smaller number counts as huge: its rounding is below the default tolerances.
inline constexpr double kLeastHuge = 0x1p26;
/// Sizes within this factor of 1 are taken at face value.
inline constexpr double kOrdinarySize = 1e2;

}  // namespace rowfold
