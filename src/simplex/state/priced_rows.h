// The columns that a pivot row needs, stored by row.
//
// Invariant: while current, it holds exactly the nonbasic variables that are active and not fixed.
#pragma once

#include <optional>

#include "basis/basis_factorization.h"
#include "lp/scaled_lp.h"
#include "sparse/row_submatrix.h"

namespace rowfold {

class PricedRows {
 public:
  /// Borrows both.
  PricedRows(const ScaledLp& lp, const BasisFactorization& basis) : lp_(lp), basis_(basis) {}

  /// Builds the rows unless they are current.
  void update() {
    if (!is_current_) build();
  }
  const RowSubmatrix& rows() const {
    assert(is_current_);
    return *rows_;
  }

  /// Marks nonbasic variables that pivot rows leave out, so that their reduced costs go stale.
  /// An empty vector marks none.
  void set_inactive(VariableVector<Flag> is_inactive) {
    is_inactive_ = std::move(is_inactive);
    is_current_ = false;
  }
  bool has_inactive() const { return !is_inactive_.empty(); }

  void follow_exchange(Variable leaving, Variable entering) {
    const bool was_inactive = has_inactive() && std::exchange(is_inactive_[entering], 0) != 0;
    if (!is_current_) return;
    if (!was_inactive && !lp_.shape.is_fixed(entering)) rows_->remove(entering);
    if (!lp_.shape.is_fixed(leaving)) rows_->add(leaving);
  }
  /// For when the basis has changed in another way.
  void forget() { is_current_ = false; }

 private:
  void build() {
    if (!rows_) rows_.emplace(lp_.matrix, lp_.row_count);
    rows_->clear();
    for (const Variable variable : lp_.variables()) {
      if (has_inactive() && is_inactive_[variable] != 0) continue;
      if (!basis_.position_of(variable).valid() && !lp_.shape.is_fixed(variable))
        rows_->add(variable);
    }
    is_current_ = true;
  }

  const ScaledLp& lp_;
  const BasisFactorization& basis_;
  std::optional<RowSubmatrix> rows_;
  bool is_current_ = false;
  VariableVector<Flag> is_inactive_;
};

}  // namespace rowfold
