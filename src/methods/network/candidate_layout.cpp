#include "methods/network/candidate_layout.h"

namespace rowfold {
namespace {

// Smaller components are priced together.
constexpr std::int32_t kLeastPartSize = 200;

}  // namespace

RowVector<std::int32_t> number_components(const ScaledLp& lp) {
  RowVector<Row> leaders(lp.factored_count + 1);
  for (const Row node : leaders.indices()) leaders[node] = node;
  const auto leader_of = [&](Row node) {
    while (leaders[node] != node) node = leaders[node] = leaders[leaders[node]];
    return node;
  };
  for (const Variable column : lp.columns()) {
    const Arc arc = arc_of(lp.matrix, column, lp.factored_count);
    if (!arc.head.valid() || lp.shape.is_fixed(column)) continue;
    const Row first = leader_of(arc.tail);
    const Row second = leader_of(arc.head);
    leaders[std::max(first, second)] = std::min(first, second);
  }
  RowVector<std::int32_t> numbers(leaders.size());
  std::int32_t count = 0;
  for (const Row node : leaders.indices()) {
    numbers[node] = leaders[node] == node ? count++ : numbers[leaders[node]];
  }
  return numbers;
}

CandidateLayout lay_out_candidates(const ScaledLp& lp, const FlowForest& basis) {
  const RowVector<std::int32_t> components = number_components(lp);
  CandidateLayout layout;
  layout.places.resize(lp.column_count() + lp.factored_count);
  std::vector<std::int32_t> sizes(components[basis.ground()] + 1, 0);
  for (const Variable variable : lp.relaxed_variables()) {
    const Row tail = basis.arc(variable).tail;
    const std::int32_t component = components[tail.valid() ? tail : basis.ground()];
    layout.places[variable] = {0, component, basis.most_candidates(variable)};
    sizes[component] += layout.places[variable].candidate_count;
  }

  std::vector<std::int32_t> part_numbers;
  std::int32_t end = 0;
  for (const std::int32_t size : sizes) {
    if (layout.parts.empty() || end - layout.parts.back().first >= kLeastPartSize) {
      layout.parts.push_back({end, end});
    }
    part_numbers.push_back(static_cast<std::int32_t>(layout.parts.size()) - 1);
    end += size;
  }
  layout.variables.resize(end);
  // Neighbours in the file tend to be alike, so a block takes its candidates from all over its
  // part.
  const std::int32_t count = layout.places.size();
  const std::int32_t stride = std::max(3, count / std::max(lp.factored_count, 1));
  for (std::int32_t first = 0; first < stride; ++first) {
    for (std::int32_t index = first; index < count; index += stride) {
      CandidateLayout::Place& place = layout.places[Variable(index)];
      place.part = part_numbers[place.part];
      std::int32_t& part_end = layout.parts[place.part].end;
      place.first_candidate = part_end;
      for (int k = 0; k < place.candidate_count; ++k)
        layout.variables[part_end++] = Variable(index);
    }
  }
  return layout;
}

}  // namespace rowfold
