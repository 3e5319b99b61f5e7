// Solves with a simplex basis, of which only the kernel is LU-factored (Olson 1989, ch. III to V).
#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "basis/elimination.h"
#include "basis/kernel_lu.h"
#include "basis/key_block.h"
#include "basis/row_submatrix.h"
#include "model/options.h"

namespace rowfold {

/// How often each kind of exchange has occurred.
struct ExchangeCounts {
  std::int64_t forest_only = 0;  ///< A key left that no nonkey column crossed.
  std::int64_t key_swaps = 0;    ///< A crossed key first traded places with a nonkey column.
  std::int64_t grown = 0;        ///< A column replaced an explicit logical.
  std::int64_t shrunk = 0;       ///< An explicit logical replaced a column.
  std::int64_t rows_exchanged = 0;
  std::int64_t columns_exchanged = 0;
};

/// With keys (1), nonkeys (2) and the logicals of the outside rows, the basis is
///
///     factored rows   F11  F12   0
///     kernel rows     E11  E12   0        W = E12 - E11 F11^-1 F12
///     outside rows    N1   N2   -I
///
/// After a refactoring the kernel rows are the binding explicit rows. One that stops binding stays
/// in the kernel until the next. Keys and outside logicals sit at their rows' positions, so
/// variables move: see `swaps`.
class BasisFactorization {
 public:
  /// Borrows the matrix, whose first `factored_count` rows have the structure of `kind`.
  /// Call `load` first.
  BasisFactorization(const VariableMatrix& matrix, std::int32_t row_count, FactorizationKind kind,
                     std::int32_t factored_count, KernelOrdering ordering);

  /// Chooses keys anew and factors. Dependent or surplus variables are left out and logicals fill
  /// the gaps. Returns whether the basis is exactly `basics`.
  bool load(std::span<const Variable> basics);
  /// Factors the kernel alone. If it returns false the kernel is singular, and `load` must follow.
  bool refactor();
  /// No solve may follow an exchange that leaves this true, before `refactor`.
  bool needs_refactoring() const;
  bool has_updates() const { return update_count_ > 0; }
  /// Makes later factors more stable and less sparse. Returns false at the limit.
  bool raise_pivot_threshold();

  /// If not empty, the only entries of a result that need to be right.
  using Wanted = std::span<const Position>;

  /// B x = rhs and B'y = rhs. Each empties `rhs` and overwrites `result`.
  void solve(SparseVector<Row>& rhs, SparseVector<Position>& result, Wanted wanted = {});
  void solve_transposed(SparseVector<Position>& rhs, SparseVector<Row>& result);
  /// The same for a variable's column and for a unit vector. Both must precede an exchange.
  void solve_entering(Variable entering, SparseVector<Position>& result);
  void solve_leaving(Position leaving, SparseVector<Row>& result);

  /// `pivot` is the entry of the solved entering column at `leaving`.
  void exchange(Position leaving, Variable entering, double pivot);
  /// Replaces a key that no nonkey column crosses. Needs no solve, and keeps `solve_leaving` valid.
  void exchange_uncrossed_key(Position leaving, Variable entering);
  /// An exchange puts the entering variable at the leaving position. Then it, or a refactoring,
  /// swaps the variables at these positions, in this order.
  std::span<const std::pair<Position, Position>> swaps() const { return swaps_; }

  Variable variable_at(Position position) const { return variables_[position]; }
  /// None for a nonbasic variable.
  Position position_of(Variable variable) const { return positions_[variable]; }
  std::span<const Entry<Variable>> basic_entries(Row row) const { return basic_rows_[row]; }

  FactorizationKind kind() const { return kind_; }
  std::int32_t factored_count() const { return factored_count_; }
  std::int32_t binding_count() const { return binding_count_; }
  std::int32_t kernel_dimension() const { return static_cast<std::int32_t>(kernel_rows_.size()); }
  std::int64_t kernel_nonzeros() const { return lu_.nonzero_count(); }
  const ExchangeCounts& exchange_counts() const { return counts_; }
  /// Counted work, in about nanoseconds.
  std::int64_t work() const { return work_ + lu_.work(); }

