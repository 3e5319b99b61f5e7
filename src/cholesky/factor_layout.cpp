#include "cholesky/factor_layout.h"

#include <algorithm>
#include <numeric>

#include "cholesky/dense_kernels.h"

namespace rowfold {
namespace {

bool has_thin_columns(const Supernodes& supernodes, std::int32_t k) {
  return is_thin(supernodes.width(k), supernodes.height(k));
}

/// The leaves of the elimination tree in the matrix's own order, then the other thin subtrees level
/// by level, then the rest. Neighbours in a level are independent and mostly of one length, which
/// keeps the processor's pipeline full in a solve.
std::vector<std::int32_t> order_by_level(const Supernodes& supernodes) {
  const auto size = static_cast<std::int32_t>(supernodes.order.size());
  std::vector<std::int32_t> owners(size);
  for (std::int32_t k = 0; k < supernodes.count(); ++k) {
    std::fill_n(owners.begin() + supernodes.first_columns[k], supernodes.width(k), k);
  }
  std::vector<std::int32_t> levels(supernodes.count(), 0);
  std::vector<std::uint64_t> keys(supernodes.count());
  for (std::int32_t k = 0; k < supernodes.count(); ++k) {
    const std::int32_t first = supernodes.first_columns[k];
    if (!has_thin_columns(supernodes, k)) levels[k] = size;
    const std::int32_t rank = levels[k] == 0 ? supernodes.order[first] : first;
    keys[k] = std::uint64_t(levels[k]) << 32 | std::uint64_t(rank);
    if (supernodes.height(k) == supernodes.width(k)) continue;
    std::int32_t& parent =
        levels[owners[supernodes.rows[supernodes.row_starts[k] + supernodes.width(k)]]];
    parent = std::max(parent, std::min(levels[k] + 1, size));
  }
  std::vector<std::int32_t> sequence(supernodes.count());
  std::iota(sequence.begin(), sequence.end(), 0);
  std::stable_sort(sequence.begin(), sequence.end(),
                   [&](std::int32_t a, std::int32_t b) { return keys[a] < keys[b]; });
  return sequence;
}

void append_thin_columns(std::span<const std::int32_t> rows, std::int32_t width,
                         FactorLayout& layout) {
  for (std::int32_t k = 1; k <= width; ++k) {
    layout.thin_rows.insert(layout.thin_rows.end(), rows.begin() + k, rows.end());
    layout.thin_starts.push_back(static_cast<std::int32_t>(layout.thin_rows.size()));
  }
}

// A wide supernode is cut, which saves its upper triangle and lets a limit stop the work.
void append_panels(std::span<const std::int32_t> rows, std::int32_t width, FactorLayout& layout) {
  const auto row_start = static_cast<std::int32_t>(layout.panel_rows.size());
  const auto height = static_cast<std::int32_t>(rows.size());
  layout.panel_rows.insert(layout.panel_rows.end(), rows.begin(), rows.end());
  layout.thin_starts.insert(layout.thin_starts.end(), width,
                            static_cast<std::int32_t>(layout.thin_rows.size()));
  const std::int32_t parts = (width + kWidestPanel - 1) / kWidestPanel;
  const std::int32_t step = (width + parts - 1) / parts;
  for (std::int32_t k = 0; k < width; k += step) {
    const Panel panel{rows[k], std::min(step, width - k), height - k, row_start + k,
                      layout.panel_value_count};
    layout.panels.push_back(panel);
    layout.panel_value_count += std::int64_t{panel.width} * panel.height;
  }
}

}  // namespace

FactorLayout lay_out_factor(const Supernodes& supernodes) {
  const std::vector<std::int32_t> sequence = order_by_level(supernodes);
  FactorLayout layout;
  std::vector<std::int32_t> new_numbers(supernodes.order.size());
  for (const std::int32_t k : sequence) {
    for (std::int32_t j = supernodes.first_columns[k]; j < supernodes.first_columns[k + 1]; ++j) {
      new_numbers[j] = layout.size();
      layout.order.push_back(supernodes.order[j]);
    }
  }
  layout.thin_starts.push_back(0);
  // A column's rows are its ancestors in the tree, so they keep their order.
  std::vector<std::int32_t> rows;
  for (const std::int32_t k : sequence) {
    rows.clear();
    for (std::int32_t p = supernodes.row_starts[k]; p < supernodes.row_starts[k + 1]; ++p) {
      rows.push_back(new_numbers[supernodes.rows[p]]);
    }
    (has_thin_columns(supernodes, k) ? append_thin_columns : append_panels)(
        rows, supernodes.width(k), layout);
  }
  return layout;
}

}  // namespace rowfold
