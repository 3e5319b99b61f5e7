// Rows in disjoint sets (Tarjan 1975), with signs that turn a set's columns into arcs.
#pragma once

#include <algorithm>
#include <cstdint>

#include "model/index.h"

namespace rowfold {

/// The root of a set is its first row, and has the sign one.
class SignedSets {
 public:
  struct Place {
    Row root;
    int sign;
  };

  explicit SignedSets(std::int32_t row_count) : nodes_(row_count) {
    for (const Row row : nodes_.indices()) nodes_[row].parent = row;
  }

  Place find(Row row) {
    int sign = 1;
    for (; nodes_[row].parent != row; row = nodes_[row].parent) {
      Node& node = nodes_[row];
      node = {nodes_[node.parent].parent, node.sign * nodes_[node.parent].sign};
      sign *= node.sign;
    }
    return {row, sign};
  }

  /// Puts two rows in one set, with signs of this product. Returns false if they have the other.
  bool join(Row a, Row b, int product) {
    if (nodes_[a].parent == nodes_[b].parent) return nodes_[a].sign * nodes_[b].sign == product;
    const Place first = find(a);
    const Place second = find(b);
    const int sign = first.sign * second.sign * product;
    if (first.root == second.root) return sign == 1;
    nodes_[std::max(first.root, second.root)] = {std::min(first.root, second.root), sign};
    return true;
  }

 private:
  struct Node {
    Row parent;
    int sign = 1;  // Relative to the parent's.
  };
  RowVector<Node> nodes_;
};

}  // namespace rowfold
