// Dense solves with a forest, in one pass over an array that has parents before their children.
#pragma once

#include <vector>

#include "sparse/sparse_vector.h"

namespace rowfold {

class Forest;

/// Unlike the forest's thread, the array is read without waiting for each link. It is built by the
/// first solve, and follows exchanges only until that has cost as much as building it again.
class ForestSweep {
 public:
  /// Both work in place, and leave the list of nonzeros wrong.
  void solve(const Forest& forest, SparseVector<Position>& values);
  void solve_transposed(const Forest& forest, SparseVector<Position>& values);

  /// Moves a subtree that was hung anew to the end.
  void follow(const Forest& forest, Row top) {
    if (!steps_.empty()) move_to_end(forest, top);
  }
  void forget() { steps_.clear(); }

 private:
  /// A root is its own parent. A step whose node has moved on changes nothing.
  struct Step {
    Position node;
    Position parent;
    double inverse_pivot = 1.0;
    double gain = 0.0;
  };

  void build(const Forest& forest);
  void move_to_end(const Forest& forest, Row top);
  void append(const Forest& forest, Row node);

  std::vector<Step> steps_;  // Empty when out of date.
  RowVector<std::int32_t> places_;
  std::vector<std::int32_t> cycle_places_;  // Of the roots of cycles, also those that moved on.
};

}  // namespace rowfold
