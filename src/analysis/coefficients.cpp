#include "analysis/coefficients.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace rowfold {
namespace {

// Numbers this far apart leave a sum of them fewer than six of its sixteen digits.
constexpr double kExtremeRatio = 1e10;
// An entry this far below the largest of its column is what a cancelled subtraction leaves.
constexpr double kDustRatio = 1e-13;
// Beyond this a double cannot hold a unit, so the number most likely stands for infinity.
constexpr double kHugeBound = 1e16;

void widen(MagnitudeRange& range, double number) {
  const double size = std::abs(number);
  if (size == 0.0 || size == kInfinity) return;
  range.smallest = std::min(range.smallest, size);
  range.largest = std::max(range.largest, size);
}

bool is_extreme(const MagnitudeRange& range) {
  return range.largest >= kExtremeRatio * range.smallest;
}

bool has_dust(const MagnitudeRange& range) {
  return range.smallest < kDustRatio * std::min(1.0, range.largest);
}

MagnitudeRange column_range(const Model& model, Column column) {
  MagnitudeRange range;
  for (const Entry<Row>& entry : model.matrix[column]) {
    range.smallest = std::min(range.smallest, std::abs(entry.value));
    range.largest = std::max(range.largest, std::abs(entry.value));
  }
  return range;
}

/// Names the entry of `column` that has the absolute value `size`.
std::string describe_entry(const Model& model, Column column, double size) {
  const auto entries = model.matrix[column];
  const Entry<Row> entry = *std::find_if(entries.begin(), entries.end(), [&](const Entry<Row>& e) {
    return std::abs(e.value) == size;
  });
  return fmt::format("{:g} in row {}, column {}", double{entry.value}, model.name_of(entry.index),
                     model.name_of(column));
}

/// A range, and the columns that attain its ends.
struct LocatedRange {
  MagnitudeRange range;
  Column smallest_at;
  Column largest_at;

  void include(Column column, const MagnitudeRange& part) {
    if (part.smallest < range.smallest) {
      range.smallest = part.smallest;
      smallest_at = column;
    }
    if (part.largest > range.largest) {
      range.largest = part.largest;
      largest_at = column;
    }
  }
};

void warn_about_bounds(const Model& model, Context& context) {
  for (const Variable variable : model.variables()) {
    const double lower = model.lower(variable);
    const double upper = model.upper(variable);
    if (lower == 0.0 && upper == kInfinity) continue;
    const char* kind = model.is_logical(variable) ? "row" : "column";
    if (lower > upper) {
      context.warn("crossed bounds",
                   fmt::format("{} {} has crossed bounds: its lower bound {} is above its upper "
                               "bound {}",
                               kind, model.name_of(variable), lower, upper));
    }
    for (const double bound : {lower, upper}) {
      if (std::abs(bound) < kHugeBound || std::isinf(bound)) continue;
      context.warn("huge bounds", fmt::format("{} {} has the huge bound {:g}, which is taken as "
                                              "finite; leave it out if it means no bound",
                                              kind, model.name_of(variable), bound));
      break;
    }
  }
}

void warn_about_matrix(const Model& model, Context& context) {
  // One flat pass shows that most matrices have nothing to warn of.
  MagnitudeRange whole;
  for (const Entry<Row>& entry : model.matrix.entries()) widen(whole, entry.value);
  if (!is_extreme(whole) && !has_dust(whole)) return;

  LocatedRange all;
  for (const Column column : model.columns()) {
    const MagnitudeRange range = column_range(model, column);
    all.include(column, range);
    if (has_dust(range)) {
      context.warn("tiny entries",
                   fmt::format("the entry {} looks like a rounding error; it is kept as written",
                               describe_entry(model, column, range.smallest)));
    }
  }
  if (!is_extreme(all.range)) return;
  context.warn("extreme ranges",
               fmt::format("the matrix has an extreme range, from {} to {}; consider other units",
                           describe_entry(model, all.smallest_at, all.range.smallest),
                           describe_entry(model, all.largest_at, all.range.largest)));
}

void warn_about_costs(const Model& model, Context& context) {
  LocatedRange all;
  for (const Column column : model.columns()) {
    const double size = std::abs(model.cost[column]);
    if (size != 0.0) all.include(column, {size, size});
  }
  if (!is_extreme(all.range)) return;
  context.warn("extreme ranges",
               fmt::format("the costs have an extreme range, from {:g} in column {} to {:g} in "
                           "column {}; consider other units",
                           model.cost[all.smallest_at], model.name_of(all.smallest_at),
                           model.cost[all.largest_at], model.name_of(all.largest_at)));
}

}  // namespace

CoefficientRanges coefficient_ranges(const Model& model) {
  CoefficientRanges ranges;
  for (const Column column : model.columns()) {
    for (const Entry<Row>& entry : model.matrix[column]) widen(ranges.matrix, entry.value);
    widen(ranges.costs, model.cost[column]);
  }
  for (const Variable variable : model.variables()) {
    MagnitudeRange& range = model.is_logical(variable) ? ranges.right_hand_sides : ranges.bounds;
    widen(range, model.lower(variable));
    widen(range, model.upper(variable));
    if (const std::optional<PiecewiseFunction> pieces = model.pieces(variable)) {
      for (const double slope : pieces->slopes) widen(ranges.costs, slope);
    }
  }
  return ranges;
}

void warn_about_coefficients(const Model& model, Context& context) {
  warn_about_bounds(model, context);
  warn_about_matrix(model, context);
  warn_about_costs(model, context);
}

}  // namespace rowfold
