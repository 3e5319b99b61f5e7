// A seeded facility location model, in which each customer may go to every site.
#pragma once

#include <cmath>
#include <random>
#include <vector>

#include "model/model.h"

namespace rowfold {

/// Sites are so dear that few open. Together they may have an `opening_limit`.
inline Model location_model(std::int32_t customers, std::int32_t sites, std::uint32_t seed,
                            double opening_limit = kInfinity) {
  std::mt19937 random(seed);
  const auto spot = [&] {
    const auto east = static_cast<double>(random() % 1000);
    return std::pair(east, static_cast<double>(random() % 1000));
  };
  Model model;
  std::vector<std::pair<double, double>> homes;
  for (std::int32_t customer = 0; customer < customers; ++customer) {
    homes.push_back(spot());
    model.add_row(1.0, 1.0);
  }
  const Row limit = model.add_row(-kInfinity, opening_limit);
  for (std::int32_t site = 0; site < sites; ++site) {
    const auto [east, north] = spot();
    std::vector<Entry<Row>> opening{{limit, 1.0}};
    for (std::int32_t customer = 0; customer < customers; ++customer) {
      const Row lane = model.add_row(-kInfinity, 0.0);
      opening.push_back({lane, -1.0});
      const std::vector<Entry<Row>> supply{{Row(customer), 1.0}, {lane, 1.0}};
      model.add_column(std::hypot(homes[customer].first - east, homes[customer].second - north),
                       0.0, kInfinity, supply);
    }
    model.add_column(customers * (50.0 + static_cast<double>(random() % 20)), 0.0, 1.0, opening);
  }
  return model;
}

}  // namespace rowfold