 private:
  Variable logical_of(Row row) const { return Variable(first_logical_.value() + row.value()); }
  bool is_factored(Row row) const { return row.value() < factored_count_; }
  bool is_key(Position position) const { return position.value() < factored_count_; }
  bool is_explicit_logical(Variable variable) const {
    return variable.value() >= first_logical_.value() + factored_count_;
  }
  std::span<const Entry<Row>> factored_part(Variable variable) const {
    return matrix_[variable].first(matrix_.length(variable) - explicit_lengths_[variable]);
  }
  std::span<const Entry<Row>> explicit_part(Variable variable) const {
    return matrix_[variable].last(explicit_lengths_[variable]);
  }

  // Factoring.
  void seat_keys(std::span<const Variable> basics);
  void release_slack_rows();
  bool form_kernel(bool may_rekey);
  void append_kernel_column(Variable variable);
  bool factor_kernel();
  void adopt_factors();
  std::vector<Variable> repaired_basics() const;

  // Solving.
  void add_to_rhs(Row row, double value, SparseVector<Position>& result);
  void finish_solve(SolvePurpose purpose, SparseVector<Position>& path,
                    SparseVector<Position>& result, Wanted wanted);
  void subtract_nonkey_paths(KernelLu::Line nonkeys, SparseVector<Position>& result, Wanted wanted);
  bool is_cheaper_to_gather(Wanted wanted) const;
  void gather_from_path(Wanted wanted, SparseVector<Position>& result);
  void add_to_transposed_rhs(Position position, double value, SparseVector<Row>& result);
  void finish_solve_transposed(SolvePurpose purpose, SparseVector<Row>& result);
  void subtract_key_entries(KernelLu::Line multipliers);
  void subtract_crossings(const SparseVector<Row>& potentials);

  // Updating.
  void replace_variable(Position position, Variable entering);
  void exchange_crossed_key(Position leaving, Variable entering, double pivot);
  void replace_key(Position position, Variable entering);
  void add_kernel_row(Row row, Rank rank);
  void seat_column(Rank rank, Position position);
  void move_to(Variable variable, Position position);

  const VariableMatrix& matrix_;
  FactorizationKind kind_;
  KernelOrdering ordering_;
  std::int32_t factored_count_;
  Variable first_logical_;
  VariableVector<std::int32_t> explicit_lengths_;

  PositionVector<Variable> variables_;
  VariableVector<Position> positions_;
  std::vector<std::pair<Position, Position>> swaps_;
  RowSubmatrix basic_rows_;
  std::unique_ptr<KeyBlock> keys_;  // Null without factored rows.

  std::vector<Row> kernel_rows_;
  KernelLu lu_;
  RowVector<Rank> row_ranks_;            // None outside the kernel.
  PositionVector<Rank> position_ranks_;  // None but for nonkeys.
  IndexedVector<Rank, Row> rank_rows_;
  IndexedVector<Rank, Position> rank_positions_;
  SparseMatrix<Rank, Position> outside_columns_;  // N2, sorted; zero where a row has joined since.

  std::vector<Variable> nonkeys_;  // The kernel's columns while it is factored.
  RowVector<KernelRow> kernel_indices_;
  KernelMatrix kernel_;
  Elimination elimination_;
  LuFactors factors_;
  double pivot_threshold_;

  SparseVector<Row> factored_rhs_;
  SparseVector<Row> kernel_column_;
  SparseVector<Position> key_rhs_;
  SparseVector<Position> path_;
  SparseVector<Position> entering_path_;  // F11^-1 times the entering column's factored part.
  std::vector<Row> changed_rows_;

  std::int32_t binding_count_ = 0;
  std::int32_t update_count_ = 0;
  bool factors_are_stale_ = false;
  std::int64_t work_ = 0;
  std::int64_t refactoring_work_ = 0;
  ExchangeCounts counts_;
};

}  // namespace rowfold
