// The equations of a network that no arc leaves add up to zero, and one of them is dropped.
//
// That node's dual becomes zero, and the others are measured from it. The dual simplex starts from
// zero duals and has to visit each node whose dual differs. So the node to drop is a *hub*,
// whose arcs have far more cost than any other's, such as the source and sink of a circulation.
#include <algorithm>
#include <span>
#include <vector>

#include "presolve/rules.h"

namespace rowfold::presolve {
namespace {

// Where no node has this multiple of every other's cost, dropping one gains nothing.
constexpr double kHubFactor = 3.0;

/// The equations in disjoint sets (Tarjan 1975), each with the sign that makes its arcs cancel.
class SignedNetworks {
 public:
  explicit SignedNetworks(std::int32_t row_count) : nodes_(row_count) {
    for (const Row row : nodes_.indices()) nodes_[row].parent = row;
  }

  /// The root of the row's set, and the row's sign if the root's is one.
  Entry<Row> find(Row row) {
    int sign = 1;
    while (nodes_[row].parent != row) {
      Node& node = nodes_[row];
      node.sign = static_cast<std::int8_t>(node.sign * nodes_[node.parent].sign);
      node.parent = nodes_[node.parent].parent;
      sign *= node.sign;
      row = node.parent;
    }
    return {row, 1.0 * sign};
  }

  /// Takes a column's entries in equations.
  void add_column(std::span<const Entry<Row>> ends) {
    if (ends.size() != 2 || std::abs(ends[0].value) != std::abs(ends[1].value)) {
      for (const Entry<Row>& end : ends) nodes_[end.index].is_open = true;
      return;
    }
    const Entry<Row> tail = find(ends[0].index);
    const Entry<Row> head = find(ends[1].index);
    const bool cancels = tail.value * ends[0].value == -head.value * ends[1].value;
    if (tail.index == head.index) {
      if (!cancels) nodes_[tail.index].is_open = true;
      return;
    }
    Node& child = nodes_[std::max(tail.index, head.index)];
    child.parent = std::min(tail.index, head.index);
    child.sign = cancels ? 1 : -1;
  }

  /// Whether one of the row's columns does not cancel.
  bool is_open(Row row) const { return nodes_[row].is_open; }

 private:
  struct Node {
    Row parent;
    std::int8_t sign = 1;  // Relative to the parent's.
    bool is_open = false;
  };
  RowVector<Node> nodes_;
};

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

  SignedNetworks networks(model.row_count());
  RowVector<double> costs(model.row_count(), 0.0);
  std::vector<Entry<Row>> ends;
  for (const Column column : model.columns()) {
    if (!problem.has(column)) continue;
    ends.clear();
    for (const Entry<Row>& entry : problem.entries(column)) {
      if (is_node[entry.index] != 0) ends.push_back(entry);
    }
    networks.add_column(ends);
    if (ends.size() != 2) continue;
    for (const Entry<Row>& end : ends)
      costs[end.index] += std::abs(problem.cost(column) / end.value);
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
    network.is_open = network.is_open || networks.is_open(row);
  }
  for (const NetworkTotals& network : totals) {
    if (network.may_drop_hub() && !problem.is_kept(network.hub)) problem.remove(network.hub);
  }
}

}  // namespace rowfold::presolve
