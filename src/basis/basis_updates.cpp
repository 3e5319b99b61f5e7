// BasisFactorization: the three cases of an exchange.
#include <algorithm>
#include <cmath>

#include "basis/basis_factorization.h"

namespace rowfold {
namespace {

// The work of refactoring even an empty kernel.
constexpr std::int64_t kRefactoringOverhead = 2000;
// A key swap divides the other crossings by the chosen one; larger quotients spoil U.
constexpr double kLargestCrossingQuotient = 1e3;

}  // namespace

bool BasisFactorization::needs_refactoring() const {
  // Where the cost of updates grows evenly, the mean cost of a pivot is least once they have cost
  // as much as a refactoring.
  return factors_are_stale_ || lu_.is_full() ||
         lu_.update_work() > refactoring_work_ + kRefactoringOverhead;
}

void BasisFactorization::exchange(Position leaving, Variable entering, double pivot) {
  const bool row_binds = is_explicit_logical(variables_[leaving]);
  const bool row_slackens = is_explicit_logical(entering);
  if (is_key(leaving) && lu_.leaving_rhs().empty()) {
    exchange_uncrossed_key(leaving, entering);
    return;
  }
  binding_count_ += static_cast<int>(row_binds) - static_cast<int>(row_slackens);
  ++(row_binds ? (row_slackens ? counts_.rows_exchanged : counts_.grown)
               : (row_slackens ? counts_.shrunk : counts_.columns_exchanged));

  replace_variable(leaving, entering);
  if (is_key(leaving)) {
    exchange_crossed_key(leaving, entering, pivot);
  } else if (position_ranks_[leaving].valid()) {
    seat_column(lu_.replace_column(pivot), leaving);
  } else {
    const Rank rank = lu_.add_row_and_column(pivot);
    add_kernel_row(row_at(leaving), rank);
    seat_column(rank, leaving);
  }
}

void BasisFactorization::exchange_uncrossed_key(Position leaving, Variable entering) {
  ++counts_.forest_only;
  replace_variable(leaving, entering);
  replace_key(leaving, entering);
}

void BasisFactorization::replace_variable(Position position, Variable entering) {
  const Variable leaving = std::exchange(variables_[position], entering);
  positions_[leaving] = Position();
  positions_[entering] = position;
  basic_rows_.remove(leaving);
  basic_rows_.add(entering);
  work_ += 100 + 4 * (matrix_.length(leaving) + matrix_.length(entering));
  swaps_.clear();
  ++update_count_;
}

// The crossing column that comes first in U becomes the key, and the entering column takes its
// place in the kernel. If that is unstable the largest crossing does, and the factors are void.
void BasisFactorization::exchange_crossed_key(Position leaving, Variable entering, double pivot) {
  const KernelLu::Line crossings = lu_.leaving_rhs();  // With their signs reversed.
  const Entry<Rank> first = crossings.front();
  const Entry<Rank> largest = *std::max_element(
      crossings.begin(), crossings.end(),
      [](const auto& a, const auto& b) { return std::abs(a.value) < std::abs(b.value); });
  const double own = entering_path_[leaving];
  if (std::max(std::abs(own), std::abs(largest.value)) >
      kLargestCrossingQuotient * std::abs(first.value)) {
    const bool enters_as_key = std::abs(own) > std::abs(largest.value);
    replace_key(leaving, enters_as_key ? entering : variables_[rank_positions_[largest.index]]);
    factors_are_stale_ = true;
    return;
  }
  ++counts_.key_swaps;
  const Position vacated = rank_positions_[first.index];
  lu_.eliminate_crossings(-own / first.value);
  replace_key(leaving, variables_[vacated]);
  seat_column(lu_.replace_column(pivot), vacated);
}

// The variable now at `position` goes where `entering` was, which may be nowhere during a load.
void BasisFactorization::replace_key(Position position, Variable entering) {
  if (positions_[entering].valid()) {
    move_to(entering, position);
  } else {
    positions_[std::exchange(variables_[position], entering)] = Position();
    positions_[entering] = position;
  }
  changed_rows_.clear();
  keys_->exchange(row_at(position), entering, changed_rows_);
  for (const Row row : changed_rows_) move_to(keys_->key(row), position_at(row));
}

void BasisFactorization::add_kernel_row(Row row, Rank rank) {
  const Position position = position_at(row);
  for (const Entry<Variable>& entry : basic_rows_[row]) {
    const Rank column = position_ranks_[positions_[entry.index]];
    if (!column.valid()) continue;
    const std::span<Entry<Position>> outside = outside_columns_[column];
    std::partition_point(outside.begin(), outside.end(), [position](const Entry<Position>& e) {
      return e.index < position;
    })->value = 0.0;
  }
  kernel_rows_.push_back(row);
  row_ranks_[row] = rank;
  rank_rows_.resize(rank.value());
  rank_rows_.push_back(row);
}

// Ranks are seated in order.
void BasisFactorization::seat_column(Rank rank, Position position) {
  position_ranks_[position] = rank;
  rank_positions_.push_back(position);
  for (const Entry<Row>& entry : explicit_part(variables_[position])) {
    if (!row_ranks_[entry.index].valid())
      outside_columns_.add(position_at(entry.index), entry.value);
  }
  outside_columns_.finish_line();
}

void BasisFactorization::move_to(Variable variable, Position position) {
  const Position old = positions_[variable];
  if (old == position) return;
  std::swap(variables_[old], variables_[position]);
  positions_[variables_[old]] = old;
  positions_[variable] = position;
  swaps_.emplace_back(old, position);
}

}  // namespace rowfold
