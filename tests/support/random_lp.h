// Seeded small LPs with small integer data, so that ties are frequent and exact.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <random>
#include <vector>

#include "model/model.h"
#include "model/options.h"

namespace rowfold::oracle {

/// Gives the same numbers with every standard library.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  int between(int least, int most) {
    return least + static_cast<int>(engine_() % (most - least + 1));
  }
  bool percent(int chance) { return between(0, 99) < chance; }
  int nonzero(int most) {
    const int size = between(1, most);
    return percent(50) ? size : -size;
  }
  template <typename T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[between(0, static_cast<int>(choices.size()) - 1)];
  }

 private:
  std::mt19937_64 engine_;
};

/// The seeds of a property test. ROWFOLD_FIRST_SEED and ROWFOLD_SEED_COUNT override them.
struct Seeds {
  explicit Seeds(std::uint64_t usual_count)
      : first(from_environment("ROWFOLD_FIRST_SEED", 1)),
        end(first + from_environment("ROWFOLD_SEED_COUNT", usual_count)) {}

  static std::uint64_t from_environment(const char* name, std::uint64_t otherwise) {
    const char* text = std::getenv(name);
    return text == nullptr ? otherwise : std::strtoull(text, nullptr, 10);
  }

  std::uint64_t first;
  std::uint64_t end;
};

struct RandomLp {
  Model model;
  FactorizationKind planted_kind = FactorizationKind::kNone;
  std::vector<Row> planted_rows;
};

/// Most models are built around a feasible point and a feasible dual point; the others are often
/// infeasible or unbounded.
class LpGenerator {
 public:
  explicit LpGenerator(Dice& dice) : dice_(dice) {}

  RandomLp generate() {
    const int size = dice_.percent(4) ? 22 : dice_.one_of({3, 6, 9});
    const int rows = dice_.between(1, size);
    columns_ = dice_.between(1, size + size / 2);
    tight_ = dice_.one_of({20, 50, 95});
    boxed_ = dice_.one_of({0, 30, 80});
    lp_.planted_kind =
        dice_.one_of({FactorizationKind::kNone, FactorizationKind::kNone, FactorizationKind::kGub,
                      FactorizationKind::kNet, FactorizationKind::kGnet, FactorizationKind::kVub});
    if (lp_.planted_kind != FactorizationKind::kNone) plant_structure(dice_.between(1, rows));
    const int density = dice_.one_of({200 / size, 300 / size, 70});
    while (std::ssize(matrix_) < rows) add_general_row(density);
    while (dice_.percent(30)) add_dependent_row();
    while (dice_.percent(25)) add_parallel_column();
    for (int count = dice_.one_of({0, 0, 2, 2 * rows}); count > 0; --count) add_singleton();
    build_model();
    return lp_;
  }

 private:
  int any_row() { return dice_.between(0, static_cast<int>(matrix_.size()) - 1); }
  int any_column() { return dice_.between(0, columns_ - 1); }

  void plant_structure(int rows) {
    matrix_.assign(rows, std::vector<int>(columns_));
    for (const Row row : IndexRange<Row>(rows)) lp_.planted_rows.push_back(row);
    const FactorizationKind kind = lp_.planted_kind;
    if (kind == FactorizationKind::kVub) {
      for (std::vector<int>& row : matrix_) {
        row[any_column()] = 1;
        const int ratio = dice_.percent(60) ? -1 : dice_.nonzero(4);
        row[any_column()] = ratio;
      }
      return;
    }
    const int largest = kind == FactorizationKind::kNet ? 1 : dice_.one_of({1, 3});
    for (int j = 0; j < columns_; ++j) {
      const int head = dice_.between(1, largest);
      const int tail = kind == FactorizationKind::kGnet ? dice_.nonzero(3) : -1;
      if (dice_.percent(90)) matrix_[any_row()][j] = head;
      if (kind != FactorizationKind::kGub && dice_.percent(90)) matrix_[any_row()][j] = tail;
    }
    for (std::vector<int>& row : matrix_) {
      const int reflection = dice_.percent(20) ? -1 : 1;
      for (int& entry : row) entry *= reflection;
    }
  }

  void add_general_row(int density) {
    const int largest = dice_.one_of({1, 3, 9});
    for (int& entry : matrix_.emplace_back(columns_)) {
      if (dice_.percent(density)) entry = dice_.nonzero(largest);
    }
  }

  void add_dependent_row() {
    std::vector<int> row(columns_);
    for (int parts = dice_.between(1, 3); parts > 0; --parts) {
      const std::vector<int>& part = matrix_[any_row()];
      const int factor = dice_.nonzero(2);
      for (int j = 0; j < columns_; ++j) row[j] += factor * part[j];
    }
    matrix_.push_back(row);
  }

  void add_parallel_column() {
    const int source = any_column();
    const int factor = dice_.nonzero(2);
    for (std::vector<int>& row : matrix_) row.push_back(factor * row[source]);
    unplant_vub_rows_of_last_column();
    ++columns_;
  }

  void add_singleton() {
    for (std::vector<int>& row : matrix_) row.push_back(0);
    const int value = dice_.nonzero(3);
    matrix_[any_row()].back() = value;
    unplant_vub_rows_of_last_column();
    ++columns_;
  }

