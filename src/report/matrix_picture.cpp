#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "report/svg.h"

namespace rowfold {
namespace {

// With at most 13 bytes a cell and colour, a picture stays under 750 kB; most are far smaller.
constexpr std::int32_t kGridWidth = 200;
constexpr std::int32_t kGridHeight = 140;
constexpr int kShades = 4;

/// Where each row and column is drawn.
struct Placement {
  RowVector<std::int32_t> rows;
  ColumnVector<std::int32_t> columns;
};

/// The position of each index when they are sorted by `key`, ties staying in order.
template <typename I>
IndexedVector<I, std::int32_t> ranks_by(const IndexedVector<I, std::int32_t>& key) {
  std::vector<std::pair<std::int32_t, std::int32_t>> order;
  for (const I index : key.indices()) order.emplace_back(key[index], index.value());
  std::sort(order.begin(), order.end());
  IndexedVector<I, std::int32_t> ranks(key.size());
  for (std::int32_t rank = 0; rank < key.size(); ++rank) ranks[I(order[rank].second)] = rank;
  return ranks;
}

/// For each factored row, the first row of its connected block; the row count for the others.
RowVector<std::int32_t> block_of_rows(const Model& model, const RowVector<Flag>& is_factored) {
  RowVector<std::int32_t> parent(model.row_count());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](Row row) {
    while (Row(parent[row]) != row) row = Row(parent[row] = parent[Row(parent[row])]);
    return row;
  };
  for (const Column column : model.columns()) {
    Row joined;
    for (const Entry<Row>& entry : model.matrix[column]) {
      if (!is_factored[entry.index]) continue;
      const Row own = root(entry.index);
      if (joined.valid()) parent[std::max(own, joined)] = std::min(own, joined).value();
      joined = root(own);
    }
  }
  RowVector<std::int32_t> blocks(model.row_count());
  for (const Row row : model.rows()) {
    blocks[row] = is_factored[row] ? root(row).value() : model.row_count();
  }
  return blocks;
}

Placement place(const Model& model, const RowVector<Flag>& is_factored, bool grouped) {
  Placement placement{RowVector<std::int32_t>(model.row_count()),
                      ColumnVector<std::int32_t>(model.column_count(), model.row_count())};
  if (grouped) placement.rows = block_of_rows(model, is_factored);
  placement.rows = ranks_by(placement.rows);
  for (const Column column : model.columns()) {
    std::int32_t& top = placement.columns[column];
    for (const Entry<Row>& entry : model.matrix[column]) {
      if (grouped && is_factored[entry.index]) top = std::min(top, placement.rows[entry.index]);
    }
  }
  placement.columns = ranks_by(placement.columns);
  return placement;
}

/// One path for each shade, which goes by the logarithm of a cell's count.
std::string shaded_cells(const std::vector<std::int32_t>& counts, std::int32_t width,
                         const char* colour) {
  const double fullest = *std::max_element(counts.begin(), counts.end());
  std::array<std::string, kShades> paths;
  for (std::size_t cell = 0; cell < counts.size(); ++cell) {
    if (counts[cell] == 0) continue;
    const auto shade = static_cast<int>(kShades * std::log1p(counts[cell]) / std::log1p(fullest));
    paths[std::min(shade, kShades - 1)] += fmt::format("M{} {}.5h1", cell % width, cell / width);
  }
  std::string svg;
  for (int shade = 0; shade < kShades; ++shade) {
    if (paths[shade].empty()) continue;
    svg += fmt::format("<path class=\"{}\" opacity=\"{:.2f}\" d=\"{}\"/>\n", colour,
                       (shade + 2.0) / (kShades + 1.0), paths[shade]);
  }
  return svg;
}

}  // namespace

std::string matrix_picture(const Model& model, std::span<const Row> factored, bool grouped) {
  RowVector<Flag> is_factored(model.row_count());
  for (const Row row : factored) is_factored[row] = true;
  const Placement placement = place(model, is_factored, grouped);
  const std::int32_t width = std::clamp(model.column_count(), 1, kGridWidth);
  const std::int32_t height = std::clamp(model.row_count(), 1, kGridHeight);
  std::array<std::vector<std::int32_t>, 2> counts;
  counts.fill(std::vector<std::int32_t>(width * height));
  for (const Column column : model.columns()) {
    const std::int64_t x = std::int64_t{placement.columns[column]} * width / model.column_count();
    for (const Entry<Row>& entry : model.matrix[column]) {
      const std::int64_t y = std::int64_t{placement.rows[entry.index]} * height / model.row_count();
      ++counts[is_factored[entry.index]][y * width + x];
    }
  }
  return fmt::format(
      "<svg class=\"matrix\" role=\"img\" aria-label=\"The nonzeros of the matrix\" "
      "viewBox=\"0 0 {} {}\" preserveAspectRatio=\"none\">\n{}{}</svg>",
      width, height, shaded_cells(counts[0], width, "explicit"),
      shaded_cells(counts[1], width, "factored"));
}

}  // namespace rowfold
