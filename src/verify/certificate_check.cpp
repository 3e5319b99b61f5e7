#include "verify/certificate_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/compensated_sum.h"
#include "verify/point.h"
#include "verify/tolerances.h"

namespace rowfold {
namespace {

// The inequality that a certificate derives must hold by this share of its terms: a hundred times
// what rounding the data to doubles can cause.
constexpr double kLeastMargin = 2e-14;

/// A sum, with a bound on what errors in its terms can account for.
struct DoubtfulSum {
  CompensatedSum sum;
  double magnitude = 0.0;
  double noise = 0.0;

  void add(double coefficient, double number, double number_noise) {
    sum.add(coefficient * number);
    magnitude += std::abs(coefficient * number);
    noise += std::abs(coefficient) * number_noise;
  }
  /// False for a sum that overflowed.
  bool is_dust() const { return std::abs(sum.value()) <= tolerance::kDust * magnitude + noise; }
};

/// A certificate without its slight entries of a forbidden sign.
template <typename I>
struct CleanCertificate {
  IndexedVector<I, double> numbers;
  /// The part of each number that may be rounding error of the heaviest one.
  IndexedVector<I, double> noise;
  /// An entry whose sign is forbidden and that is not slight, or none.
  I offender;
};

/// `sizes` turns numbers into weights that can be compared.
template <typename I, typename IsForbidden>
CleanCertificate<I> clean_certificate(const IndexedVector<I, double>& numbers,
                                      const IndexedVector<I, double>& sizes,
                                      IsForbidden is_forbidden) {
  double heaviest = 0.0;
  for (const I index : numbers.indices()) {
    heaviest = std::max(heaviest, std::abs(numbers[index]) * sizes[index]);
  }
  CleanCertificate<I> clean{numbers, IndexedVector<I, double>(numbers.size()), I()};
  for (const I index : numbers.indices()) {
    const double size = std::abs(numbers[index]);
    if (size == 0.0) continue;
    if (is_forbidden(index, numbers[index])) {
      if (size * sizes[index] > tolerance::kResidual * heaviest) clean.offender = index;
      clean.numbers[index] = 0.0;
    } else {
      clean.noise[index] = std::min(size, tolerance::kNoise * heaviest / sizes[index]);
    }
  }
  return clean;
}

ColumnVector<double> column_sizes(const Model& model) {
  ColumnVector<double> sizes(model.column_count());
  for (const Column column : model.columns()) {
    for (const Entry<Row>& entry : model.matrix[column]) {
      sizes[column] = std::max(sizes[column], std::abs(entry.value));
    }
    if (sizes[column] == 0.0) sizes[column] = 1.0;
  }
  return sizes;
}

/// The bound that a variable meets when it moves at `rate`.
double bound_ahead(const Model& model, Variable variable, double rate) {
  return rate > 0.0 ? model.upper(variable) : model.lower(variable);
}

/// The slope of a variable's piecewise cost once it has passed all kinks.
double final_slope(const Model& model, Variable variable, double rate) {
  const std::optional<PiecewiseFunction> pieces = model.pieces(variable);
  if (!pieces) return 0.0;
  return rate > 0.0 ? pieces->slopes.back() : pieces->slopes.front();
}

}  // namespace

std::string farkas_failure(const Model& model, const RowVector<double>& farkas) {
  const auto row_bound = [&](Row row, double y) {
    return bound_ahead(model, model.variable(row), -y);
  };
  const CleanCertificate<Row> clean = clean_certificate(
      farkas, row_sizes(model), [&](Row row, double y) { return std::isinf(row_bound(row, y)); });
  if (clean.offender.valid()) {
    return fmt::format("the multiplier {} of row {} has the wrong sign", farkas[clean.offender],
                       model.name_of(clean.offender));
  }
  DoubtfulSum margin;  // The least y's, less the greatest y'Ax.
  for (const Row row : model.rows()) {
    const double y = clean.numbers[row];
    if (y != 0.0) margin.add(row_bound(row, y), y, clean.noise[row]);
  }
  for (const Column column : model.columns()) {
    DoubtfulSum combined;
    for (const Entry<Row>& entry : model.matrix[column]) {
      combined.add(entry.value, clean.numbers[entry.index], clean.noise[entry.index]);
    }
    const double coefficient = combined.sum.value();
    const double level =
        combined.is_dust()
            ? std::max(model.column_lower[column], std::min(0.0, model.column_upper[column]))
            : bound_ahead(model, model.variable(column), coefficient);
    if (std::isinf(level)) {
      return fmt::format("column {} has the coefficient {:.3g} in the combined row, and no bound",
                         model.name_of(column), coefficient);
    }
    margin.sum.add(-coefficient * level);
    margin.magnitude += combined.magnitude * std::abs(level);
    margin.noise += combined.noise * std::abs(level);
  }
  if (margin.sum.value() > kLeastMargin * margin.magnitude + margin.noise) return {};
  return fmt::format("the combined row can be satisfied: its margin is {:.3g}, in terms of {:.3g}",
                     margin.sum.value(), margin.magnitude);
}

std::string ray_failure(const Model& model, const ColumnVector<double>& ray) {
  const CleanCertificate<Column> clean =
      clean_certificate(ray, column_sizes(model), [&](Column column, double rate) {
        return std::isfinite(bound_ahead(model, model.variable(column), rate));
      });
  if (clean.offender.valid()) {
    return fmt::format("the ray moves column {} toward a bound", model.name_of(clean.offender));
  }
  DoubtfulSum slope;
  RowVector<DoubtfulSum> rates(model.row_count());
  for (const Column column : model.columns()) {
    const double rate = clean.numbers[column];
    if (rate == 0.0) continue;
    slope.add(model.cost[column], rate, clean.noise[column]);
    slope.add(final_slope(model, model.variable(column), rate), rate, clean.noise[column]);
    for (const Entry<Row>& entry : model.matrix[column]) {
      rates[entry.index].add(entry.value, rate, clean.noise[column]);
    }
  }
  for (const Row row : model.rows()) {
    if (rates[row].is_dust()) continue;
    const double rate = rates[row].sum.value();
    if (!std::isfinite(rate) || std::isfinite(bound_ahead(model, model.variable(row), rate))) {
      return fmt::format("the ray moves row {} toward a bound, at the rate {:.3g}",
                         model.name_of(row), rate);
    }
    slope.add(final_slope(model, model.variable(row), rate), rate, rates[row].noise);
  }
  if (model.sense_sign() * slope.sum.value() < 0.0 && !slope.is_dust()) return {};
  return fmt::format("the ray does not improve the objective: its slope is {:.3g}",
                     slope.sum.value());
}

}  // namespace rowfold
