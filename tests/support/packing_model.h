// A seeded LP with an optimum and no structure, on which the simplex is slow.
#pragma once

#include <random>
#include <set>

#include "model/model.h"

namespace rowfold {

inline Model packing_model(std::int32_t rows, std::uint32_t seed = 1) {
  std::mt19937 random(seed);
  const auto draw = [&](std::uint32_t most) { return static_cast<double>(1 + random() % most); };
  Model model;
  model.sense = Sense::kMaximize;
  for (std::int32_t row = 0; row < rows; ++row) model.add_row(-kInfinity, 100.0 + draw(900));
  for (std::int32_t column = 0; column < 2 * rows; ++column) {
    std::set<std::int32_t> chosen;
    while (chosen.size() < 8) chosen.insert(static_cast<std::int32_t>(random() % rows));
    std::vector<Entry<Row>> entries;
    entries.reserve(chosen.size());
    for (const std::int32_t row : chosen) entries.push_back({Row(row), draw(99)});
    model.add_column(5.0 + draw(1000) / 1000.0, 0.0, kInfinity, entries);
  }
  return model;
}

}  // namespace rowfold
