// Seeded matrices whose first rows have a given structure, for the basis and the simplex.
#pragma once

#include <algorithm>
#include <random>
#include <vector>

#include "lp/scaled_lp.h"

namespace rowfold {

struct PlantedSize {
  std::int32_t factored_rows;
  std::int32_t explicit_rows;
  std::int32_t columns;
  double explicit_density = 0.3;
};

/// Columns lie in [0, u] or [0, infinity) and have positive costs, and a random point is feasible,
/// so there is an optimum. GUB sets are simple. Under kNone the factored rows are left out.
inline ScaledLp planted_lp(FactorizationKind kind, PlantedSize size, std::uint32_t seed) {
  using Kind = FactorizationKind;
  std::mt19937 random(seed);
  const auto below = [&](std::int32_t count) {
    return static_cast<std::int32_t>(random() % count);
  };
  const auto fraction = [&] { return below(1 << 20) / static_cast<double>(1 << 20); };
  const auto coefficient = [&] { return (below(2) == 0 ? 1.0 : -1.0) * (0.5 + 1.5 * fraction()); };
  ScaledLp lp;
  lp.kind = kind;
  lp.factored_count = kind == Kind::kNone ? 0 : size.factored_rows;
  lp.row_count = lp.factored_count + size.explicit_rows;

  std::vector<std::vector<Entry<Row>>> columns(size.columns);
  for (const Row row : IndexRange<Row>(kind == Kind::kVub ? size.factored_rows : 0)) {
    const std::int32_t first = below(size.columns);
    const std::int32_t second = below(size.columns);
    columns[first].push_back({row, coefficient()});
    if (second != first) columns[second].push_back({row, coefficient()});
  }
  RowVector<double> activities(lp.row_count, 0.0);
  for (std::vector<Entry<Row>>& column : columns) {
    const Row tail(below(size.factored_rows));
    const Row head(below(size.factored_rows));
    const double sign = below(2) == 0 ? 1.0 : -1.0;
    if (kind == Kind::kGub) column.push_back({tail, std::abs(coefficient())});
    if (kind == Kind::kNet || kind == Kind::kGnet) {
      column.push_back({tail, kind == Kind::kNet ? sign : coefficient()});
      if (head > tail) column.push_back({head, kind == Kind::kNet ? -sign : coefficient()});
    }
    for (const Row row : lp.explicit_rows()) {
      if (fraction() < size.explicit_density) column.push_back({row, coefficient()});
    }
    const double value = fraction();
    for (const Entry<Row>& entry : column) {
      lp.matrix.add(entry.index, entry.value);
      activities[entry.index] += entry.value * value;
    }
    lp.matrix.finish_line();
    const bool is_boxed = kind != Kind::kGub && below(2) == 0;
    lp.shape.add_variable(0.0, is_boxed ? 1.0 + fraction() : kInfinity, 1.0 + 9.0 * fraction());
  }
  for (const Row row : lp.rows()) {
    lp.matrix.add(row, -1.0);
    lp.matrix.finish_line();
    const bool is_equation = (kind == Kind::kGub && lp.is_factored(row)) || below(2) == 0;
    lp.shape.add_variable(activities[row], is_equation ? activities[row] : kInfinity, 0.0);
  }
  return lp;
}

}  // namespace rowfold
