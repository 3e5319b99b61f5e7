// A square matrix with at most two entries a column, kept as rooted trees and one-trees
// (Olson 1989, ch. VI to VIII).
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "basis/forest/forest_sweep.h"
#include "sparse/arc.h"

namespace rowfold {

/// Rows are nodes, and each has a key arc whose tail it is. A key leads to the node's parent,
/// except at a root, where it is a loop or closes a cycle inside the root's tree. All roots hang
/// below one extra node, the ground, and a thread runs through the nodes in preorder.
class Forest {
 public:
  explicit Forest(std::int32_t node_count);

  /// Picks keys among `arcs`. A tree that they cannot root gets the loop -e_v, whose variable is
  /// `first_loop` + v.
  void build(std::span<const Arc> arcs, Variable first_loop);

  /// Solves F x = rhs. Empties `rhs`; `result` must be empty, and may end with noise in it.
  /// A dense one is listed in order.
  void solve(SparseVector<Row>& rhs, SparseVector<Position>& result);
  /// Solves F'y = rhs. Empties `rhs` and adds y to `result`.
  void solve_transposed(SparseVector<Position>& rhs, SparseVector<Row>& result);

  /// Replaces the key of `node`; the new matrix must be nonsingular. Returns the root of the
  /// subtree that was hung anew.
  Row exchange(Row node, const Arc& entering);
  /// The last exchange put its arc at `node` and then swapped these nodes' keys, in this order.
  std::span<const std::pair<Row, Row>> swaps() const { return swaps_; }

  std::int32_t node_count() const { return ground_.value(); }
  Row ground() const { return ground_; }
  const Arc& key(Row node) const { return keys_[node]; }
  Row parent(Row node) const { return links_[node].parent; }
  std::int32_t subtree_size(Row node) const { return links_[node].size; }
  Row next_in_preorder(Row node) const { return next_[node]; }
  Row previous_in_preorder(Row node) const { return previous_[node]; }
  Row last_descendant(Row node) const { return last_[node]; }
  /// One unit of a row's right-hand side takes `inverse_pivot` of its key and leaves `gain` for
  /// its parent. At a root the gain is zero and the pivot is that of the whole cycle.
  double inverse_pivot(Row node) const { return factors_[node].inverse_pivot; }
  double gain(Row node) const { return factors_[node].gain; }
  bool closes_cycle(Row node) const { return parent(node) == ground_ && keys_[node].head.valid(); }
  /// Calls `visit` with each other node on a root's cycle, and by how much its key falls as the
  /// root's key rises by one.
  template <typename Visit>
  void walk_cycle(Row root, Visit visit) const {
    double amount = keys_[root].head_value;
    for (Row node = keys_[root].head; node != root; node = parent(node)) {
      visit(node, amount * inverse_pivot(node));
      amount *= gain(node);
    }
  }

 private:
  friend class ForestBuilder;

  struct Link {
    Row parent;
    std::int32_t size = 1;
  };
  struct Factors {
    double inverse_pivot = 0.0;
    double gain = 0.0;
  };

  void solve_pair(Row first, Row second, SparseVector<Row>& rhs, SparseVector<Position>& result);
  void solve_many(SparseVector<Row>& rhs, SparseVector<Position>& result);
  void solve_along_paths(SparseVector<Row>& rhs, SparseVector<Position>& result);
  double eliminate(Row node, double amount, SparseVector<Position>& result) const;
  bool lie_above_many(std::span<const Position> sources) const;
  void spread(Row top, SparseVector<Position>& rhs, SparseVector<Row>& result);

  bool contains(Row top, Row node) const;
  Row open_cycle_around(Row node);
  void rehang(Row top, const Arc& arc, Row new_parent);
  void detach(Row top, Row new_parent);
  Row reverse_stem();
  void attach(Row top, Row last, Row new_parent);
  void set_key(const Arc& arc, Row parent);
  void close_cycle(Row root);
  void thread(Row before, Row after) {
    next_[before] = after;
    previous_[after] = before;
  }

  Row ground_;
  RowVector<Link> links_;
  RowVector<Row> next_;
  RowVector<Row> previous_;
  RowVector<Row> last_;  // The last node of each subtree in preorder.
  RowVector<Arc> keys_;
  RowVector<Factors> factors_;
  RowVector<Row> cycle_root_;  // For the head of an arc that closes a cycle, that arc's tail.
  std::int32_t cycle_count_ = 0;

  ForestSweep sweep_;
  double reach_ = 1.0;  // Nonzeros for each source, in the last solve that had many.

  std::vector<std::pair<Row, Row>> swaps_;
  std::vector<Row> path_;
  std::vector<Row> order_;
  RowVector<Flag> visited_;
  RowVector<double> carried_;
};

}  // namespace rowfold
