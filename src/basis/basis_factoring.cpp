// BasisFactorization: forming and factoring the kernel, and repairing a singular basis.
#include <algorithm>
#include <cmath>

#include "basis/basis_factorization.h"

namespace rowfold {
namespace {

constexpr double kFirstPivotThreshold = 0.1;
constexpr double kLastPivotThreshold = 0.9;
// A nonkey column that needs more than this of some key takes its place. F11's determinant grows
// by that factor, so the trades end.
constexpr double kLargestPathEntry = 100.0;
constexpr int kMostRekeyingPasses = 4;
// Each repair adds logicals; a basis that needs more rounds than this is given up for them.
constexpr int kMostRepairs = 20;

}  // namespace

BasisFactorization::BasisFactorization(const VariableMatrix& matrix, std::int32_t row_count,
                                       FactorizationKind kind, std::int32_t factored_count,
                                       KernelOrdering ordering)
    : matrix_(matrix),
      kind_(kind),
      ordering_(ordering),
      factored_count_(factored_count),
      first_logical_(matrix.line_count() - row_count),
      explicit_lengths_(matrix.line_count()),
      variables_(row_count),
      positions_(matrix.line_count()),
      basic_rows_(matrix, row_count),
      row_ranks_(row_count),
      position_ranks_(row_count),
      kernel_indices_(row_count),
      pivot_threshold_(kFirstPivotThreshold),
      factored_rhs_(factored_count),
      kernel_column_(factored_count > 0 ? row_count : 0),
      key_rhs_(factored_count),
      path_(factored_count),
      entering_path_(factored_count) {
  for (const Variable variable : matrix.lines()) {
    std::int32_t length = matrix.length(variable);
    for (const Entry<Row>& entry : matrix[variable]) {
      if (!is_factored(entry.index)) break;
      --length;
    }
    explicit_lengths_[variable] = length;
  }
  if (factored_count == 0) return;
  keys_ = kind == FactorizationKind::kVub ? make_vub_keys(matrix, row_count, factored_count)
                                          : make_network_keys(matrix, row_count, factored_count);
}

bool BasisFactorization::raise_pivot_threshold() {
  if (pivot_threshold_ >= kLastPivotThreshold) return false;
  pivot_threshold_ = std::min(3.0 * pivot_threshold_, kLastPivotThreshold);
  return true;
}

bool BasisFactorization::load(std::span<const Variable> basics) {
  std::vector<Variable> repaired;
  for (int repairs = 0;; ++repairs) {
    seat_keys(repairs == 0 ? basics : repaired);
    if (factor_kernel()) break;
    repaired = repairs < kMostRepairs ? repaired_basics() : std::vector<Variable>();
  }
  for (std::size_t k = 0; k < nonkeys_.size(); ++k) {
    variables_[position_at(kernel_rows_[k])] = nonkeys_[k];
    positions_[nonkeys_[k]] = position_at(kernel_rows_[k]);
  }
  basic_rows_.assign({variables_.data(), variables_.data() + variables_.size()});
  binding_count_ = kernel_dimension();
  adopt_factors();
  swaps_.clear();
  return std::ssize(basics) == variables_.size() &&
         std::all_of(basics.begin(), basics.end(),
                     [&](Variable variable) { return positions_[variable].valid(); });
}

// Seats the keys and the explicit logicals, and lists the rows and columns that are left.
void BasisFactorization::seat_keys(std::span<const Variable> basics) {
  variables_.fill(Variable());
  positions_.fill(Position());
  const auto seat = [&](Variable variable, Row row) {
    variables_[position_at(row)] = variable;
    positions_[variable] = position_at(row);
  };
  if (keys_) keys_->choose(basics);
  for (const Row row : IndexRange<Row>(factored_count_)) seat(keys_->key(row), row);
  nonkeys_.clear();
  for (const Variable variable : basics) {
    if (is_explicit_logical(variable)) {
      seat(variable, Row(variable.value() - first_logical_.value()));
    } else if (!positions_[variable].valid()) {
      nonkeys_.push_back(variable);
    }
  }
  kernel_rows_.clear();
  row_ranks_.fill(Rank());
  position_ranks_.fill(Rank());
  kernel_indices_.fill(KernelRow());
  for (const Position position : variables_.indices()) {
    if (!variables_[position].valid()) kernel_rows_.push_back(row_at(position));
  }
}

bool BasisFactorization::refactor() {
  swaps_.clear();
  release_slack_rows();
  nonkeys_.clear();
  for (const Row row : kernel_rows_) nonkeys_.push_back(variables_[position_at(row)]);
  if (!factor_kernel()) return false;
  adopt_factors();
  return true;
}

void BasisFactorization::release_slack_rows() {
  std::erase_if(kernel_rows_, [&](Row row) {
    row_ranks_[row] = position_ranks_[position_at(row)] = Rank();
    kernel_indices_[row] = KernelRow();
    if (!positions_[logical_of(row)].valid()) return false;
    move_to(logical_of(row), position_at(row));
    return true;
  });
}

// Returns false if it traded keys, which outdates the columns formed before.
bool BasisFactorization::form_kernel(bool may_rekey) {
  for (std::size_t k = 0; k < kernel_rows_.size(); ++k) {
    kernel_indices_[kernel_rows_[k]] = KernelRow(static_cast<std::int32_t>(k));
  }
  kernel_.clear();
  bool keys_kept = true;
  for (Variable& variable : nonkeys_) {
    if (keys_) {
      factored_rhs_.add_multiple(factored_part(variable), 1.0);
      keys_->solve(factored_rhs_, path_);
      work_ += 20 + 10 * path_.count();
    }
    append_kernel_column(variable);
    Position worst;
    double largest = kLargestPathEntry;
    for (const Position position : path_.nonzeros()) {
      if (const double size = std::abs(path_.take(position)); size > largest) {
        largest = size;
        worst = position;
      }
    }
    path_.forget();
    if (may_rekey && worst.valid()) {
      const Variable old_key = variables_[worst];
      replace_key(worst, std::exchange(variable, old_key));
      keys_kept = false;
    }
  }
  return keys_kept;
}

// Needs the variable's path in `path_`.
void BasisFactorization::append_kernel_column(Variable variable) {
  const auto append = [&](Row row, double value) {
    if (kernel_indices_[row].valid()) kernel_.add(kernel_indices_[row], value);
  };
  work_ += 4 * explicit_lengths_[variable];
  if (path_.empty()) {
    for (const Entry<Row>& entry : explicit_part(variable)) append(entry.index, entry.value);
  } else {
    kernel_column_.add_multiple(explicit_part(variable), 1.0);
    for (const Position position : path_.nonzeros()) {
      kernel_column_.add_multiple(explicit_part(variables_[position]), -path_[position]);
    }
    for (const Row row : kernel_column_.nonzeros()) {
      const double value = kernel_column_.take(row);
      if (std::abs(value) > kDropTolerance) append(row, value);
    }
    kernel_column_.forget();
  }
  kernel_.finish_line();
}

bool BasisFactorization::factor_kernel() {
  const std::int64_t work_before = work_;
  for (int pass = 1; !form_kernel(pass < kMostRekeyingPasses);) ++pass;
  work_ += elimination_.factor(kernel_, kernel_dimension(), pivot_threshold_, ordering_, factors_);
  work_ += 8 * (factors_.lower.nonzero_count() + factors_.upper.nonzero_count());
  refactoring_work_ = work_ - work_before;
  return factors_.pivots.size() == kernel_dimension() && nonkeys_.size() == kernel_rows_.size();
}

void BasisFactorization::adopt_factors() {
  lu_.load(factors_);
  rank_rows_.clear();
  rank_positions_.clear();
  outside_columns_.clear();
  for (const LuFactors::Pivot& pivot : factors_.pivots) {
    const Row row = kernel_rows_[pivot.row.value()];
    row_ranks_[row] = rank_rows_.push_back(row);
  }
  for (const Rank rank : factors_.pivots.indices()) {
    seat_column(rank, positions_[nonkeys_[factors_.pivots[rank].column.value()]]);
  }
  update_count_ = 0;
  factors_are_stale_ = false;
}

// The seated variables, the columns that got a pivot, and the logicals of the rows that got none.
std::vector<Variable> BasisFactorization::repaired_basics() const {
  std::vector<Variable> basics;
  for (const Variable variable : variables_) {
    if (variable.valid()) basics.push_back(variable);
  }
  std::vector<Flag> has_pivot(kernel_rows_.size(), 0);
  for (const LuFactors::Pivot& pivot : factors_.pivots) {
    has_pivot[pivot.row.value()] = 1;
    basics.push_back(nonkeys_[pivot.column.value()]);
  }
  for (std::size_t k = 0; k < kernel_rows_.size(); ++k) {
    if (has_pivot[k] == 0) basics.push_back(logical_of(kernel_rows_[k]));
  }
  return basics;
}

}  // namespace rowfold
