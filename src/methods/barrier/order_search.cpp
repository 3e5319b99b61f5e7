#include "methods/barrier/order_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rowfold {
namespace {

// A node is dense, and left for the minimum degree order to place, if it has this many times the
// mean degree of its side, and more than the second number.
constexpr double kDenseRatio = 10.0;
constexpr double kLeastDenseDegree = 40.0;
// Another order is tried if the factorizations of a whole solve cost this many times as much.
// Dissection pays less often than another order by minimum degree.
constexpr double kWorthTrying = 4.0;
constexpr double kWorthDissecting = 8.0;
constexpr double kLeastWorkPerEntry = 25.0;
// The normal equations are the most stable, so they go first unless their ordering is this much
// dearer, and stand unless another order needs less than this share of their work.
constexpr double kDearOrdering = 4.0;
constexpr double kBetterShare = 0.85;
// Normal equations with more entries than this for each of K's are not formed.
constexpr double kMostNormalGrowth = 100.0;
constexpr double kMostNormalEntries = 2e8;
constexpr std::int64_t kWorkBetweenReports = 1 << 18;

OrderTrial sparse_nodes(const char* name, const SymmetricPattern& pattern, std::int32_t first,
                        std::int32_t end) {
  double entries = 0.0;
  double count = 0.0;
  for (std::int32_t node = first; node < end; ++node) {
    if (pattern.degree(node) <= 1) continue;
    entries += pattern.degree(node);
    ++count;
  }
  const double dense = std::max<double>(kLeastDenseDegree, kDenseRatio * entries / (count + 1.0));
  OrderTrial nodes{name, std::vector<Flag>(pattern.size(), 0)};
  for (std::int32_t node = first; node < end; ++node) {
    const double degree = pattern.degree(node);
    nodes.is_first[node] = degree <= dense ? 1 : 0;
    nodes.entries += degree <= dense ? degree * (degree - 1.0) : 2.0 * degree;
  }
  nodes.work = ordering_work(nodes.entries, pattern.size());
  return nodes;
}

/// Segments with one entry, such as slacks, go before all else: they make no fill.
bool is_slack(const AugmentedMatrix& matrix, std::int32_t node) {
  return node < matrix.segment_count() && matrix.pattern().degree(node) <= 1;
}

/// Whether the dual normal equations, which have a line for each column, are the smaller ones.
bool leaves_fewer_columns(const AugmentedMatrix& matrix) {
  std::int32_t columns = 0;
  for (std::int32_t node = 0; node < matrix.segment_count(); ++node)
    columns += is_slack(matrix, node) ? 0 : 1;
  return columns < matrix.pattern().size() - matrix.segment_count();
}

/// The graph on the nodes that have `numbers`, once the others are eliminated.
SymmetricPattern remaining_graph(const SymmetricPattern& pattern,
                                 const std::vector<std::int32_t>& remaining,
                                 const std::vector<std::int32_t>& numbers, const WorkSink& spend) {
  SymmetricPattern graph;
  std::vector<std::int32_t> seen_by(remaining.size(), -1);
  std::int64_t work = 0;
  for (const std::int32_t node : remaining) {
    const std::int32_t own = numbers[node];
    seen_by[own] = own;
    const auto link = [&](std::int32_t number) {
      if (number >= 0 && std::exchange(seen_by[number], own) != own) {
        graph.neighbours.push_back(number);
      }
    };
    for (const std::int32_t neighbour : pattern[node]) {
      link(numbers[neighbour]);
      if (numbers[neighbour] >= 0) continue;
      for (const std::int32_t second : pattern[neighbour]) link(numbers[second]);
      work += pattern.degree(neighbour);
    }
    graph.finish_node();
    if (work > kWorkBetweenReports) spend(2 * std::exchange(work, 0));
  }
  spend(2 * work);
  return graph;
}

NewtonOrder order_after(const AugmentedMatrix& matrix, const OrderTrial& first, ThreadTeam& team,
                        const WorkSink& spend) {
  const SymmetricPattern& pattern = matrix.pattern();
  NewtonOrder result{first.name, {}, {}};
  std::vector<std::int32_t> remaining;
  std::vector<std::int32_t> numbers(pattern.size(), -1);
  for (std::int32_t node = 0; node < pattern.size(); ++node) {
    if (first.is_first[node] != 0 || is_slack(matrix, node)) {
      result.order.push_back(node);
    } else {
      numbers[node] = static_cast<std::int32_t>(remaining.size());
      remaining.push_back(node);
    }
  }
  const SymmetricPattern graph = remaining_graph(pattern, remaining, numbers, spend);
  const PivotOrder rest =
      first.dissects ? dissection_order(graph, team, spend) : minimum_degree_order(graph, spend);
  for (const std::int32_t k : rest) result.order.push_back(remaining[k]);
  result.size = count_factor(pattern, result.order);
  return result;
}

}  // namespace

OrderSearch::OrderSearch(const AugmentedMatrix& matrix, ThreadTeam& team, const WorkSink& spend)
    : matrix_(matrix), team_(team), spend_(spend) {
  const SymmetricPattern& pattern = matrix.pattern();
  const auto entries = static_cast<double>(pattern.neighbours.size());
  const std::vector<Flag> none(pattern.size(), 0);
  trials_ = {sparse_nodes("normal equations", pattern, 0, matrix.segment_count()),
             {"augmented system", none, entries, ordering_work(pattern)},
             {"dissected augmented system", none, entries, dissection_work(pattern), true}};
  if (leaves_fewer_columns(matrix)) {
    trials_.insert(trials_.end() - 1, sparse_nodes("dual normal equations", pattern,
                                                   matrix.segment_count(), pattern.size()));
  }
  if (trials_[0].work > kDearOrdering * trials_[1].work) std::swap(trials_[0], trials_[1]);
  const double most_entries =
      std::max(entries, std::min(kMostNormalEntries, kMostNormalGrowth * entries));
  std::erase_if(trials_, [&](const OrderTrial& trial) { return trial.entries > most_entries; });
  best_.size.factor_work = kInfinity;
}

std::optional<double> OrderSearch::next_trial_work() const {
  return trials_.empty() ? std::nullopt : std::optional(trials_.front().work);
}

void OrderSearch::make_next_trial() {
  NewtonOrder order = order_after(matrix_, trials_.front(), team_, spend_);
  if (order.size.iteration_work() < kBetterShare * best_.size.iteration_work())
    best_ = std::move(order);
  trials_.erase(trials_.begin());
  // No order saves the work on the matrix's own entries.
  const double saveable =
      best_.size.iteration_work() - kLeastWorkPerEntry * matrix_.pattern().starts.back();
  std::erase_if(trials_, [&](const OrderTrial& trial) {
    return kUsualIterations * saveable <
           (trial.dissects ? kWorthDissecting : kWorthTrying) * trial.work;
  });
}

}  // namespace rowfold
