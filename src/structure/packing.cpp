#include "structure/packing.h"

#include <algorithm>
#include <cmath>

namespace rowfold {
namespace {

// The gain around a cycle must be 1 up to the rounding of a long product.
constexpr double kCycleTolerance = 1e-13;

}  // namespace

NetworkPacking::NetworkPacking(const RowMatrix& by_row, std::int32_t column_count)
    : by_row_(&by_row),
      counts_(column_count),
      first_entries_(column_count),
      links_(by_row.line_count()),
      components_(by_row.line_count()) {}

/// The root above `row`, and the row's factor relative to the root's. Halves the path.
NetworkPacking::Link NetworkPacking::locate(Row row) {
  double factor = 1.0;
  while (links_[row].parent.valid()) {
    Link& link = links_[row];
    const Link& above = links_[link.parent];
    if (above.parent.valid()) link = {above.parent, link.factor * above.factor};
    factor *= link.factor;
    row = link.parent;
  }
  return {row, factor};
}

Column NetworkPacking::try_add(Row row, double spread_limit) {
  const auto entries = (*by_row_)[row];
  double size = 0.0;
  for (const Entry<Column>& entry : entries) {
    if (counts_[entry.index] == 2) return entry.index;
    size = std::max(size, std::abs(entry.value));
  }
  Component joined{1, Row(), 0.0, size, size};
  touched_.clear();
  for (const Entry<Column>& entry : entries) {
    if (counts_[entry.index] == 0) continue;
    const Entry<Row> other = first_entries_[entry.index];
    const Link place = locate(other.index);
    const double demand = -entry.value / (other.value * place.factor);
    Component& component = components_[place.parent];
    if (component.visitor == row) {
      if (std::abs(component.demand - demand) > kCycleTolerance * std::abs(demand)) {
        return entry.index;
      }
      continue;
    }
    component.visitor = row;
    component.demand = demand;
    touched_.push_back(place.parent);
    joined.size += component.size;
    joined.smallest = std::min(joined.smallest, component.smallest * std::abs(demand));
    joined.largest = std::max(joined.largest, component.largest * std::abs(demand));
    if (!(joined.largest <= spread_limit * joined.smallest)) return entry.index;
  }
  for (const Entry<Column>& entry : entries) {
    if (counts_[entry.index]++ == 0) first_entries_[entry.index] = {row, entry.value};
  }
  join(row, joined);
  return {};
}

bool NetworkPacking::would_join(Row row, std::int32_t size) {
  Row first;
  for (const Entry<Column>& entry : (*by_row_)[row]) {
    if (counts_[entry.index] != 1) continue;
    const Row root = locate(first_entries_[entry.index].index).parent;
    if (components_[root].size < size) continue;
    if (first.valid() && root != first) return true;
    first = root;
  }
  return false;
}

/// Hangs `row` and the touched components under the largest one's root.
void NetworkPacking::join(Row row, const Component& joined) {
  if (touched_.empty()) {
    components_[row] = joined;
    return;
  }
  const Row root = *std::max_element(touched_.begin(), touched_.end(), [&](Row a, Row b) {
    return components_[a].size < components_[b].size;
  });
  const double root_factor = components_[root].demand;
  for (const Row other : touched_) {
    if (other != root) links_[other] = {root, components_[other].demand / root_factor};
  }
  links_[row] = {root, 1.0 / root_factor};
  components_[root] = {joined.size, Row(), 0.0, joined.smallest / std::abs(root_factor),
                       joined.largest / std::abs(root_factor)};
}

}  // namespace rowfold
