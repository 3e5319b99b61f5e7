// The columns that a pivot row needs, stored by row and, once a row is dense, by column.
//
// Invariant: while current, the rows hold exactly the nonbasic variables that are not fixed, with
// the inactive ones parked. The columns hold only the active ones.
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
  PricedRows(const ScaledLp& lp, const BasisFactorization& basis)
      : lp_(lp), basis_(basis), is_inactive_(lp.variable_count(), 0) {}

  /// Builds the rows unless they are current.
  void update();
  const RowSubmatrix& rows() const {
    assert(is_current_);
    return *rows_;
  }
  /// Lists the columns on first use.
  const ColumnsByLength& columns();
  /// Overwrites `products` with multipliers'a_j for each active column, by rows or by columns,
  /// whichever is cheaper. Returns the number of entries in the multipliers' rows.
  std::int64_t multiply(const SparseVector<Row>& multipliers, SparseVector<Variable>& products);
  /// Of the active columns.
  std::int32_t column_count() const { return column_count_; }

  /// Pivot rows leave an inactive variable out, so that its reduced cost goes stale.
  bool is_inactive(Variable variable) const { return is_inactive_[variable] != 0; }
  bool has_inactive() const { return inactive_count_ > 0; }
  /// Only nonbasic variables that are not fixed may be marked.
  void set_inactive(const VariableVector<Flag>& marks);
  /// Needs current rows.
  void activate(Variable variable);
  void activate_all();

  void follow_exchange(Variable leaving, Variable entering);
  /// For when the basis has changed in another way.
  void forget() { is_current_ = false; }

 private:
  bool is_held(Variable variable) const {
    return !basis_.position_of(variable).valid() && !lp_.shape.is_fixed(variable);
  }
  void deactivate(Variable variable);
  void count_in(Variable variable);
  void count_out(Variable variable);

  const ScaledLp& lp_;
  const BasisFactorization& basis_;
  std::optional<RowSubmatrix> rows_;
  std::optional<ColumnsByLength> columns_;
  bool is_current_ = false;
  bool has_columns_ = false;
  std::int32_t column_count_ = 0;
  std::int32_t entry_count_ = 0;
  std::int32_t inactive_count_ = 0;
  VariableVector<Flag> is_inactive_;
};

}  // namespace rowfold
