// A restricted LP: some of an LP's factored rows and columns, and all its explicit rows. The
// variables that it leaves out stay at given values, which move into its rows' limits.
#pragma once

#include "lp/vertex.h"

namespace rowfold {

/// Whether a restricted LP with this many variables repays its copy.
bool is_small_restriction(const ScaledLp& lp, double count);

/// A child that sits on its variable bound, and so moves by `gain` times its parent.
struct CarriedChild {
  Variable parent;
  Variable child;
  double gain;
};

class RestrictedLp {
 public:
  /// The variables that are not kept stay at `values`. A row is kept with its logical, and must be
  /// unless it is factored and holds whatever the kept variables do.
  static RestrictedLp around(const ScaledLp& whole, const VariableVector<Flag>& keeps,
                             const VariableVector<double>& values);
  /// About `share` of the GUB sets, at random, with that share of what all sets have in common: the
  /// explicit rows' limits and the columns in no set. Its duals estimate those of the whole.
  static RestrictedLp sample(const ScaledLp& whole, double share);

  const ScaledLp& lp() const { return lp_; }
  /// Adds children that are left out to their parents' columns and costs (Schrage 1975). The value
  /// at which such a child was left out is the one that it has where its parent is zero.
  void carry(const ScaledLp& whole, std::span<const CarriedChild> children);
  /// Makes all rows explicit.
  void unfactor() {
    lp_.kind = FactorizationKind::kNone;
    lp_.factored_count = lp_.inner_count = 0;
  }
  /// The variable of the whole that each is.
  std::span<const Variable> originals() const {
    return {originals_.data(), originals_.data() + originals_.size()};
  }
  /// None for a variable of the whole that is not kept.
  Variable copy_of(Variable original) const { return copies_[original]; }
  /// Takes the kept part of a vertex of the whole.
  Vertex narrow(const Vertex& whole) const;
  /// Replaces that part. Its basics take the places of its rows in the whole, in order.
  void widen(const Vertex& part, Vertex& whole) const;

 private:
  RestrictedLp(const ScaledLp& whole, const VariableVector<Flag>& keeps,
               const RowVector<double>& outside_activities, double common_share);

  ScaledLp lp_;
  VariableVector<Variable> originals_;
  std::vector<Row> original_rows_;
  VariableVector<Variable> copies_;
  VariableVector<double> offsets_;  // A variable's value in the whole less that here.
};

}  // namespace rowfold
