// The equations of a network that no arc leaves add up to zero, and one of them is dropped.
//
// That node's dual becomes zero, and the others are measured from it. The dual simplex starts from
// zero duals and has to visit each node whose dual differs. So the node to drop is a *hub*,
// whose arcs have far more cost than any other's, such as the source and sink of a circulation.
#include <algorithm>
#include <vector>

#include "presolve/rules.h"

namespace rowfold::presolve {
namespace {

// Where no node has this multiple of every other's cost, dropping one gains nothing.
constexpr double kHubFactor = 3.0;

class NetworkSearch {
 public:
  explicit NetworkSearch(WorkingModel& problem)
      : problem_(problem),
        searches_(problem.original().row_count()),
        signs_(problem.original().row_count(), 0.0) {}

  bool has_seen(Row row) const { return searches_[row].valid(); }

  /// The node to drop from this equation's network, or none if that is open or has no hub.
  Row search_from(Row first) {
    nodes_.clear();
    reach(first, 1.0, first);
    Row hub;
    double hub_cost = 0.0;
    double second_cost = 0.0;
    double supply = 0.0;
    double magnitude = 1.0;
    for (std::size_t next = 0; next < nodes_.size(); ++next) {
      const Row node = nodes_[next];
      double cost = 0.0;
      for (const Entry<Column>& arc : problem_.entries(node)) {
        if (!follow(node, arc, first)) return {};
        cost += std::abs(problem_.cost(arc.index) / arc.value);
      }
      second_cost = std::max(second_cost, std::min(cost, hub_cost));
      if (cost > hub_cost) hub = node;
      hub_cost = std::max(hub_cost, cost);
      supply += signs_[node] * problem_.bounds(node).lower;
      magnitude += std::abs(problem_.bounds(node).lower);
    }
    if (hub_cost <= kHubFactor * second_cost || problem_.is_kept(hub)) return {};
    // Supplies that do not balance stay, for the simplex to refute.
    return std::abs(supply) <= rounding_of(magnitude) ? hub : Row();
  }

 private:
  void reach(Row node, double sign, Row search) {
    searches_[node] = search;
    signs_[node] = sign;
    nodes_.push_back(node);
  }

  /// Returns whether the column has just one other equation, in which its entry cancels.
  bool follow(Row node, const Entry<Column>& arc, Row search) {
    Entry<Row> other;
    for (const Entry<Row>& entry : problem_.entries(arc.index)) {
      if (entry.index == node || !problem_.is_equation(entry.index)) continue;
      if (other.index.valid()) return false;
      other = entry;
    }
    if (!other.index.valid() || std::abs(other.value) != std::abs(arc.value)) return false;
    const double sign = other.value == arc.value ? -signs_[node] : signs_[node];
    if (!has_seen(other.index)) reach(other.index, sign, search);
    return searches_[other.index] == search && signs_[other.index] == sign;
  }

  WorkingModel& problem_;
  RowVector<Row> searches_;  // The first node of the search that has reached each.
  RowVector<double> signs_;
  std::vector<Row> nodes_;
};

}  // namespace

void ground_closed_networks(WorkingModel& problem) {
  NetworkSearch search(problem);
  for (const Row row : problem.original().rows()) {
    if (!problem.is_equation(row) || search.has_seen(row)) continue;
    if (!problem.may_continue()) return;
    if (const Row hub = search.search_from(row); hub.valid()) problem.remove(hub);
  }
}

}  // namespace rowfold::presolve
