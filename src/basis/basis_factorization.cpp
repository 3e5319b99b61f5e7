#include "basis/basis_factorization.h"

#include <algorithm>
#include <cmath>

namespace rowfold {
namespace {

// Each repair adds logicals; a basis that needs more rounds than this is given up for them.
constexpr int kMostRepairs = 20;
// Refactoring reads a kernel in no order, while the updates stay in the cache. Its time for a unit
// of work doubles at the first number of rows, and grows no further beyond the second.
constexpr std::int32_t kCachedRows = 30'000;
constexpr std::int32_t kUncachedRows = 90'000;
// The work of refactoring even an empty kernel.
constexpr std::int64_t kRefactoringOverhead = 2000;
// A key swap divides the other crossings by the chosen one; larger quotients spoil U.
constexpr double kLargestCrossingQuotient = 1e3;
// The inverse is cheaper than factors with one nonzero for so many of its entries, while it fits
// the cache. The factors are looked at again after so many updates for each row.
constexpr std::int64_t kEntriesPerNonzero = 24;
constexpr std::int64_t kLargestInverse = 1000;
constexpr std::int32_t kInverseLifetime = 40;
// An inverse that solves as well as this counts as fresh.
constexpr double kInverseError = 1e-9;

}  // namespace

BasisFactorization::BasisFactorization(const VariableMatrix& matrix, std::int32_t row_count,
                                       FactorizationKind kind, std::int32_t factored_count,
                                       KernelOrdering ordering, std::int32_t inner_count)
    : kind_(kind),
      matrix_(matrix, row_count, factored_count, inner_count),
      heading_(matrix_, kind),
      kernel_(matrix_, heading_),
      builder_(matrix_, heading_, ordering),
      solver_(kind, matrix_, heading_, kernel_) {}

bool BasisFactorization::load(std::span<const Variable> basics, const StopPoll& poll) {
  std::vector<Variable> repaired;
  for (int repairs = 0;; ++repairs) {
    builder_.nonkeys() = heading_.seat_keys(repairs == 0 ? basics : repaired);
    builder_.rows() = heading_.open_rows();
    if (builder_.factor(poll)) break;
    repaired = repairs < kMostRepairs ? builder_.repaired_basics() : std::vector<Variable>();
  }
  heading_.seat_nonkeys(builder_.nonkeys(), builder_.rows());
  adopt_factors();
  return std::ssize(basics) == matrix_.row_count() &&
         std::all_of(basics.begin(), basics.end(),
                     [&](Variable variable) { return position_of(variable).valid(); });
}

bool BasisFactorization::load_grown(BasisFactorization& smaller, std::span<const Variable> basics,
                                    const StopPoll& poll) {
  may_invert_ = smaller.may_invert_;
  work_at_inverting_ = smaller.work_at_inverting_ - smaller.work();
  inverse_age_ = smaller.inverse_age_ + smaller.update_count_;
  const bool is_inverted = smaller.kernel_.lu().is_inverted();
  if (heading_.has_keys() || (smaller.has_updates() && !is_inverted)) return load(basics, poll);
  heading_.seat_keys(basics);
  is_inverted ? list_ranks(smaller) : builder_.copy_factors(smaller.builder_);
  heading_.seat_nonkeys(builder_.nonkeys(), builder_.rows());
  if (is_inverted) return keep_inverse(smaller) || load(basics, poll);
  adopt_factors();
  return true;
}

// The binding rows and the nonkeys that are no logicals, with the ranks that they have there.
void BasisFactorization::list_ranks(const BasisFactorization& source) {
  builder_.rows().clear();
  builder_.nonkeys().clear();
  row_ranks_.clear();
  column_ranks_.clear();
  for (const Row row : source.kernel_.rows()) {
    if (!source.position_of(source.matrix_.logical_of(row)).valid()) {
      builder_.rows().push_back(row);
      row_ranks_.push_back(source.kernel_.rank_of(row));
    }
    if (const Variable nonkey = source.variable_at(position_at(row));
        !source.matrix_.is_explicit_logical(nonkey)) {
      builder_.nonkeys().push_back(nonkey);
      column_ranks_.push_back(source.kernel_.rank_of(position_at(row)));
    }
  }
}

// After `list_ranks`. Returns false if the inverse is worn.
bool BasisFactorization::keep_inverse(BasisFactorization& source) {
  inverse_age_ += update_count_;
  kernel_.load(builder_.rows(), builder_.nonkeys(), source.kernel_, row_ranks_, column_ranks_);
  count_binding_rows();
  return inverse_age_ < kInverseLifetime * kernel_.dimension() &&
         kernel_.probe_error() <= kInverseError;
}

// Inverting takes a solve for each row, and waits until the pivots have cost that much.
bool BasisFactorization::suits_inverse() const {
  const std::int64_t rows = kernel_.dimension();
  return may_invert_ && rows > 0 && rows <= kLargestInverse &&
         rows * rows <= kEntriesPerNonzero * kernel_nonzeros() &&
         work() - work_at_inverting_ > rows * kernel_nonzeros();
}

// Rows that no longer bind leave the kernel, and their logicals return to their own positions.
bool BasisFactorization::refactor(const StopPoll& poll) {
  heading_.forget_swaps();
  const bool is_inverted = kernel_.lu().is_inverted();
  if (is_inverted) list_ranks(*this);
  std::vector<Row>& rows = builder_.rows();
  rows.clear();
  for (const Row row : kernel_.rows()) {
    const Variable logical = matrix_.logical_of(row);
    position_of(logical).valid() ? heading_.move_to(logical, position_at(row))
                                 : rows.push_back(row);
  }
  if (is_inverted && keep_inverse(*this)) return true;
  builder_.nonkeys().clear();
  for (const Row row : rows) builder_.nonkeys().push_back(variable_at(position_at(row)));
  if (!builder_.factor(poll)) return false;
  adopt_factors();
  return true;
}

void BasisFactorization::adopt_factors() {
  kernel_.load(builder_.rows(), builder_.nonkeys(), builder_.factors());
  count_binding_rows();
  if (!suits_inverse()) return;
  kernel_.lu().invert();
  work_at_inverting_ = work();
  inverse_age_ = 0;
  if (kernel_.probe_error() <= kInverseError) return;
  may_invert_ = false;
  kernel_.load(builder_.rows(), builder_.nonkeys(), builder_.factors());
}

void BasisFactorization::count_binding_rows() {
  binding_count_ = 0;
  for (const Row row : kernel_.rows()) binding_count_ += matrix_.is_inner(row) ? 0 : 1;
  update_count_ = 0;
  factors_are_stale_ = false;
  assert(heading_.is_consistent() && kernel_.is_consistent());
}

bool BasisFactorization::counts_as_binding(Variable logical) const {
  return matrix_.is_explicit_logical(logical) && !matrix_.is_inner(matrix_.row_of(logical));
}

bool BasisFactorization::needs_refactoring() const {
  // Where the cost of updates grows evenly, the mean cost of a pivot is least once they have cost
  // as much as a refactoring.
  const std::int64_t work = builder_.last_work();
  const std::int64_t misses = work * std::min(kernel_.dimension(), kUncachedRows) / kCachedRows;
  return factors_are_stale_ || kernel_.lu().is_full() ||
         kernel_.lu().update_work() > work + misses + kRefactoringOverhead;
}

// There are three cases: a key leaves that no nonkey crosses, and only the forest changes; a
// crossed key leaves, and first trades places with a nonkey; or a column of the kernel is replaced.
void BasisFactorization::exchange(Position leaving, Variable entering, double pivot) {
  assert(!factors_are_stale_ && pivot != 0.0);
  if (heading_.is_key(leaving) && kernel_.lu().leaving_rhs().empty()) {
    return exchange_uncrossed_key(leaving, entering);
  }
  const bool row_binds = matrix_.is_explicit_logical(variable_at(leaving));
  const bool row_slackens = matrix_.is_explicit_logical(entering);
  binding_count_ += static_cast<int>(counts_as_binding(variable_at(leaving))) -
                    static_cast<int>(counts_as_binding(entering));
  ++(row_binds ? (row_slackens ? counts_.rows_exchanged : counts_.grown)
               : (row_slackens ? counts_.shrunk : counts_.columns_exchanged));

  replace_variable(leaving, entering);
  if (heading_.is_key(leaving)) {
    exchange_crossed_key(leaving, entering, pivot);
  } else {
    kernel_.replace_column(leaving, pivot);
  }
}

void BasisFactorization::exchange_uncrossed_key(Position leaving, Variable entering) {
  ++counts_.forest_only;
  replace_variable(leaving, entering);
  heading_.replace_key(leaving, entering);
}

void BasisFactorization::replace_variable(Position position, Variable entering) {
  const VariableMatrix& matrix = matrix_.whole();
  exchange_work_ += 100 + 4 * (matrix.length(variable_at(position)) + matrix.length(entering));
  heading_.replace(position, entering);
  ++update_count_;
}

// The crossing column that comes first in U becomes the key, and the entering column takes its
// place in the kernel. If that is unstable the largest crossing does, and the factors are void.
void BasisFactorization::exchange_crossed_key(Position leaving, Variable entering, double pivot) {
  // `solve_leaving` has left the key's row of F11^-1 F12 there, negated.
  const KernelLu::Line crossings = kernel_.lu().leaving_rhs();
  const Entry<Rank> first = crossings.front();
  const Entry<Rank> largest = *std::max_element(
      crossings.begin(), crossings.end(),
      [](const auto& a, const auto& b) { return std::abs(a.value) < std::abs(b.value); });
  const double own = solver_.entering_path()[leaving];
  if (std::max(std::abs(own), std::abs(largest.value)) >
      kLargestCrossingQuotient * std::abs(first.value)) {
    const bool enters_as_key = std::abs(own) > std::abs(largest.value);
    heading_.replace_key(
        leaving, enters_as_key ? entering : variable_at(kernel_.position_at_rank(largest.index)));
    factors_are_stale_ = true;
    return;
  }
  ++counts_.key_swaps;
  const Position vacated = kernel_.position_at_rank(first.index);
  kernel_.lu().eliminate_crossings(-own / first.value);
  heading_.replace_key(leaving, variable_at(vacated));
  kernel_.replace_column(vacated, pivot);
}

}  // namespace rowfold