  void unplant_vub_rows_of_last_column() {
    if (lp_.planted_kind != FactorizationKind::kVub) return;
    std::erase_if(lp_.planted_rows, [&](Row row) { return matrix_[row.value()].back() != 0; });
  }

  /// Bounds around `value`, and a price that they allow.
  struct Sides {
    double lower;
    double upper;
    int price;
  };

  Sides sides_around(int value, int fixed_chance) {
    const auto gap = [&] { return dice_.percent(tight_) ? 0 : dice_.between(1, 5); };
    const int price = dice_.percent(tight_ / 2) ? 0 : dice_.between(1, 4);
    const double lower = value - gap();
    const double upper = value + gap();
    if (dice_.percent(fixed_chance)) return {1.0 * value, 1.0 * value, dice_.nonzero(1) * price};
    if (dice_.percent(10)) return {-kInfinity, kInfinity, 0};
    if (dice_.percent(boxed_)) return {lower, std::max(upper, lower + 1), dice_.nonzero(1) * price};
    return dice_.percent(65) ? Sides{lower, kInfinity, price} : Sides{-kInfinity, upper, -price};
  }

  void build_model() {
    Model& model = lp_.model;
    const int primal_noise = dice_.percent(20) ? 4 : 0;
    const int dual_noise = dice_.percent(25) ? 4 : 0;
    const int equations = dice_.one_of({0, 40, 90});
    model.sense = dice_.percent(25) ? Sense::kMaximize : Sense::kMinimize;
    model.objective_constant = dice_.between(-3, 3);
    std::vector<int> point(columns_);
    for (int& value : point) value = dice_.percent(tight_) ? 0 : dice_.between(-2, 6);
    std::vector<int> duals;
    for (const std::vector<int>& row : matrix_) {
      int activity = dice_.between(-primal_noise, primal_noise);
      for (int j = 0; j < columns_; ++j) activity += row[j] * point[j];
      const Sides sides = sides_around(activity, equations);
      model.add_row(sides.lower, sides.upper);
      duals.push_back(sides.price);
    }
    for (int j = 0; j < columns_; ++j) {
      const Sides sides = sides_around(point[j], 4);
      int cost = sides.price + dice_.between(-dual_noise, dual_noise);
      std::vector<Entry<Row>> entries;
      for (const Row row : model.rows()) {
        entries.push_back({row, 1.0 * matrix_[row.value()][j]});
        cost += matrix_[row.value()][j] * duals[row.value()];
      }
      model.add_column(model.sense_sign() * cost, sides.lower, sides.upper, entries);
    }
    if (dice_.percent(15)) add_pieces(model.row_pieces, model.rows());
    if (dice_.percent(15)) add_pieces(model.column_pieces, model.columns());
  }

  template <typename I>
  void add_pieces(PiecewiseCosts<I>& costs, IndexRange<I> indices) {
    const int chance = dice_.one_of({25, 100});
    const double sign = lp_.model.sense_sign();
    for (const I index : indices) {
      if (!dice_.percent(chance)) continue;
      std::vector<double> breakpoints;
      std::vector<double> slopes{sign * dice_.between(-6, 1)};
      for (int count = dice_.between(1, 5), point = dice_.between(-8, 2); count > 0; --count) {
        breakpoints.push_back(point += dice_.between(1, 3));
        slopes.push_back(slopes.back() + sign * dice_.between(0, 4));
      }
      costs.set(index, {breakpoints, slopes, 1.0 * dice_.between(-2, 2)});
    }
  }

  Dice& dice_;
  RandomLp lp_;
  std::vector<std::vector<int>> matrix_;
  int columns_ = 0;
  int tight_ = 0;  ///< The chance, in percent, of a tie.
  int boxed_ = 0;
};

/// The same LP in other units: each variable is multiplied by a power of ten, up to `decades`
/// either way. The products are rounded, as in a file.
inline Model in_other_units(const Model& model, Dice& dice, int decades) {
  VariableVector<double> units(model.variable_count());
  for (double& unit : units) unit = std::pow(10.0, dice.between(-decades, decades));
  Model scaled = model;
  const auto rescale = [&](auto index, auto& lower, auto& upper, auto& costs) {
    const double unit = units[model.variable(index)];
    lower[index] *= unit;
    upper[index] *= unit;
    const auto pieces = model.pieces(model.variable(index));
    if (!pieces) return;
    std::vector<double> breakpoints(pieces->breakpoints.begin(), pieces->breakpoints.end());
    std::vector<double> slopes(pieces->slopes.begin(), pieces->slopes.end());
    for (double& point : breakpoints) point *= unit;
    for (double& slope : slopes) slope /= unit;
    costs.set(index, {breakpoints, slopes, pieces->first_value});
  };
  for (const Row row : model.rows()) {
    rescale(row, scaled.row_lower, scaled.row_upper, scaled.row_pieces);
  }
  for (const Column column : model.columns()) {
    rescale(column, scaled.column_lower, scaled.column_upper, scaled.column_pieces);
    const double unit = units[model.variable(column)];
    scaled.cost[column] /= unit;
    for (Entry<Row>& entry : scaled.matrix[column]) {
      entry.value *= units[model.variable(entry.index)] / unit;
    }
  }
  return scaled;
}

}  // namespace rowfold::oracle
