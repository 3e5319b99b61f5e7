// The columns that a pivot row needs, stored by row and, once a row is dense, by column.
//
// Invariant: while current, it holds exactly the nonbasic variables that are active and not fixed.
#pragma once

#include <optional>

#include "basis/basis_factorization.h"
#include "lp/scaled_lp.h"
#include "sparse/columns_by_length.h"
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
  /// Lists the columns on first use.
  const ColumnsByLength& columns() {
    assert(is_current_);
    if (!has_columns_) build_columns();
    return *columns_;
  }
  std::int32_t column_count() const { return column_count_; }
  std::int32_t entry_count() const { return entry_count_; }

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
    if (!was_inactive && !lp_.shape.is_fixed(entering)) remove(entering);
    if (!lp_.shape.is_fixed(leaving)) add(leaving);
  }
  /// For when the basis has changed in another way.
  void forget() { is_current_ = false; }

 private:
  bool is_priced(Variable variable) const {
    return (!has_inactive() || is_inactive_[variable] == 0) &&
           !basis_.position_of(variable).valid() && !lp_.shape.is_fixed(variable);
  }
  void add(Variable variable) {
    rows_->add(variable);
    if (has_columns_) columns_->add(variable);
    ++column_count_;
    entry_count_ += lp_.matrix.length(variable);
  }
  void remove(Variable variable) {
    rows_->remove(variable);
    if (has_columns_) columns_->remove(variable);
    --column_count_;
    entry_count_ -= lp_.matrix.length(variable);
  }
  void build() {
    if (!rows_) rows_.emplace(lp_.matrix, lp_.row_count);
    rows_->clear();
    has_columns_ = false;
    column_count_ = entry_count_ = 0;
    for (const Variable variable : lp_.variables()) {
      if (is_priced(variable)) add(variable);
    }
    is_current_ = true;
  }
  void build_columns() {
    if (!columns_) columns_.emplace(lp_.matrix);
    columns_->clear();
    for (const Variable variable : lp_.variables()) {
      if (is_priced(variable)) columns_->add(variable);
    }
    has_columns_ = true;
  }

  const ScaledLp& lp_;
  const BasisFactorization& basis_;
  std::optional<RowSubmatrix> rows_;
  std::optional<ColumnsByLength> columns_;
  bool is_current_ = false;
  bool has_columns_ = false;
  std::int32_t column_count_ = 0;
  std::int32_t entry_count_ = 0;
  VariableVector<Flag> is_inactive_;
};

}  // namespace rowfold
