#include "model/units.h"

#include <cmath>
#include <utility>

namespace rowfold {
namespace {

// Huge numbers lie this many powers of two above the next smaller.
constexpr int kHugeGap = 13;
// A smaller number may be the rounding dust of the program that wrote the model.
constexpr double kLeastMeant = 0x1p-40;

double power_of_exponent(int exponent) { return std::ldexp(1.0, exponent - 1023); }

}  // namespace

double Sizes::unit() const { return std::min(1.0, kOrdinarySize * typical); }

Sizes SizeCensus::sizes() const {
  Sizes sizes;
  int last = 0;
  std::int64_t ordinary_count = 0;
  for (int exponent = 1; exponent < kExponents - 1; ++exponent) {
    if (counts_[exponent] == 0) continue;
    const double size = power_of_exponent(exponent);
    if (!sizes.has_huge() && exponent - last >= kHugeGap && size >= kLeastHuge && size > forced_ &&
        power_of_exponent(last) >= kLeastMeant) {
      sizes.huge = size;
    }
    if (!sizes.has_huge()) ordinary_count += counts_[exponent];
    if (std::exchange(sizes.is_empty, false)) sizes.least = size;
    sizes.largest = size;
    last = exponent;
  }
  std::int64_t below = 0;
  for (int exponent = 1; 2 * below < ordinary_count; ++exponent) {
    below += counts_[exponent];
    if (2 * below >= ordinary_count) sizes.typical = power_of_exponent(exponent);
  }
  return sizes;
}

Units::Units(const Model& model) : rows(row_sizes(model)) {
  SizeCensus value_census;
  SizeCensus cost_census;
  for (const Column column : model.columns()) {
    const double lower = model.column_lower[column];
    const double upper = model.column_upper[column];
    if (lower != 0.0 || upper != kInfinity) value_census.add_bounds(lower, upper);
    cost_census.add(model.cost[column]);
  }
  for (const Row row : model.rows()) {
    value_census.add_bounds(model.row_lower[row] / rows[row], model.row_upper[row] / rows[row]);
  }
  if (model.has_pieces()) {
    for (const Variable variable : model.variables()) {
      const std::optional<PiecewiseFunction> pieces = model.pieces(variable);
      if (!pieces) continue;
      const double size = size_of(model, variable);
      for (const double point : pieces->breakpoints) value_census.add(point / size);
      for (const double slope : pieces->slopes) cost_census.add(slope * size);
    }
  }
  values = value_census.sizes();
  costs = cost_census.sizes();
}

RowVector<double> row_sizes(const Model& model) {
  RowVector<double> sizes(model.row_count());
  for (const Entry<Row>& entry : model.matrix.entries()) {
    // Columns in turn often share a row, and a store each time would make them wait for another.
    if (std::abs(entry.value) > sizes[entry.index]) [[unlikely]]
      sizes[entry.index] = std::abs(entry.value);
  }
  std::replace(sizes.begin(), sizes.end(), 0.0, 1.0);
  return sizes;
}

ColumnVector<double> column_sizes(const Model& model) {
  ColumnVector<double> sizes(model.column_count());
  for (const Column column : model.columns()) {
    for (const Entry<Row>& entry : model.matrix[column]) {
      sizes[column] = std::max(sizes[column], std::abs(entry.value));
    }
  }
  std::replace(sizes.begin(), sizes.end(), 0.0, 1.0);
  return sizes;
}

}  // namespace rowfold
