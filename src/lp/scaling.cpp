#include "lp/scaling.h"

#include <bit>
#include <cmath>

namespace rowfold {
namespace {

// Entries within this factor of one are left as the modeller wrote them.
constexpr double kWellScaled = 5.0;
// A column whose factored entries lie within this factor of one stays unscaled, and so do its
// factored rows, since the forest's multipliers are quotients of those entries.
constexpr double kWellScaledForest = 16.0;
// Where a smaller share of the forest's columns is like that, the modeller's units mean little.
constexpr double kPlainShare = 0.75;
// A pass carries a change of units only to the neighbouring rows, and the dual's edge weights
// follow the rows' units. So passes go on until no row's factor changes by more than this.
constexpr double kSettledChange = 1.1;
constexpr int kMostGeometricPasses = 12;
// A larger factor would make the tolerances meaningless in the model's own units.
constexpr double kLargestFactor = 0x1p30;

struct Extremes {
  double least = kInfinity;
  double greatest = 0.0;

  void include(double size) {
    least = std::min(least, size);
    greatest = std::max(greatest, size);
  }
  bool lie_within(double factor) const { return least * factor >= 1.0 && greatest <= factor; }
  /// The factor that makes the greatest one, or the geometric mean of the two.
  double normaliser(bool by_greatest) const {
    if (greatest == 0.0) return 1.0;
    const double size = by_greatest ? greatest : std::sqrt(least) * std::sqrt(greatest);
    return std::clamp(1.0 / size, 1.0 / kLargestFactor, kLargestFactor);
  }
};

double nearest_power_of_two(double value) {
  constexpr std::uint64_t kExponentBits = 0x7ff0000000000000;
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value * M_SQRT2) & kExponentBits);
}

template <typename I>
void round_to_powers_of_two(IndexedVector<I, double>& factors,
                            const IndexedVector<I, Flag>& pinned) {
  for (const I index : factors.indices()) {
    if (pinned[index] == 0) factors[index] = nearest_power_of_two(factors[index]);
  }
}

class Scaler {
 public:
  explicit Scaler(const Model& model)
      : model_(model),
        factors_{RowVector<double>(model.row_count(), 1.0),
                 ColumnVector<double>(model.column_count(), 1.0)},
        pinned_rows_(model.row_count(), 0),
        pinned_columns_(model.column_count(), 0) {}

  /// Makes a pure network's entries +1 and -1 for good.
  void pin_network(const RowStructure& network) {
    for (std::size_t k = 0; k < network.rows.size(); ++k) {
      pinned_rows_[network.rows[k]] = 1;
      factors_.rows[network.rows[k]] = network.row_factors[k];
    }
    for (const Column column : model_.columns()) {
      for (const Entry<Row>& entry : model_.matrix[column]) {
        if (pinned_rows_[entry.index] == 0) continue;
        pinned_columns_[column] = 1;
        factors_.columns[column] = 1.0 / std::abs(entry.value * factors_.rows[entry.index]);
      }
    }
  }

  void pin_plain_columns(std::span<const Row> factored_rows) {
    RowVector<Flag> is_factored(model_.row_count(), 0);
    for (const Row row : factored_rows) is_factored[row] = 1;
    std::int32_t count = 0;
    std::int32_t plain_count = 0;
    for (const Column column : model_.columns()) {
      Extremes extremes;
      for (const Entry<Row>& entry : model_.matrix[column]) {
        if (is_factored[entry.index] != 0) extremes.include(std::abs(entry.value));
      }
      if (extremes.greatest == 0.0) continue;
      ++count;
      if (!extremes.lie_within(kWellScaledForest)) continue;
      ++plain_count;
      pinned_columns_[column] = 1;
      for (const Entry<Row>& entry : model_.matrix[column]) {
        pinned_rows_[entry.index] = is_factored[entry.index];
      }
    }
    if (plain_count >= kPlainShare * count) return;
    pinned_rows_.fill(0);
    pinned_columns_.fill(0);
  }

  void equilibrate() {
    measure_rows([](Column) {});
    Extremes all;
    for (const Extremes& row : row_extremes_) {
      if (row.greatest == 0.0) continue;
      all.include(row.least);
      all.include(row.greatest);
    }
    if (all.lie_within(kWellScaled)) return;
    const bool has_pins = std::count(pinned_rows_.begin(), pinned_rows_.end(), 1) > 0;
    for (int pass = 0; pass < (has_pins ? 1 : kMostGeometricPasses); ++pass) {
      const bool has_settled = scale_rows(false).lie_within(kSettledChange);
      measure_rows([this](Column column) { scale_column(column); });
      if (has_settled && pass > 0) break;
    }
    round_to_powers_of_two(factors_.columns, pinned_columns_);
    measure_rows([](Column) {});
    scale_rows(true);
    round_to_powers_of_two(factors_.rows, pinned_rows_);
  }

  ScaleFactors take() { return std::move(factors_); }

 private:
  /// `prepare` may change a column's factor first, so that one pass over the matrix serves both.
  void measure_rows(const auto& prepare) {
    row_extremes_.assign(model_.row_count(), {});
    for (const Column column : model_.columns()) {
      prepare(column);
      const double factor = factors_.columns[column];
      for (const Entry<Row>& entry : model_.matrix[column]) {
        row_extremes_[entry.index].include(std::abs(entry.value) * factor);
      }
    }
  }

  /// Returns the extremes of the factors' changes.
  Extremes scale_rows(bool by_greatest) {
    Extremes changes;
    for (const Row row : model_.rows()) {
      if (pinned_rows_[row] != 0) continue;
      const double factor = row_extremes_[row].normaliser(by_greatest);
      changes.include(factor / std::exchange(factors_.rows[row], factor));
    }
    return changes;
  }

  void scale_column(Column column) {
    if (pinned_columns_[column] != 0) return;
    Extremes extremes;
    for (const Entry<Row>& entry : model_.matrix[column]) {
      extremes.include(std::abs(entry.value * factors_.rows[entry.index]));
    }
    factors_.columns[column] = extremes.normaliser(false);
  }

  const Model& model_;
  ScaleFactors factors_;
  RowVector<Flag> pinned_rows_;
  ColumnVector<Flag> pinned_columns_;
  RowVector<Extremes> row_extremes_;  // Under the columns' factors.
};

}  // namespace

ScaleFactors choose_scale_factors(const Model& model, const RowStructure& structure,
                                  bool equilibrate) {
  Scaler scaler(model);
  if (structure.kind == FactorizationKind::kNet) {
    scaler.pin_network(structure);
  } else if (!structure.rows.empty()) {
    scaler.pin_plain_columns(structure.rows);
  }
  if (equilibrate) scaler.equilibrate();
  return scaler.take();
}

}  // namespace rowfold
