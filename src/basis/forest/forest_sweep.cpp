#include "basis/forest/forest_sweep.h"

#include "basis/forest/forest.h"

namespace rowfold {
namespace {

// Empty steps may lengthen a pass by a quarter.
std::size_t most_steps(const Forest& forest) {
  return static_cast<std::size_t>(forest.node_count()) * 5 / 4;
}

}  // namespace

void ForestSweep::solve(const Forest& forest, SparseVector<Position>& values) {
  if (steps_.empty()) build(forest);
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    const double amount = values[step->node];
    values.add_unlisted(step->parent, amount * step->gain);
    values.set_unlisted(step->node, amount * step->inverse_pivot);
  }
  for (const std::int32_t place : cycle_places_) {
    const Row root = row_at(steps_[place].node);
    if (places_[root] != place) continue;
    const double closing = values[position_at(root)];
    if (closing == 0.0) continue;
    forest.walk_cycle(root, [&](Row node, double rate) {
      values.add_unlisted(position_at(node), -rate * closing);
    });
  }
}

void ForestSweep::solve_transposed(const Forest& forest, SparseVector<Position>& values) {
  if (steps_.empty()) build(forest);
  for (const std::int32_t place : cycle_places_) {
    const Row root = row_at(steps_[place].node);
    if (places_[root] != place) continue;
    double source = values[position_at(root)];
    forest.walk_cycle(root,
                      [&](Row node, double rate) { source -= rate * values[position_at(node)]; });
    values.set_unlisted(position_at(root), source);
  }
  for (const Step& step : steps_) {
    values.set_unlisted(step.node,
                        values[step.node] * step.inverse_pivot + step.gain * values[step.parent]);
  }
}

void ForestSweep::build(const Forest& forest) {
  steps_.reserve(most_steps(forest));
  places_.resize(forest.node_count());
  cycle_places_.reserve(most_steps(forest));
  cycle_places_.clear();
  for (Row node = forest.next_in_preorder(forest.ground()); node != forest.ground();
       node = forest.next_in_preorder(node)) {
    append(forest, node);
  }
}

void ForestSweep::move_to_end(const Forest& forest, Row top) {
  const std::int32_t count = forest.subtree_size(top);
  if (steps_.size() + count > most_steps(forest)) return forget();
  Row node = top;
  for (std::int32_t k = 0; k < count; ++k, node = forest.next_in_preorder(node)) {
    steps_[places_[node]] = {position_at(node), position_at(node)};
    append(forest, node);
  }
}

void ForestSweep::append(const Forest& forest, Row node) {
  const Row parent = forest.parent(node) == forest.ground() ? node : forest.parent(node);
  places_[node] = static_cast<std::int32_t>(steps_.size());
  steps_.push_back(
      {position_at(node), position_at(parent), forest.inverse_pivot(node), forest.gain(node)});
  if (forest.closes_cycle(node)) cycle_places_.push_back(places_[node]);
}

}  // namespace rowfold
