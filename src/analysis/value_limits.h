// The primal ratio test of right-hand side ranging, with one solve for a whole tree of rows.
//
// Let the basic column j have entries in two binding rows only, p and i. Then
//
//     B^-1 e_i = (e_j + sum of a_sj e_s - a_pj B^-1 e_p) / a_ij
//
// where s runs over its other rows, whose logicals are basic. So along a tree of such columns, each
// row's solve is a multiple of its parent's, changed in a few places.
#pragma once

#include <vector>

#include "analysis/leeway.h"
#include "basis/basis_factorization.h"
#include "lp/scaled_lp.h"

namespace rowfold {

class ValueLimits {
 public:
  /// Borrows the LP and its basis. `leeways` are those of the basic values.
  ValueLimits(const ScaledLp& lp, BasisFactorization& basis, PositionVector<Leeway> leeways,
              RowVector<Flag> is_wanted);

  /// How far the nonbasic logical of a wanted row can move.
  Leeway logical_leeway(Row row);

 private:
  struct Node {
    Row row;
    std::size_t depth = 0;
    /// Where the column that leads to the parent is basic, and its entry in this row.
    Position position;
    double pivot = 0.0;
    /// The row's solve is this multiple of `rates_`.
    double scale = 1.0;
  };
  /// A node on the path from the root.
  struct Level {
    /// What the rates that cannot change below this node allow.
    Leeway settled;
    std::size_t change_count = 0;
  };

  bool binds(Row row) const { return !basis_.position_of(lp_.logical(row)).valid(); }
  template <typename Visit>
  void for_each_change(const Node& node, Visit visit) const;
  void grow_tree(Row root);
  void add_children(const Node& parent);
  void solve_root();
  void descend_to(const Node& node);
  void limit(Leeway& leeway, Position position, double rate) const;

  const ScaledLp& lp_;
  BasisFactorization& basis_;
  PositionVector<Leeway> leeways_;
  RowVector<Flag> is_wanted_;
  RowVector<Flag> is_reached_;
  RowVector<Leeway> results_;

  std::vector<Node> tree_;  // In preorder.
  std::vector<Node> waiting_;
  SparseVector<Row> unit_;
  SparseVector<Position> solved_;
  /// The root of the last tree that changes each position's rate.
  PositionVector<Row> changed_by_;
  /// The rates that may still change, and where they are or were nonzero.
  PositionVector<double> rates_;
  std::vector<Position> unsettled_;
  std::vector<Entry<Position>> old_rates_;
  std::vector<Level> path_;
};

}  // namespace rowfold
