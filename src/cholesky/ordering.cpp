#include "cholesky/ordering.h"

#include <amd.h>
#include <camd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <numeric>
#include <tuple>

#include "cholesky/least_cut.h"
#include "runtime/abandonable_call.h"

namespace rowfold {
namespace {

// Nearly all flops are in the first separators, so dissection ends this deep, or at parts this
// small. Only the third number of levels are worth a maximum flow.
constexpr std::int32_t kDissectionDepth = 7;
constexpr std::int32_t kLeastDissected = 300;
constexpr std::int32_t kLeastCutDepth = 4;
// A smaller separator is worth more than even shores, up to this share of the nodes on one.
constexpr double kMostOnShore = 0.85;

// A shorter call does not repay a thread and a copy of the graph.
constexpr double kLongCall = 1e7;

// AMD reads a node's list whenever a neighbour is eliminated, so a hub, which has this many times
// the mean degree, costs the square of its degree.
constexpr double kHubRatio = 10.0;
constexpr double kLeastHubDegree = 40.0;
constexpr double kWorkPerSquaredDegree = 1.5;
// Hubs that are simply put last may form a dense block. This is the work of all its factorizations,
// over the cube of its size.
constexpr double kWorkPerCubedHub = 0.5;

/// Which hubs AMD is to put last unseen, and what the others cost it.
struct Hubs {
  explicit Hubs(const SymmetricPattern& pattern) {
    const auto entries = static_cast<double>(pattern.neighbours.size());
    const double least = std::max(kLeastHubDegree, kHubRatio * entries / (pattern.size() + 1));
    std::vector<double> degrees;
    for (std::int32_t node = 0; node < pattern.size(); ++node) {
      const double degree = pattern.degree(node);
      if (degree > least && degree <= dense_degree(pattern)) degrees.push_back(degree);
    }
    std::sort(degrees.begin(), degrees.end(), std::greater());
    for (const double degree : degrees) work += kWorkPerSquaredDegree * degree * degree;
    // An order that has seen them is the better one, and is worth doubling the work.
    double least_cost = work - ordering_work(entries, pattern.size());
    double rest = work;
    for (std::size_t count = 1; count <= degrees.size(); ++count) {
      const double degree = degrees[count - 1];
      rest -= kWorkPerSquaredDegree * degree * degree;
      const double cost = rest + kWorkPerCubedHub * std::pow(static_cast<double>(count), 3);
      if (cost >= least_cost || (count < degrees.size() && degrees[count] == degree)) continue;
      least_cost = cost;
      work = rest;
      dense_ratio = (degree - 0.5) / std::sqrt(pattern.size());
    }
  }
  double dense_degree(const SymmetricPattern& pattern) const {
    return dense_ratio * std::sqrt(pattern.size());
  }

