// The equations of a network that no arc leaves add up to zero, and one of them is dropped.
//
// That node's dual becomes zero, and the others are measured from it. The dual simplex starts from
// zero duals and has to visit each node whose dual differs. So the node to drop is a *hub*,
// whose arcs have far more cost than any other's, such as the source and sink of a circulation.
#include <algorithm>
#include <span>
#include <vector>

#include "presolve/rules.h"
#include "sparse/signed_sets.h"

namespace rowfold::presolve {
namespace {

// Where no node has this multiple of every other's cost, dropping one gains nothing.
constexpr double kHubFactor = 3.0;

/// Takes a column's entries in equations. Returns whether they are an arc's, which cancel.
bool add_arc(std::span<const Entry<Row>> ends, SignedSets& networks) {
  return ends.size() == 2 && std::abs(ends[0].value) == std::abs(ends[1].value) &&
         networks.join(ends[0].index, ends[1].index, ends[0].value == ends[1].value ? -1 : 1);
}

/// What is known of one network's nodes.
struct NetworkTotals {
  void add(Row node, double cost, double own_supply) {
    second_cost = std::max(second_cost, std::min(cost, hub_cost));
    if (cost > hub_cost) hub = node;
    hub_cost = std::max(hub_cost, cost);
    supply += own_supply;
    magnitude += std::abs(own_supply);
  }
  /// Supplies that do not balance stay, for the simplex to refute.
  bool may_drop_hub() const {
    return !is_open && hub_cost > kHubFactor * second_cost &&
           std::abs(supply) <= rounding_of(magnitude);
  }

  Row hub;
  bool is_open = false;
  double hub_cost = 0.0;
  double second_cost = 0.0;
  double supply = 0.0;
  double magnitude = 1.0;
};

}  // namespace

void ground_closed_networks(WorkingModel& problem) {
  const Model& model = problem.original();
  RowVector<Flag> is_node(model.row_count(), 0);
  for (const Row row : model.rows()) is_node[row] = problem.is_equation(row) ? 1 : 0;
  if (std::find(is_node.begin(), is_node.end(), 1) == is_node.end()) return;

  SignedSets networks(model.row_count());
  RowVector<Flag> is_open(model.row_count(), 0);
  RowVector<double> costs(model.row_count(), 0.0);
  std::vector<Entry<Row>> ends;
  for (const Column column : model.columns()) {
    if (!problem.has(column)) continue;
    ends.clear();
    for (const Entry<Row>& entry : problem.entries(column)) {
      if (is_node[entry.index] != 0) ends.push_back(entry);
    }
    const bool is_arc = add_arc(ends, networks);
    for (const Entry<Row>& end : ends) {
      if (is_arc) {
        costs[end.index] += std::abs(problem.cost(column) / end.value);
      } else {
        is_open[end.index] = 1;
      }
    }
  }

  // A root is the first row of its set.
  std::vector<NetworkTotals> totals;
  RowVector<std::size_t> numbers(model.row_count());
  for (const Row row : model.rows()) {
    if (is_node[row] == 0) continue;
    const auto [root, sign] = networks.find(row);
    if (root == row) {
      numbers[row] = totals.size();
      totals.emplace_back();
    }
    NetworkTotals& network = totals[numbers[root]];
    network.add(row, costs[row], sign * problem.bounds(row).lower);
    network.is_open = network.is_open || is_open[row] != 0;
  }
  for (const NetworkTotals& network : totals) {
    if (network.may_drop_hub() && !problem.is_kept(network.hub)) problem.remove(network.hub);
  }
}

}  // namespace rowfold::presolve
