#include "start/barrier/augmented_matrix.h"

#include <algorithm>
#include <cmath>

namespace rowfold {
namespace {

// A node is dense, and left for the minimum degree order to place, if it has this many times the
// mean degree of its side, and more than the second number.
constexpr double kDenseRatio = 10.0;
constexpr double kLeastDenseDegree = 40.0;
// Another order is tried if the factorizations of a whole solve cost this many times as much.
constexpr double kWorthTrying = 6.0;
constexpr double kUsualFactorizations = 40.0;
// The work of AMD and of counting the factor, for each entry and for each node of a graph.
constexpr double kOrderingWorkPerEntry = 40.0;
constexpr double kOrderingWorkPerNode = 200.0;
// Normal equations with more entries than this for each of K's are not formed.
constexpr double kMostNormalGrowth = 100.0;
constexpr double kMostNormalEntries = 1e9;
constexpr std::int64_t kWorkBetweenReports = 1 << 18;

/// The nodes of one side of K that are eliminated before all others. No two are neighbours.
struct FirstNodes {
  const char* name;
  std::vector<Flag> is_first;
  /// At most so many entries does their elimination leave.
  double entries = 0.0;
};

FirstNodes sparse_nodes(const char* name, const SymmetricPattern& pattern, std::int32_t first,
                        std::int32_t end) {
  double entries = 0.0;
  double count = 0.0;
  for (std::int32_t node = first; node < end; ++node) {
    if (pattern.degree(node) <= 1) continue;
    entries += pattern.degree(node);
    ++count;
  }
  const double dense = std::max<double>(kLeastDenseDegree, kDenseRatio * entries / (count + 1.0));
  FirstNodes nodes{name, std::vector<Flag>(pattern.size(), 0)};
  for (std::int32_t node = first; node < end; ++node) {
    const double degree = pattern.degree(node);
    nodes.is_first[node] = degree <= dense ? 1 : 0;
    nodes.entries += degree <= dense ? degree * (degree - 1.0) : 2.0 * degree;
  }
  return nodes;
}

/// Segments with one entry, such as slacks, go before all else: they make no fill.
bool is_slack(const AugmentedMatrix& matrix, std::int32_t node) {
  return node < matrix.segment_count && matrix.pattern.degree(node) <= 1;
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

double ordering_work(double entries, double nodes) {
  return kOrderingWorkPerEntry * entries + kOrderingWorkPerNode * nodes;
}

NewtonOrder order_after(const AugmentedMatrix& matrix, const FirstNodes& first,
                        const WorkSink& spend) {
  const SymmetricPattern& pattern = matrix.pattern;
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
  spend(std::llround(ordering_work(static_cast<double>(graph.neighbours.size()), graph.size())));
  for (const std::int32_t k : minimum_degree_order(graph)) result.order.push_back(remaining[k]);
  result.size = count_factor(pattern, result.order);
  return result;
}

}  // namespace

AugmentedMatrix::AugmentedMatrix(const StandardForm& form) : segment_count(form.segment_count()) {
  pattern.neighbours.reserve(2 * std::size_t(form.matrix.nonzero_count()));
  values.reserve(pattern.neighbours.capacity());
  const auto append = [&](const auto& lines, std::int32_t first_neighbour) {
    for (const auto line : lines.lines()) {
      for (const auto& entry : lines[line]) {
        pattern.neighbours.push_back(first_neighbour + entry.index.value());
        values.push_back(double{entry.value});
      }
      pattern.finish_node();
    }
  };
  append(form.matrix, segment_count);
  append(form.matrix.transposed(form.row_count()), 0);
}

NewtonOrder choose_newton_order(const AugmentedMatrix& matrix, const WorkSink& spend) {
  const SymmetricPattern& pattern = matrix.pattern;
  const auto entries = static_cast<double>(pattern.neighbours.size());
  std::vector<FirstNodes> choices;
  choices.push_back(sparse_nodes("normal equations", pattern, 0, matrix.segment_count));
  choices.push_back({"augmented system", std::vector<Flag>(pattern.size(), 0), entries});
  choices.push_back(
      sparse_nodes("dual normal equations", pattern, matrix.segment_count, pattern.size()));

  NewtonOrder best;
  for (const FirstNodes& choice : choices) {
    if (choice.entries >
        std::max(entries, std::min(kMostNormalEntries, kMostNormalGrowth * entries)))
      continue;
    const bool is_first = *best.name == '\0';
    if (!is_first && kUsualFactorizations * best.size.factor_work <
                         kWorthTrying * ordering_work(choice.entries, pattern.size())) {
      continue;
    }
    NewtonOrder order = order_after(matrix, choice, spend);
    if (is_first || order.size.factor_work < best.size.factor_work) best = std::move(order);
  }
  return best;
}

}  // namespace rowfold
