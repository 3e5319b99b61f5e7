// Chooses a forest's keys from scratch.
#include <cmath>

#include "basis/forest/forest.h"

namespace rowfold {
namespace {

// A cycle whose pivot is a smaller share of its two terms has gain one, but for rounding
// (the test of Olson 1989, ch. VIII G).
constexpr double kSingularCycle = 1e-9;

}  // namespace

/// Grows trees from the loops first. What they do not reach is grown from any node, and then
/// turned so that its best conditioned cycle roots it.
class ForestBuilder {
 public:
  ForestBuilder(Forest& forest, std::span<const Arc> arcs)
      : forest_(forest), arcs_(arcs), reached_(forest.node_count(), 0) {
    SparseMatrix<Position, Row> ends;
    ends.reserve(arcs.size(), 2 * arcs.size());
    for (const Arc& arc : arcs) {
      if (arc.head.valid()) {
        ends.add(arc.tail, 1.0);
        ends.add(arc.head, 1.0);
      }
      ends.finish_line();
    }
    incident_ = ends.transposed(forest.node_count());
  }

  void build(Variable first_loop) {
    for (const Arc& arc : arcs_) {
      if (!arc.head.valid() && reached_[arc.tail] == 0) reach(arc, forest_.ground());
    }
    grow();
    std::vector<Row> unrooted;
    for (const Row node : reached_.indices()) {
      if (reached_[node] != 0) continue;
      reach({Variable(first_loop.value() + node.value()), node, Row(), -1.0, 0.0},
            forest_.ground());
      grow();
      unrooted.push_back(node);
    }
    thread_nodes();
    for (const Row root : unrooted) close_best_cycle(root);
  }

 private:
  void reach(const Arc& key, Row parent) {
    reached_[key.tail] = 1;
    forest_.set_key(key, parent);
    order_.push_back(key.tail);
  }

  void grow() {
    for (; grown_ < order_.size(); ++grown_) {
      const Row node = order_[grown_];
      for (const Entry<Position>& entry : incident_[node]) {
        const Arc& arc = arcs_[entry.index.value()];
        const Arc key = arc.head == node ? arc : arc.reversed();
        if (reached_[key.tail] == 0) reach(key, node);
      }
    }
  }

  // Parents come first in `order_`. Putting each node right after its parent gives a preorder in
  // which the earliest child comes last.
  void thread_nodes() {
    const Row ground = forest_.ground();
    for (const Row node : forest_.links_.indices()) {
      forest_.links_[node].size = 1;
      forest_.last_[node] = node;
    }
    forest_.thread(ground, ground);
    for (const Row node : order_) {
      forest_.thread(node, forest_.next_[forest_.parent(node)]);
      forest_.thread(forest_.parent(node), node);
    }
    for (std::size_t k = order_.size(); k-- > 0;) {
      const Row node = order_[k];
      forest_.links_[forest_.parent(node)].size += forest_.subtree_size(node);
      forest_.last_[forest_.parent(node)] = forest_.last_[node];
    }
    forest_.cycle_root_.fill(Row());
    forest_.cycle_count_ = 0;
  }

  void close_best_cycle(Row root) {
    RowVector<double>& to_root = forest_.carried_;
    const Row end = forest_.next_[forest_.last_[root]];
    to_root[root] = 1.0;
    for (Row node = forest_.next_[root]; node != end; node = forest_.next_[node]) {
      to_root[node] = forest_.gain(node) * to_root[forest_.parent(node)];
    }
    const Arc* best = nullptr;
    double best_share = kSingularCycle;
    for (Row node = root; node != end; node = forest_.next_[node]) {
      for (const Entry<Position>& entry : incident_[node]) {
        const Arc& arc = arcs_[entry.index.value()];
        const double from_tail = arc.tail_value * to_root[arc.tail];
        const double from_head = arc.head_value * to_root[arc.head];
        const double share =
            std::abs(from_tail + from_head) / (std::abs(from_tail) + std::abs(from_head));
        if (share > best_share) {
          best_share = share;
          best = &arc;
        }
      }
    }
    if (best != nullptr) forest_.exchange(root, *best);
  }

  Forest& forest_;
  std::span<const Arc> arcs_;
  SparseMatrix<Row, Position> incident_;
  RowVector<Flag> reached_;
  std::vector<Row> order_;
  std::size_t grown_ = 0;
};

void Forest::build(std::span<const Arc> arcs, Variable first_loop) {
  sweep_.forget();
  ForestBuilder(*this, arcs).build(first_loop);
}

}  // namespace rowfold