  double dense_ratio = AMD_DEFAULT_DENSE;
  double work = 0.0;
};

/// A part of the graph, which `originals` maps to the whole.
struct Subgraph {
  SymmetricPattern graph;
  std::vector<std::int32_t> originals;
};

/// Gives the part's separating nodes their height, and returns the shores that are worth the same.
std::vector<Subgraph> dissect(const Subgraph& whole, std::int32_t height,
                              std::vector<std::int32_t>& heights, const WorkSink& spend) {
  const SymmetricPattern& graph = whole.graph;
  std::vector<Shore> shores = find_separator(graph, spend);
  if (height > kDissectionDepth - kLeastCutDepth) {
    move_to_least_cut(graph, static_cast<std::int32_t>(kMostOnShore * graph.size()), shores, spend);
  }
  std::vector<Subgraph> parts(2);
  std::vector<std::int32_t> numbers(graph.size());
  for (std::int32_t node = 0; node < graph.size(); ++node) {
    if (shores[node] == Shore::kSeparator) {
      heights[whole.originals[node]] = height;
      continue;
    }
    std::vector<std::int32_t>& members = parts[static_cast<std::size_t>(shores[node])].originals;
    numbers[node] = static_cast<std::int32_t>(members.size());
    members.push_back(whole.originals[node]);
  }
  for (std::int32_t node = 0; node < graph.size() && height > 1; ++node) {
    if (shores[node] == Shore::kSeparator) continue;
    SymmetricPattern& part = parts[static_cast<std::size_t>(shores[node])].graph;
    for (const std::int32_t other : graph[node]) {
      if (shores[other] == shores[node]) part.neighbours.push_back(numbers[other]);
    }
    part.finish_node();
  }
  std::erase_if(parts, [](const Subgraph& part) { return part.graph.size() < kLeastDissected; });
  return parts;
}

/// The team shares the parts of one height, the largest first. Returns those of the next.
std::vector<Subgraph> dissect_all(std::vector<Subgraph> parts, std::int32_t height,
                                  std::vector<std::int32_t>& heights, ThreadTeam& team,
                                  const WorkSink& spend) {
  std::stable_sort(parts.begin(), parts.end(), [](const Subgraph& a, const Subgraph& b) {
    return a.graph.size() > b.graph.size();
  });
  std::vector<std::vector<Subgraph>> shores(parts.size());
  std::atomic<std::int64_t> work = 0;
  team.run(static_cast<std::int32_t>(parts.size()), [&](std::int32_t part, std::int32_t member) {
    shores[part] = dissect(parts[part], height, heights, [&](std::int64_t amount) {
      work += amount;
      member == 0 ? spend(0) : team.end_if_failed();
    });
  });
  spend(work);
  parts.clear();
  for (std::vector<Subgraph>& both : shores) {
    std::move(both.begin(), both.end(), std::back_inserter(parts));
  }
  return parts;
}

PivotOrder identity_order(std::int32_t size) {
  PivotOrder order(size);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

/// By CAMD where there are heights, lower ones first.
PivotOrder order_by_degree(const SymmetricPattern& pattern,
                           const std::vector<std::int32_t>& heights) {
  PivotOrder order = identity_order(pattern.size());
  if (pattern.neighbours.empty()) return order;
  static_assert(std::tuple(AMD_CONTROL, AMD_DENSE, AMD_OK) ==
                std::tuple(CAMD_CONTROL, CAMD_DENSE, CAMD_OK));
  std::array<double, AMD_CONTROL> control{};
  amd_defaults(control.data());
  control[AMD_DENSE] = Hubs(pattern).dense_ratio;
  const int status =
      heights.empty() ? amd_order(pattern.size(), pattern.starts.data(), pattern.neighbours.data(),
                                  order.data(), control.data(), nullptr)
                      : camd_order(pattern.size(), pattern.starts.data(), pattern.neighbours.data(),
                                   order.data(), control.data(), nullptr, heights.data());
  if (status < AMD_OK) throw std::bad_alloc();
  return order;
}

// AMD cannot be stopped, so a long call works on a copy.
PivotOrder order_stoppably(const SymmetricPattern& pattern,
                           const std::vector<std::int32_t>& heights, const WorkSink& spend) {
  const double work = ordering_work(pattern);
  spend(std::llround(work));
  if (work < kLongCall) return order_by_degree(pattern, heights);
  return run_abandonably(
      [pattern = pattern, heights = heights] { return order_by_degree(pattern, heights); },
      [&] { spend(0); });
}

}  // namespace

PivotOrder minimum_degree_order(const SymmetricPattern& pattern, const WorkSink& spend) {
  return order_stoppably(pattern, {}, spend);
}

double ordering_work(double entries, double nodes) { return 40.0 * entries + 300.0 * nodes; }

double ordering_work(const SymmetricPattern& pattern) {
  return ordering_work(static_cast<double>(pattern.neighbours.size()), pattern.size()) +
         Hubs(pattern).work;
}

PivotOrder dissection_order(const SymmetricPattern& pattern, ThreadTeam& team,
                            const WorkSink& spend) {
  // CAMD takes no height beyond the number of nodes.
  if (pattern.size() <= kDissectionDepth) return minimum_degree_order(pattern, spend);
  std::vector<std::int32_t> heights(pattern.size(), 0);
  std::vector<Subgraph> parts;
  parts.push_back({pattern, identity_order(pattern.size())});
  for (std::int32_t height = kDissectionDepth; height > 0; --height) {
    parts = dissect_all(std::move(parts), height, heights, team, spend);
  }
  return order_stoppably(pattern, heights, spend);
}

double dissection_work(const SymmetricPattern& pattern) {
  const double level =
      80.0 * static_cast<double>(pattern.neighbours.size()) + 400.0 * pattern.size();
  return kDissectionDepth * level + ordering_work(pattern);
}

}  // namespace rowfold
