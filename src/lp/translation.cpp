#include "lp/translation.h"

#include <algorithm>
#include <cmath>

#include "model/units.h"

namespace rowfold {
namespace {

// The simplex's tolerances are absolute. They suit numbers whose typical size lies in this range,
// and others are moved by a power of two: small ones to 1, and large ones to the middle.
constexpr double kLeastTypical = 0x1p-6;
constexpr double kLargestTypical = 0x1p20;
constexpr double kMiddleSize = 0x1p10;
// The rounding of a larger value exceeds the tolerance.
constexpr double kLargestForcedValue = 0x1p27;
// Factors stay far from overflow.
constexpr int kLargestExponent = 200;

double power_of_two_near(double factor) {
  return std::ldexp(1.0, std::clamp(std::ilogb(factor), -kLargestExponent, kLargestExponent));
}

BasisStatus reflected(BasisStatus status) {
  if (status == BasisStatus::kLower) return BasisStatus::kUpper;
  return status == BasisStatus::kUpper ? BasisStatus::kLower : status;
}

}  // namespace

Translation::Translation(const Model& model, const RowStructure& structure, bool equilibrate)
    : Translation(model, structure, choose_scale_factors(model, structure, equilibrate)) {}

Translation::Translation(const Model& model, const RowStructure& structure, ScaleFactors factors)
    : model_(model), factors_(std::move(factors)) {
  lp_.row_count = model.row_count();
  lp_.kind = structure.kind;
  lp_.factored_count = static_cast<std::int32_t>(structure.rows.size());
  lp_.inner_count = static_cast<std::int32_t>(structure.inner_rows.size());
  order_rows(structure);
  build_matrix();
  choose_cost_factor();
  scale_values();
  build_shape();
}

bool Translation::fits() const {
  const std::size_t most = lp_.is_network() ? 2 : lp_.kind == FactorizationKind::kGub ? 1 : 0;
  std::vector<double> entries;
  for (const Column column :
       IndexRange<Column>(Column(lp_.column_count()), Column(model_.column_count()))) {
    entries.clear();
    for (const Entry<Row>& entry : model_.matrix[column]) {
      if (entry.index.value() < lp_.row_count &&
          new_rows_[entry.index].value() < lp_.factored_count + lp_.inner_count) {
        entries.push_back(entry.value * factors_.rows[entry.index]);
      }
    }
    if (entries.size() > most) return false;
    if (lp_.kind == FactorizationKind::kNet && entries.size() == 2 && entries[0] != -entries[1]) {
      return false;
    }
  }
  return true;
}

// A new line's largest entry among the older lines becomes one, as does a new arc's entry.
Translation Translation::grown() const {
  Translation next(model_);
  next.factors_ = factors_;
  next.original_rows_ = original_rows_;
  next.new_rows_ = new_rows_;
  next.cost_factor_ = cost_factor_;
  next.lp_ = {.matrix = {},
              .shape = {},
              .row_count = model_.row_count(),
              .kind = lp_.kind,
              .factored_count = lp_.factored_count,
              .inner_count = lp_.inner_count};
  const auto normaliser = [](double size) {
    return size > 0.0 ? 1.0 / power_of_two_near(size) : 1.0;
  };
  RowVector<double> row_sizes(model_.row_count(), 0.0);
  for (const Column column : model_.columns()) {
    if (column.value() >= lp_.column_count()) {
      double size = 0.0;
      double arc_size = 0.0;
      for (const Entry<Row>& entry : model_.matrix[column]) {
        if (entry.index.value() >= lp_.row_count) continue;
        const double scaled = std::abs(entry.value * factors_.rows[entry.index]);
        size = std::max(size, scaled);
        if (lp_.kind == FactorizationKind::kNet && lp_.is_factored(new_rows_[entry.index]))
          arc_size = scaled;
      }
      next.factors_.columns.push_back(arc_size > 0.0 ? 1.0 / arc_size : normaliser(size));
    }
    for (const Entry<Row>& entry : model_.matrix[column]) {
      double& size = row_sizes[entry.index];
      size = std::max(size, std::abs(entry.value) * next.factors_.columns[column]);
    }
  }
  for (const Row row : IndexRange<Row>(Row(lp_.row_count), Row(model_.row_count()))) {
    next.factors_.rows.push_back(normaliser(row_sizes[row]));
    next.new_rows_.push_back(next.original_rows_.push_back(row));
  }
  next.build_matrix();
  next.build_shape();
  return next;
}

Variable Translation::original(Variable variable) const {
  return model_.is_logical(variable) ? model_.variable(original_rows_[model_.row_of(variable)])
                                     : variable;
}

double Translation::unit_of(Variable original) const {
  return model_.is_logical(original) ? 1.0 / factors_.rows[model_.row_of(original)]
                                     : factors_.columns[model_.column_of(original)];
}

void Translation::order_rows(const RowStructure& structure) {
  new_rows_.resize(model_.row_count());
  for (const Row row : structure.rows) new_rows_[row] = original_rows_.push_back(row);
  for (const Row row : structure.inner_rows) new_rows_[row] = original_rows_.push_back(row);
  for (const Row row : model_.rows()) {
    if (!new_rows_[row].valid()) new_rows_[row] = original_rows_.push_back(row);
  }
}

void Translation::build_matrix() {
  VariableMatrix& matrix = lp_.matrix;
  matrix.reserve(model_.variable_count(), model_.matrix.nonzero_count() + model_.row_count());
  const bool is_network = lp_.kind == FactorizationKind::kNet;
  const auto by_row = [](const Entry<Row>& a, const Entry<Row>& b) { return a.index < b.index; };
  for (const Column column : model_.columns()) {
    for (const Entry<Row>& entry : model_.matrix[column]) {
      const Row row = new_rows_[entry.index];
      const double value = entry.value * factors_.rows[entry.index] * factors_.columns[column];
      matrix.add(row, is_network && lp_.is_factored(row) ? std::copysign(1.0, value) : value);
    }
    const std::span<Entry<Row>> entries = matrix[matrix.finish_line()];
    if (!std::is_sorted(entries.begin(), entries.end(), by_row)) {
      std::sort(entries.begin(), entries.end(), by_row);
    }
  }
  for (const Row row : model_.rows()) {
    matrix.add(row, -1.0);
    matrix.finish_line();
  }
}

// The dual tolerance is absolute, so small costs are scaled up, and huge ones down.
void Translation::choose_cost_factor() {
  double sum = 0.0;
  double count = 0.0;
  double least = kInfinity;
  SizeCensus census;
  const auto include = [&](double cost) {
    if (cost == 0.0) return;
    sum += std::abs(cost);
    least = std::min(least, std::abs(cost));
    census.add(cost);
    ++count;
  };
  for (const Variable variable : model_.variables()) {
    include(model_.linear_cost(variable) * unit_of(variable));
    if (const std::optional<PiecewiseFunction> function = model_.pieces(variable)) {
      include(function->slopes.front() * unit_of(variable));
      include(function->slopes.back() * unit_of(variable));
    }
  }
  constexpr double kLargeCost = 1e4;
  double factor = 1.0;
  if (count > 0.0 && sum < count) factor = count / sum;
  if (count > 0.0 && least > kLargeCost) factor = kLargeCost / least;
  if (const double typical = census.sizes().typical; factor * typical > kLargestTypical) {
    factor = std::max(kMiddleSize / typical, std::min(factor, 1.0 / least));
  }
  cost_factor_ = model_.sense_sign() * power_of_two_near(factor);
}

// One factor for all variables leaves the matrix and the slopes as they are.
void Translation::scale_values() {
  SizeCensus census;
  for (const Variable variable : model_.variables()) {
    const double factor = 1.0 / std::abs(unit_of(variable));
    census.add_bounds(factor * model_.lower(variable), factor * model_.upper(variable));
    if (const std::optional<PiecewiseFunction> function = model_.pieces(variable)) {
      for (const double point : function->breakpoints) census.add(factor * point);
    }
  }
  const double typical = census.sizes().typical;
  double factor = 1.0;
  if (typical < kLeastTypical) factor = 1.0 / typical;
  if (typical > kLargestTypical) factor = kMiddleSize / typical;
  if (factor * census.forced() > kLargestForcedValue) {
    factor = std::max(kLargestForcedValue / census.forced(), kLeastTypical / typical);
  }
  factor = power_of_two_near(factor);
  for (double& row : factors_.rows) row *= factor;
  for (double& column : factors_.columns) column /= factor;
  cost_factor_ *= factor;
}

void Translation::build_shape() {
  lp_.objective_factor = 1.0 / cost_factor_;
  lp_.objective_offset = model_.objective_constant;
  lp_.shape = {};
  lp_.shape.reserve(model_.variable_count());
  for (const Variable variable : model_.variables()) {
    const Variable source = original(variable);
    const double unit = unit_of(source);
    double lower = model_.lower(source) / unit;
    double upper = model_.upper(source) / unit;
    if (unit < 0.0) std::swap(lower, upper);
    if (const std::optional<PiecewiseFunction> function = model_.pieces(source)) {
      add_pieces(source, *function, lower, upper);
    } else {
      lp_.shape.add_variable(lower, upper, cost_factor_ * unit * model_.linear_cost(source));
    }
  }
}

// Keeps the kinks inside the bounds. A negative unit reverses their order.
void Translation::add_pieces(Variable original, const PiecewiseFunction& function, double lower,
                             double upper) {
  const double unit = unit_of(original);
  const std::size_t count = function.breakpoints.size();
  const auto point = [&](std::size_t k) {
    return function.breakpoints[unit > 0.0 ? k : count - 1 - k] / unit;
  };
  const auto slope = [&](std::size_t k) {
    return cost_factor_ * unit *
           (model_.linear_cost(original) + function.slopes[unit > 0.0 ? k : count - k]);
  };
  std::size_t k = 0;
  while (k < count && point(k) <= lower) ++k;
  CostShape& shape = lp_.shape;
  shape.add_variable(lower, upper, slope(k));
  for (; k < count && point(k) < upper; ++k) {
    if (slope(k + 1) > slope(k)) shape.add_kink(point(k), slope(k + 1));
  }
  const double somewhere = std::clamp(0.0, lower, upper);
  lp_.objective_offset +=
      function.value_at(somewhere * unit) + model_.linear_cost(original) * somewhere * unit -
      shape.cost_at(Variable(shape.variable_count() - 1), somewhere) / cost_factor_;
}

Vertex Translation::vertex_of(const Basis& basis) const {
  Vertex vertex{{}, VariableVector<double>(model_.variable_count())};
  for (const Variable variable : model_.variables()) {
    const Variable source = original(variable);
    const BasisStatus status = basis.statuses[source];
    double value = basis.values.empty() ? 0.0 : basis.values[source];
    if (status == BasisStatus::kBasic) vertex.basics.push_back(variable);
    if (status == BasisStatus::kLower) value = model_.lower(source);
    if (status == BasisStatus::kUpper) value = model_.upper(source);
    vertex.values[variable] = value / unit_of(source);
  }
  return vertex;
}

Solution Translation::solution_of(const ScaledSolution& scaled) const {
  Solution solution;
  solution.values.resize(model_.variable_count());
  solution.prices.resize(model_.variable_count());
  solution.statuses.resize(model_.variable_count());
  for (const Variable variable : model_.variables()) {
    const Variable target = original(variable);
    const double unit = unit_of(target);
    const BasisStatus status = solution.statuses[target] =
        unit < 0.0 ? reflected(scaled.statuses[variable]) : scaled.statuses[variable];
    solution.values[target] = status == BasisStatus::kUpper ? model_.upper(target)
                              : status == BasisStatus::kLower || status == BasisStatus::kFixed
                                  ? model_.lower(target)
                                  : scaled.values[variable] * unit + 0.0;
    double price = scaled.reduced_costs[variable];
    if (model_.pieces(target)) {
      price += cost_factor_ * unit * model_.linear_cost(target) - scaled.costs[variable];
    }
    solution.prices[target] = price / (cost_factor_ * unit) + 0.0;
  }
  solution.farkas.resize(scaled.farkas.size());
  for (const Row row : scaled.farkas.indices()) {
    solution.farkas[original_rows_[row]] = scaled.farkas[row] * factors_.rows[original_rows_[row]];
  }
  if (!scaled.ray.empty()) {
    for (const Column column : model_.columns()) {
      solution.ray.push_back(scaled.ray[model_.variable(column)] * factors_.columns[column]);
    }
  }
  return solution;
}

Solution Translation::solution_at(const Vertex& vertex) const {
  ScaledSolution point = scaled_point_at(vertex.values, BasisStatus::kBreakpoint);
  for (const Variable variable : vertex.basics) point.statuses[variable] = BasisStatus::kBasic;
  return solution_of(point);
}

}  // namespace rowfold
