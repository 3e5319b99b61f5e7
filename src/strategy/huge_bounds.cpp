#include "strategy/huge_bounds.h"

#include <cmath>

#include "model/units.h"

namespace rowfold {
namespace {

// Spares most models the pass over their matrix.
bool has_large_bound(const Model& model) {
  const auto has_large = [](const auto& bounds) {
    return std::any_of(bounds.begin(), bounds.end(), [](double bound) {
      return std::abs(bound) >= kLeastHuge && std::abs(bound) < kInfinity;
    });
  };
  return has_large(model.column_lower) || has_large(model.column_upper) ||
         has_large(model.row_lower) || has_large(model.row_upper);
}

VariableVector<double> rates_along(const Model& model, const ColumnVector<double>& ray) {
  VariableVector<double> rates(model.variable_count(), 0.0);
  for (const Column column : ray.indices()) {
    rates[model.variable(column)] = ray[column];
    for (const Entry<Row>& entry : model.matrix[column]) {
      rates[model.variable(entry.index)] += entry.value * ray[column];
    }
  }
  return rates;
}

}  // namespace

HugeBounds::HugeBounds(const Model& model, const Basis* start) : original_(model) {
  if (!has_large_bound(model)) return;
  const Units units(model);
  if (!units.values.has_huge()) return;
  for (const Variable variable : model.variables()) {
    for (const Side side : {Side{variable, -1}, Side{variable, 1}}) {
      const double size = side.direction * bound_of(side) / units.size_of(model, variable);
      const BasisStatus resting = side.direction > 0 ? BasisStatus::kUpper : BasisStatus::kLower;
      const bool is_rested_on = start != nullptr && start->statuses[variable] == resting;
      if (size >= units.values.huge && size < kInfinity && !is_rested_on)
        set_aside_.push_back(side);
    }
  }
  if (set_aside_.empty()) return;
  relaxed_ = model;
  for (const Side side : set_aside_) set_bound(side, side.direction * kInfinity);
}

double HugeBounds::bound_of(Side side) const {
  return side.direction > 0 ? original_.upper(side.variable) : original_.lower(side.variable);
}

void HugeBounds::set_bound(Side side, double bound) {
  if (!relaxed_) return;
  Model& model = *relaxed_;
  if (model.is_logical(side.variable)) {
    (side.direction > 0 ? model.row_upper : model.row_lower)[model.row_of(side.variable)] = bound;
  } else {
    auto& bounds = side.direction > 0 ? model.column_upper : model.column_lower;
    bounds[model.column_of(side.variable)] = bound;
  }
}

template <typename IsNeeded>
bool HugeBounds::restore_if(IsNeeded is_needed) {
  for (const Side side : set_aside_) {
    if (is_needed(side)) set_bound(side, bound_of(side));
  }
  return std::erase_if(set_aside_, is_needed) > 0;
}

bool HugeBounds::restore_needed(const Solution& solution) {
  if (set_aside_.empty() || solution.status == Status::kInfeasible) return false;
  const VariableVector<double> rates = rates_along(original_, solution.ray);
  return restore_if([&](Side side) {
    return side.direction * rates[side.variable] > 0.0 ||
           side.direction * (solution.values[side.variable] - bound_of(side)) > 0.0;
  });
}

bool HugeBounds::restore_all() {
  return restore_if([](Side) { return true; });
}

}  // namespace rowfold
