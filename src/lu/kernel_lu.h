// The kernel's factors R L^-1 W = U, their solves, and their update (Forrest and Tomlin 1972).
//
// An update replaces a column of U by the spike R L^-1 a, moves it to the end, and restores the
// triangle by one row operation, which joins R.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "lu/dense_inverse.h"
#include "lu/flat_triangle.h"
#include "sparse/line_pool.h"

namespace rowfold {

/// Solves of one purpose have similar densities. The first and the third prepare an update.
enum class SolvePurpose { kEntering, kOther, kLeaving, kOtherTransposed };

/// R L^-1 W = U, where R is a product of row etas. Everything is indexed by rank, so that U is
/// upper triangular as stored. An update retires one rank and appends another. A row of W keeps
/// the rank that it first had; a column has the rank of its present pivot.
///
/// A sparse solve keeps a bit for each rank that may be nonzero and visits the bits in order, so
/// it needs no symbolic pass. A dense one tests every rank, or runs through flat copies of the
/// factors where their lines are short.
class KernelLu {
 public:
  using Line = std::span<const Entry<Rank>>;
  using LinePair = std::pair<Line, Line>;

  /// Needs a pivot in every row and column of `factors`.
  void load(const LuFactors& factors);

  /// Replaces fresh factors by their inverse, until the next `load`. It cannot follow a key swap.
  void invert();
  /// Takes a part of the inverse away from `source`, which may be this; see `DenseInverse::select`.
  void load_inverse(KernelLu& source, std::span<const Rank> rows, std::span<const Rank> columns);
  bool is_inverted() const { return is_inverted_; }

  /// Adds to the right-hand side of the next solve.
  void add(Rank rank, double value) {
    values_[rank] += value;
    mark(rank);
    loaded_ = true;
  }
  /// Each returns the nonzeros of its result, which last until the next solve.
  Line solve(SolvePurpose purpose);
  Line solve_transposed(SolvePurpose purpose);
  /// The first half of a kEntering solve, which is all that an update needs. Not for an inverse.
  void solve_for_spike();

  /// Whether a kEntering and a kOther solve are cheaper together. If so, add the second's
  /// right-hand side, set it aside, add the entering one, and solve the pair.
  bool suits_paired_solve() const;
  /// The share of the pair's work that the entering column alone would not need.
  double second_share_of_pair() const;
  void set_aside();
  LinePair solve_pair();

  /// The right-hand side of the last kLeaving solve, by ascending rank.
  Line leaving_rhs() const { return leaving_rhs_; }
  /// Subtracts multiples of the first column of `leaving_rhs` from its other columns, so that the
  /// others' entries there vanish, and `spike_factor` times it from the entering column.
  void eliminate_crossings(double spike_factor);
  /// Replaces the first column of `leaving_rhs` by the entering one. `pivot` is the simplex's.
  /// Returns the new column's rank.
  Rank replace_column(double pivot);
  /// Adds the row `leaving_rhs` and the entering column. Returns the rank of both.
  Rank add_row_and_column(double pivot);

  std::int32_t update_count() const { return static_cast<std::int32_t>(etas_.size()); }
  bool is_full() const {
    return is_inverted_ ? inverse_.update_count() >= DenseInverse::kMostUpdates
                        : update_count() >= most_updates(fresh_count_);
  }
  std::int64_t nonzero_count() const { return nonzero_count_; }
  /// All work so far, and the part since `load` that fresh factors would not have needed.
  std::int64_t work() const { return work_; }
  std::int64_t update_work() const { return update_work_; }

 private:
  /// Rounding errors add up along the updates that one solve meets. In a large kernel most updates
  /// lie apart, and a refactoring is dear.
  static std::int32_t most_updates(std::int32_t dimension) {
    return std::max(2000, dimension / 16);
  }

  /// Rank `target` = rank `source` + the eta's line, and `source` is retired. A new row has none.
  struct Eta {
    Rank source;
    Rank target;
  };
  using Lines = LinePool<Rank, Entry<Rank>>;

  void mark(Rank rank) { marks_[rank.value() >> 6] |= std::uint64_t{1} << (rank.value() & 63); }
  template <bool kSparse, typename Visit>
  void ascend(std::int32_t first, std::int32_t last, Visit visit);
  template <bool kSparse, typename Visit>
  void descend(Visit visit);
  template <bool kSparse>
  void subtract(Line line, double factor);
  template <bool kSparse>
  void run_solve(bool keep_spike);
  template <bool kSparse>
  void run_solve_transposed(bool keep_row);
  template <bool kSparse>
  void collect(std::vector<Entry<Rank>>& nonzeros);
  double work_by_lines(SolvePurpose purpose) const;
  double flat_work() const;
  bool suits_flat_solve(SolvePurpose purpose) const;
  void build_flat_columns();
  void run_flat_solve(bool keep_spike);
  void run_flat_solve_transposed(bool keep_row);
  void run_flat(const FlatTriangle& triangle);
  template <typename ValueOf>
  void collect_all(std::vector<Entry<Rank>>& nonzeros, ValueOf value_of);
  template <bool kSparse>
  void apply_etas_transposed();
  void apply_etas();
  void apply_etas_to_pairs();
  void subtract_spikes_from_pairs();
  void note_density(SolvePurpose purpose, Line result);
  Line finish_solve(SolvePurpose purpose);
  bool expects_sparse(SolvePurpose purpose) const;

  Line solve_by_inverse(SolvePurpose purpose);
  void make_room(std::int32_t dimension);

  void subtract_from_column(Rank column, Rank source, double factor);
  void retire(Rank rank);
  Rank append_pivot(Rank source, double eta_factor, double diagonal);

  std::int32_t fresh_count_ = 0;  // Ranks that `load` made.
  std::int32_t first_lower_ = 0;  // L has no entry before this rank.
  SparseMatrix<Rank, Rank> lower_columns_;
  SparseMatrix<Rank, Rank> lower_rows_;
  Lines upper_columns_;
  Lines upper_rows_;
  IndexedVector<Rank, double> inverse_diagonal_;  // Zero at a retired rank.
  std::vector<Eta> etas_;
  SparseMatrix<Rank, Rank> eta_lines_;

  // Copies of the fresh ranks, made on first use. Those of U are divided by its diagonal.
  FlatTriangle flat_lower_columns_;
  FlatTriangle flat_lower_rows_;
  FlatTriangle flat_upper_columns_;
  FlatTriangle flat_upper_rows_;
  bool fresh_columns_changed_ = false;  // The copies cannot follow that.

  bool is_inverted_ = false;
  DenseInverse inverse_;

  IndexedVector<Rank, double> values_;
  std::vector<std::uint64_t> marks_;
  bool loaded_ = false;
  IndexedVector<Rank, ValuePair> pairs_;
  std::vector<Entry<Rank>> result_;
  std::vector<Entry<Rank>> second_result_;
  std::vector<Entry<Rank>> spike_;  // R L^-1 times the entering column.
  std::vector<Entry<Rank>> leaving_rhs_;
  std::vector<Entry<Rank>> leaving_row_;  // `leaving_rhs_` times the inverse of U.
  std::array<double, 4> densities_{};

  IndexedVector<KernelRow, Rank> row_ranks_;
  IndexedVector<KernelColumn, Rank> column_ranks_;
  IndexedVector<Rank, std::int32_t> column_lengths_;
  std::int64_t nonzero_count_ = 0;
  std::int64_t fresh_nonzero_count_ = 0;
  std::int64_t work_ = 0;
  std::int64_t update_work_ = 0;
};

}  // namespace rowfold
