// Work vectors whose cost follows their nonzeros, not their length.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "model/index.h"
#include "model/sparse_matrix.h"
#include "sparse/dense_loops.h"

namespace rowfold {

/// The place of a basic variable in the basis.
using Position = Index<struct PositionTag>;
template <typename T>
using PositionVector = IndexedVector<Position, T>;

/// A factored row's key, and a nonbinding row's logical, sit at the position of that row.
constexpr Position position_at(Row row) { return Position(row.value()); }
constexpr Row row_at(Position position) { return Row(position.value()); }

/// The columns of A, then one column -e_i for each row. Each is sorted by row.
using VariableMatrix = SparseMatrix<Variable, Row>;

/// Results of solves below this are cancellation noise on scaled data, and are dropped.
inline constexpr double kDropTolerance = 1e-14;

/// Residuals are multiplied by this before a solve, which lifts them clear of that tolerance.
inline constexpr double kResidualScale = 0x1p20;

// Two sums, so that an addition need not wait for the last.
template <typename I>
double dot(std::span<const Entry<I>> line, const IndexedVector<I, double>& values) {
  double even = line.size() % 2 == 1 ? line.back().value * values[line.back().index] : 0.0;
  double odd = 0.0;
  for (std::size_t k = 1; k < line.size(); k += 2) {
    even += line[k - 1].value * values[line[k - 1].index];
    odd += line[k].value * values[line[k].index];
  }
  return even + odd;
}

/// A dense array and the list of its nonzeros, each listed once.
template <typename I>
class SparseVector {
 public:
  explicit SparseVector(std::int32_t size) : values_(size, 0.0), indices_(size + kListPadding) {}

  double operator[](I index) const { return values_[index]; }
  std::span<const I> nonzeros() const { return {indices_.data(), count_}; }
  std::int32_t count() const { return static_cast<std::int32_t>(count_); }
  std::int32_t size() const { return values_.size(); }
  bool empty() const { return count_ == 0; }
  const IndexedVector<I, double>& dense() const { return values_; }

  void add(I index, double term) {
    const double old = values_[index];
    indices_[count_] = index;
    count_ += old == 0.0 ? 1 : 0;
    values_[index] = listed(old + term);
  }
  /// Needs `index` to be absent and `value` to be nonzero.
  void insert(I index, double value) {
    values_[index] = value;
    indices_[count_++] = index;
  }
  void add_multiple(std::span<const Entry<I>> line, double factor) {
    double* const values = values_.data();
    I* const indices = indices_.data();
    std::size_t count = count_;
    for (const Entry<I>& entry : line) {
      const I index = entry.index;
      const double old = values[index.value()];
      indices[count] = index;
      count += old == 0.0 ? 1 : 0;
      values[index.value()] = listed(old + factor * entry.value);
    }
    count_ = count;
  }
  /// Faster than `add_multiple`, but the list is wrong until `relist`.
  void add_multiple_unlisted(std::span<const Entry<I>> line, double factor) {
    double* const values = values_.data();
#pragma GCC unroll 4
    for (const Entry<I>& entry : line) values[entry.index.value()] += factor * entry.value;
  }
  /// Adds each entry times the value at its source, which no entry may change.
  void add_steps_unlisted(std::span<const Entry<I>> entries, const I* sources) {
    double* const values = values_.data();
#pragma GCC unroll 4
    for (const Entry<I>& entry : entries)
      values[entry.index.value()] += entry.value * values[(sources++)->value()];
  }
  void add_unlisted(I index, double term) { values_[index] += term; }
  void set_unlisted(I index, double value) { values_[index] = value; }

  /// Returns a value and zeroes it. The list is wrong until `forget`.
  double take(I index) { return std::exchange(values_[index], 0.0); }
  /// Empties the list once every value has been taken.
  void forget() { count_ = 0; }

  void clear() {
    if (is_dense()) {
      values_.fill(0.0);
    } else {
      for (const I index : nonzeros()) values_[index] = 0.0;
    }
    count_ = 0;
  }
  void drop_noise() {
    if (2 * count_ > indices_.size()) return relist();
    double* const values = values_.data();
    I* const indices = indices_.data();
    std::size_t count = 0;
    for (const I index : nonzeros()) {
      const double value = values[index.value()];
      const bool large = std::abs(value) > kDropTolerance;
      indices[count] = index;
      count += large ? 1 : 0;
      values[index.value()] = value * static_cast<double>(large);
    }
    count_ = count;
  }
  /// Lists the nonzeros anew, in order, and drops noise.
  void relist() {
    count_ = list_nonzeros({values_.data(), values_.data() + values_.size()}, kDropTolerance,
                           indices_.data());
  }
  /// Whether a sweep of the array beats the list.
  bool is_dense() const { return count_ * kDenseShare > indices_.size(); }

  /// Loops over a sorted list stream through memory.
  void sort_if_dense() {
    if (is_dense()) relist();
  }

  double dot(std::span<const Entry<I>> line) const { return rowfold::dot(line, values_); }

 private:
  // Keeps a listed entry nonzero when it cancels, and changes no value that matters.
  static constexpr double kListedZero = 1e-100;
  // Past one nonzero in this many, a sweep of the array beats the list.
  static constexpr std::size_t kDenseShare = 6;

  // Away from zero, because a term may itself be minus a listed zero.
  static double listed(double value) { return value + std::copysign(kListedZero, value); }

  IndexedVector<I, double> values_;
  std::vector<I> indices_;
  std::size_t count_ = 0;
};

}  // namespace rowfold
