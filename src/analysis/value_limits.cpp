#include "analysis/value_limits.h"

#include <cmath>

namespace rowfold {
namespace {

// A row whose solve is further from its root's in size starts a tree of its own, so that the
// errors of the root's solve are not magnified.
constexpr double kLargestScale = 16.0;

}  // namespace

ValueLimits::ValueLimits(const ScaledLp& lp, BasisFactorization& basis,
                         PositionVector<Leeway> leeways, RowVector<Flag> is_wanted)
    : lp_(lp),
      basis_(basis),
      leeways_(std::move(leeways)),
      is_wanted_(std::move(is_wanted)),
      is_reached_(lp.row_count),
      results_(lp.row_count),
      unit_(lp.row_count),
      solved_(lp.row_count),
      changed_by_(lp.row_count),
      rates_(lp.row_count) {}

Leeway ValueLimits::logical_leeway(Row row) {
  if (is_reached_[row]) return results_[row];
  grow_tree(row);
  solve_root();
  for (const Node& node : tree_) {
    if (node.depth > 0) descend_to(node);
    if (!is_wanted_[node.row]) continue;
    Leeway leeway = path_.back().settled;
    for (const Position position : unsettled_) limit(leeway, position, rates_[position]);
    results_[node.row] = leeway.over(node.scale);
  }
  for (const Position position : unsettled_) rates_[position] = 0.0;
  return results_[row];
}

template <typename Visit>
void ValueLimits::for_each_change(const Node& node, Visit visit) const {
  const double factor = 1.0 / (node.pivot * node.scale);
  visit(node.position, factor);
  for (const Entry<Row>& entry : lp_.matrix[basis_.variable_at(node.position)]) {
    const Position slack = basis_.position_of(lp_.logical(entry.index));
    if (slack.valid()) visit(slack, factor * entry.value);
  }
}

void ValueLimits::grow_tree(Row root) {
  tree_.clear();
  is_reached_[root] = true;
  waiting_.push_back({root, 0, Position()});
  while (!waiting_.empty()) {
    const Node node = tree_.emplace_back(waiting_.back());
    waiting_.pop_back();
    add_children(node);
    if (node.depth == 0) continue;
    for_each_change(node, [&](Position position, double) { changed_by_[position] = root; });
  }
}

void ValueLimits::add_children(const Node& parent) {
  for (const Entry<Variable>& basic : basis_.basic_entries(parent.row)) {
    Entry<Row> other;
    int other_count = 0;
    for (const Entry<Row>& entry : lp_.matrix[basic.index]) {
      if (entry.index == parent.row || !binds(entry.index)) continue;
      if (++other_count > 1) break;
      other = entry;
    }
    if (other_count != 1 || is_reached_[other.index]) continue;
    const double scale = -parent.scale * basic.value / other.value;
    if (std::abs(scale) > kLargestScale || std::abs(scale) * kLargestScale < 1.0) continue;
    is_reached_[other.index] = true;
    waiting_.push_back(
        {other.index, parent.depth + 1, basis_.position_of(basic.index), other.value, scale});
  }
}

void ValueLimits::solve_root() {
  const Row root = tree_.front().row;
  unit_.insert(root, 1.0);
  basis_.solve(unit_, solved_);
  Leeway settled;
  unsettled_.clear();
  for (const Position position : solved_.nonzeros()) {
    if (changed_by_[position] == root) {
      rates_[position] = solved_[position];
      unsettled_.push_back(position);
    } else {
      limit(settled, position, solved_[position]);
    }
  }
  old_rates_.clear();
  path_.assign(1, {settled, 0});
}

// A column of the tree changes only once on any path, so unless the root's solve has it, it is
// settled at once. That keeps a deep tree from costing the square of its depth.
void ValueLimits::descend_to(const Node& node) {
  path_.resize(node.depth);
  for (; old_rates_.size() > path_.back().change_count; old_rates_.pop_back()) {
    const Entry<Position> old = old_rates_.back();
    rates_[old.index] = old.value;
    if (old.value == 0.0) unsettled_.pop_back();
  }
  Leeway settled = path_.back().settled;
  for_each_change(node, [&](Position position, double change) {
    const double old = rates_[position];
    if (position == node.position && old == 0.0) return limit(settled, position, change);
    if (old == 0.0) unsettled_.push_back(position);
    old_rates_.push_back({position, old});
    rates_[position] = old + change;
  });
  path_.push_back({settled, old_rates_.size()});
}

void ValueLimits::limit(Leeway& leeway, Position position, double rate) const {
  if (std::abs(rate) >= kLeastTableauEntry) leeway.restrict_to(leeways_[position], rate);
}

}  // namespace rowfold
