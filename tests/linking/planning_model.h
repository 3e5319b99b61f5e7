// Seeded capacity planning models: a few capacities, and many hours that use them.
#pragma once

#include <cmath>
#include <numeric>

#include "support/random_lp.h"

namespace rowfold {

struct PlanningShape {
  int hours = 100;
  /// The hours come in so many independent runs, like scenarios.
  int blocks = 1;
  /// Without it, small capacities are infeasible.
  bool may_shed_load = true;
  /// If finite, a long row holds the gas plant to this share of the demand.
  double gas_share = kInfinity;
  /// If finite, a row of the capacities alone limits their sum.
  double most_capacity = kInfinity;
  /// What the wind farm earns for each unit of its output that is not needed.
  double export_price = 0.0;
};

/// The capacities of gas, wind, sun and a store.
inline constexpr int kCapacityCount = 4;

/// The capacities are the last columns.
inline Model planning_model(const PlanningShape& shape, std::uint64_t seed) {
  oracle::Dice dice(seed);
  const auto fraction = [&] { return dice.between(1, 1000) / 1000.0; };
  Model model;
  std::vector<std::vector<Entry<Row>>> capacities(kCapacityCount);
  const auto add_limited = [&](int capacity, double share, double cost,
                               std::vector<Entry<Row>> entries) {
    entries.push_back({model.add_row(-kInfinity, 0.0), 1.0});
    capacities[capacity].push_back({entries.back().index, -share});
    model.add_column(cost, 0.0, kInfinity, entries);
  };
  const Row gas_cap = model.add_row(-kInfinity, shape.gas_share * 75.0 * shape.hours);
  const int length = shape.hours / shape.blocks;
  for (int block = 0; block < shape.blocks; ++block) {
    std::vector<Row> levels(length);
    for (Row& level : levels) level = model.add_row(0.0, 0.0);
    for (int hour = 0; hour < length; ++hour) {
      const double demand = 50.0 + 50.0 * fraction();
      const Row balance = model.add_row(demand, demand);
      add_limited(0, 1.0, 4.0 + fraction(), {{balance, 1.0}, {gas_cap, 1.0}});
      add_limited(1, fraction(), 0.0, {{balance, 1.0}});
      add_limited(2, 0.01 + fraction() * std::pow(std::sin(0.3 * hour), 2), 0.0, {{balance, 1.0}});
      add_limited(3, 1.0, 0.0, {{levels[hour], -1.0}, {levels[(hour + 1) % length], 0.99}});
      add_limited(3, 0.3, 0.0, {{balance, -1.0}, {levels[hour], 0.9}});
      add_limited(3, 0.3, 0.01, {{balance, 0.9}, {levels[hour], -1.0}});
      const std::vector<Entry<Row>> supply{{balance, 1.0}};
      const std::vector<Entry<Row>> use{{balance, -1.0}};
      if (shape.may_shed_load) model.add_column(300.0, 0.0, kInfinity, supply);
      if (shape.export_price > 0.0) model.add_column(-shape.export_price, 0.0, kInfinity, use);
    }
  }
  const Row total = model.add_row(-kInfinity, shape.most_capacity);
  const std::vector<double> hourly_costs{1.0, 1.6, 0.9, 0.15};
  for (int k = 0; k < kCapacityCount; ++k) {
    capacities[k].push_back({total, 1.0});
    model.add_column(hourly_costs[k] * (0.7 + 0.6 * fraction()) * shape.hours, 0.0, kInfinity,
                     capacities[k]);
  }
  return model;
}

inline std::vector<Column> capacities_of(const Model& model) {
  std::vector<Column> columns;
  for (int k = kCapacityCount; k > 0; --k) columns.emplace_back(model.column_count() - k);
  return columns;
}

}  // namespace rowfold
