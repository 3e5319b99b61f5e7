// A seeded network design model: flow conservation, variable upper bounds, and shared capacities.
#pragma once

#include <random>
#include <vector>

#include "model/model.h"

namespace rowfold {

struct DesignShape {
  std::int32_t nodes;
  std::int32_t arcs;  ///< At least as many as nodes, since the first form a ring.
  std::int32_t commodities;
  double capacity = 1e3;  ///< Of each arc. A commodity's demand is from 1 to 20.
};

inline Model design_model(DesignShape shape, std::uint32_t seed) {
  std::mt19937 random(seed);
  const auto below = [&](std::int32_t count) {
    return static_cast<std::int32_t>(random() % count);
  };
  const auto other_than = [&](std::int32_t node) {
    return (node + 1 + below(shape.nodes - 1)) % shape.nodes;
  };
  Model model;
  std::vector<double> demands;
  for (std::int32_t commodity = 0; commodity < shape.commodities; ++commodity) {
    const double demand = demands.emplace_back(1 + below(20));
    const std::int32_t source = below(shape.nodes);
    const std::int32_t sink = other_than(source);
    for (std::int32_t node = 0; node < shape.nodes; ++node) {
      const double supply = demand * ((node == source ? 1 : 0) - (node == sink ? 1 : 0));
      model.add_row(supply, supply);
    }
  }
  for (std::int32_t arc = 0; arc < shape.arcs; ++arc) {
    const std::int32_t tail = arc % shape.nodes;
    const std::int32_t head = arc < shape.nodes ? (tail + 1) % shape.nodes : other_than(tail);
    const Row capacity = model.add_row(-kInfinity, 0.0);
    std::vector<Entry<Row>> opening{{capacity, -shape.capacity}};
    const double cost = 1 + below(30);
    for (std::int32_t commodity = 0; commodity < shape.commodities; ++commodity) {
      const Row bound = model.add_row(-kInfinity, 0.0);
      opening.push_back({bound, -demands[commodity]});
      const double sign = tail < head ? 1.0 : -1.0;
      const std::vector<Entry<Row>> flow{
          {Row(commodity * shape.nodes + std::min(tail, head)), sign},
          {Row(commodity * shape.nodes + std::max(tail, head)), -sign},
          {capacity, 1.0},
          {bound, 1.0}};
      model.add_column(cost, 0.0, kInfinity, flow);
    }
    model.add_column(200.0 + below(400), 0.0, 1.0, opening);
  }
  return model;
}

}  // namespace rowfold
