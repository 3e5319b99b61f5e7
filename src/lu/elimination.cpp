#include "lu/elimination.h"

#include <cmath>
#include <limits>

namespace rowfold {
namespace {

constexpr std::int32_t kPivoted = -1;
// What so many lines lead to stays in the cache.
constexpr std::int32_t kPeeledTogether = 2048;
// Lines searched once a pivot is known; more buy little sparsity (Suhl and Suhl 1990).
constexpr int kSearchedLines = 4;
// UMFPACK's dense fronts win once the pivots are this dear and what is left is this full.
constexpr std::int64_t kCheapFill = 1024;
constexpr double kDenseBlockDensity = 0.5;
// The cost of setting up, in the units of a solve, which spends one on each entry.
constexpr std::int64_t kWorkPerKernelEntry = 12;
constexpr std::int64_t kWorkPerKernelRow = 60;
constexpr std::int64_t kWorkPerMarkowitzPivot = 200;
// About a hundredth of a second. A shorter factorization finishes, so that a stop finds exact
// values.
constexpr std::int64_t kWorkBetweenPolls = 10'000'000;

// Takes the singletons of a stretch of lines, and all that they lead to, before the next stretch.
// In a large kernel that keeps neighbours in the cache together, also in later solves.
template <typename Line, typename Pivot>
void peel(const IndexedVector<Line, std::int32_t>& counts, std::vector<Line>& queue,
          const Pivot& pivot_on) {
  for (std::int32_t first = 0; first < counts.size(); first += kPeeledTogether) {
    queue.clear();
    const Line end(std::min(first + kPeeledTogether, counts.size()));
    for (const Line line : IndexRange<Line>(Line(first), end)) {
      if (counts[line] == 1) queue.push_back(line);
    }
    for (std::size_t k = 0; k < queue.size(); ++k) {
      if (counts[queue[k]] == 1) pivot_on(queue[k]);
    }
  }
}

}  // namespace

std::int64_t Elimination::factor(const KernelMatrix& matrix, std::int32_t row_count,
                                 double threshold, const EliminationStages& stages,
                                 const StopPoll& poll, LuFactors& factors) {
  threshold_ = threshold;
  work_ = kWorkPerKernelEntry * matrix.nonzero_count() + kWorkPerKernelRow * row_count;
  factors.clear();
  rest_.values.clear();
  matrix.transpose_into(row_count, by_row_);
  row_counts_.resize(row_count);
  column_counts_.resize(matrix.line_count());
  for (const KernelRow row : by_row_.lines()) row_counts_[row] = by_row_.length(row);
  for (const KernelColumn column : matrix.lines()) column_counts_[column] = matrix.length(column);

  if (stages.singletons) {
    peel_column_singletons(matrix, factors);
    peel_row_singletons(matrix, factors);
  }
  if (factors.pivots.size() == row_count) return work_;
  load_remainder(matrix);
  contract_network(stages.inner_rows, factors);
  if (stages.markowitz) take_cheap_pivots(poll, factors);
  gather_rest();
  const std::int64_t work_ahead = std::ssize(rest_.values) * std::ssize(rest_.rows) / 8;
  if (work_ + work_ahead > kWorkBetweenPolls && poll) poll();
  return work_ + factor_with_umfpack(rest_, threshold, poll, factors);
}

void Elimination::peel_column_singletons(const KernelMatrix& matrix, LuFactors& factors) {
  peel(column_counts_, column_queue_, [&](KernelColumn column) {
    const Entry<KernelRow>* pivot = matrix[column].data();
    while (row_counts_[pivot->index] == kPivoted) ++pivot;
    if (std::abs(pivot->value) < kSingularPivot) return;
    row_counts_[pivot->index] = column_counts_[column] = kPivoted;
    for (const Entry<KernelColumn>& entry : by_row_[pivot->index]) {
      if (entry.index == column) continue;
      factors.upper.add(entry.index, entry.value);
      if (--column_counts_[entry.index] == 1) column_queue_.push_back(entry.index);
    }
    factors.finish_pivot(pivot->index, column, pivot->value);
  });
}

void Elimination::peel_row_singletons(const KernelMatrix& matrix, LuFactors& factors) {
  peel(row_counts_, row_queue_, [&](KernelRow row) {
    const Entry<KernelColumn>* pivot = by_row_[row].data();
    while (column_counts_[pivot->index] == kPivoted) ++pivot;
    double largest = 0.0;
    for (const Entry<KernelRow>& entry : matrix[pivot->index]) {
      if (row_counts_[entry.index] != kPivoted) largest = std::max(largest, std::abs(entry.value));
    }
    if (std::abs(pivot->value) < std::max(kSingularPivot, threshold_ * largest)) return;
    row_counts_[row] = column_counts_[pivot->index] = kPivoted;
    for (const Entry<KernelRow>& entry : matrix[pivot->index]) {
      if (row_counts_[entry.index] == kPivoted) continue;
      factors.lower.add(entry.index, entry.value / pivot->value);
      if (--row_counts_[entry.index] == 1) row_queue_.push_back(entry.index);
    }
    factors.finish_pivot(row, pivot->index, pivot->value);
  });
}

void Elimination::load_remainder(const KernelMatrix& matrix) {
  const std::int32_t row_count = row_counts_.size();
  rows_.clear();
  columns_.clear();
  row_buckets_.reset(row_count, matrix.line_count());
  column_buckets_.reset(matrix.line_count(), row_count);
  active_columns_ = 0;
  active_nonzeros_ = 0;
  for (const KernelRow row : row_counts_.indices()) {
    const std::int32_t count = row_counts_[row];
    rows_.add_line(count == kPivoted ? 0 : 2 * count);
    if (count != kPivoted) row_buckets_.insert(row, count);
  }
  for (const KernelColumn column : matrix.lines()) {
    const std::int32_t count = column_counts_[column];
    columns_.add_line(count == kPivoted ? 0 : 2 * count);
    if (count == kPivoted) continue;
    for (const Entry<KernelRow>& entry : matrix[column]) {
      if (row_counts_[entry.index] == kPivoted) continue;
      columns_.push_reserved(column, entry);
      rows_.push_reserved(entry.index, column);
    }
    column_buckets_.insert(column, count);
    ++active_columns_;
    active_nonzeros_ += count;
  }
  column_largest_.assign(matrix.line_count(), -1.0);
  multipliers_.assign(row_count, 0.0);
  seen_in_.assign(row_count, 0);
  update_number_ = 0;
}

// Short rows go first, which are the leaves of the forest. Each pass allows twice the length. A row
// that has no stable pivot is left to the next stage.
void Elimination::contract_network(std::span<const KernelRow> inner_rows, LuFactors& factors) {
  row_queue_.assign(inner_rows.begin(), inner_rows.end());
  for (std::int64_t longest = 1; !row_queue_.empty(); longest *= 2) {
    std::erase_if(row_queue_, [&](KernelRow row) {
      if (row_counts_[row] == kPivoted) return true;
      if (rows_.length(row) > longest) return false;
      Choice best{KernelRow(), KernelColumn(), std::numeric_limits<std::int64_t>::max()};
      search_row(row, best);
      if (best.row.valid()) eliminate(best.row, best.column, factors);
      work_ += kWorkPerMarkowitzPivot;
      return true;
    });
  }
}

void Elimination::take_cheap_pivots(const StopPoll& poll, LuFactors& factors) {
  std::int64_t next_poll = work_ + kWorkBetweenPolls;
  while (active_columns_ > 0) {
    if (work_ > next_poll && poll) {
      poll();
      next_poll = work_ + kWorkBetweenPolls;
    }
    const Choice choice = choose_pivot();
    if (!choice.row.valid()) return;
    const double area = static_cast<double>(active_columns_) * active_columns_;
    if (choice.fill > kCheapFill &&
        static_cast<double>(active_nonzeros_) > kDenseBlockDensity * area) {
      return;
    }
    eliminate(choice.row, choice.column, factors);
    work_ += kWorkPerMarkowitzPivot;
  }
}

Elimination::Choice Elimination::choose_pivot() {
  Choice best{KernelRow(), KernelColumn(), std::numeric_limits<std::int64_t>::max()};
  int searched = 0;
  const std::int32_t longest = std::max(row_counts_.size(), column_counts_.size());
  for (std::int32_t count = 1; count <= longest; ++count) {
    // No line of this count or more can give less fill.
    const std::int64_t least = static_cast<std::int64_t>(count - 1) * (count - 1);
    const auto done = [&] {
      return best.row.valid() && (best.fill <= least || ++searched >= kSearchedLines);
    };
    for (KernelColumn column = column_buckets_.first(count); column.valid();
         column = column_buckets_.next(column)) {
      search_column(column, best);
      if (!best.row.valid()) discard(column);
      if (done()) return best;
    }
    for (KernelRow row = row_buckets_.first(count); row.valid(); row = row_buckets_.next(row)) {
      search_row(row, best);
      if (!best.row.valid()) discard_if_void(row);
      if (done()) return best;
    }
  }
  return best;
}

void Elimination::search_column(KernelColumn column, Choice& best) {
  const double smallest = smallest_pivot(column);
  const std::int64_t others = columns_.length(column) - 1;
  for (const Entry<KernelRow>& entry : columns_[column]) {
    const std::int64_t fill = others * (rows_.length(entry.index) - 1);
    if (fill < best.fill && std::abs(entry.value) >= smallest) best = {entry.index, column, fill};
  }
}

void Elimination::search_row(KernelRow row, Choice& best) {
  const std::int64_t others = rows_.length(row) - 1;
  for (const KernelColumn column : rows_[row]) {
    const std::int64_t fill = others * (columns_.length(column) - 1);
    if (fill >= best.fill) continue;
    const Entry<KernelRow>* entry = columns_[column].data();
    while (entry->index != row) ++entry;
    if (std::abs(entry->value) >= smallest_pivot(column)) best = {row, column, fill};
  }
}

void Elimination::discard(KernelColumn column) {
  column_buckets_.remove(column, columns_.length(column));
  for (const Entry<KernelRow>& entry : columns_[column]) {
    row_buckets_.remove(entry.index, rows_.length(entry.index));
    rows_.extract(entry.index, [column](KernelColumn other) { return other == column; });
    row_buckets_.insert(entry.index, rows_.length(entry.index));
  }
  active_nonzeros_ -= columns_.length(column);
  --active_columns_;
  column_counts_[column] = kPivoted;
  work_ += 30 * columns_.length(column);
}

void Elimination::discard_if_void(KernelRow row) {
  const auto in_row = [row](const Entry<KernelRow>& entry) { return entry.index == row; };
  for (const KernelColumn column : rows_[row]) {
    const std::span<Entry<KernelRow>> entries = columns_[column];
    if (std::abs(std::find_if(entries.begin(), entries.end(), in_row)->value) >= kSingularPivot)
      return row_buckets_.set_aside(row, rows_.length(row));
  }
  row_buckets_.remove(row, rows_.length(row));
  for (const KernelColumn column : rows_[row]) {
    column_buckets_.remove(column, columns_.length(column));
    columns_.extract(column, in_row);
    column_buckets_.insert(column, columns_.length(column));
  }
  active_nonzeros_ -= rows_.length(row);
  row_counts_[row] = kPivoted;
  work_ += 30 * rows_.length(row);
}

double Elimination::smallest_pivot(KernelColumn column) {
  if (column_largest_[column] < 0.0) {
    double largest = 0.0;
    for (const Entry<KernelRow>& entry : columns_[column]) {
      largest = std::max(largest, std::abs(entry.value));
    }
    column_largest_[column] = largest;
  }
  return std::max(kSingularPivot, threshold_ * column_largest_[column]);
}

void Elimination::eliminate(KernelRow row, KernelColumn column, LuFactors& factors) {
  const auto in_pivot_row = [row](const Entry<KernelRow>& entry) { return entry.index == row; };
  const auto is_pivot_column = [column](KernelColumn other) { return other == column; };
  row_buckets_.remove(row, rows_.length(row));
  column_buckets_.remove(column, columns_.length(column));
  active_nonzeros_ -= rows_.length(row) + columns_.length(column) - 1;
  --active_columns_;
  row_counts_[row] = column_counts_[column] = kPivoted;
  const double pivot = columns_.extract(column, in_pivot_row).value;
  rows_.extract(row, is_pivot_column);

  pivot_column_.clear();
  for (const Entry<KernelRow>& entry : columns_[column]) {
    const double multiplier = entry.value / pivot;
    pivot_column_.push_back({entry.index, multiplier});
    multipliers_[entry.index] = multiplier;
    if (multiplier != 0.0) factors.lower.add(entry.index, multiplier);
    row_buckets_.remove(entry.index, rows_.length(entry.index));
    rows_.extract(entry.index, is_pivot_column);
    rows_.reserve(entry.index, rows_.length(row));
  }
  for (const KernelColumn other : rows_[row]) {
    column_buckets_.remove(other, columns_.length(other));
    const double value = columns_.extract(other, in_pivot_row).value;
    if (value != 0.0) factors.upper.add(other, value);
    if (value != 0.0 && !pivot_column_.empty()) subtract_pivot_column(other, value);
    column_largest_[other] = -1.0;
    column_buckets_.insert(other, columns_.length(other));
  }
  for (const Entry<KernelRow>& entry : pivot_column_) {
    multipliers_[entry.index] = 0.0;
    row_buckets_.insert(entry.index, rows_.length(entry.index));
  }
  factors.finish_pivot(row, column, pivot);
}

void Elimination::subtract_pivot_column(KernelColumn column, double factor) {
  const std::int32_t number = ++update_number_;
  const std::int32_t old_length = columns_.length(column);
  columns_.reserve(column, static_cast<std::int32_t>(pivot_column_.size()));
  for (Entry<KernelRow>& entry : columns_[column]) {
    entry.value -= factor * multipliers_[entry.index];
    seen_in_[entry.index] = number;
  }
  for (const Entry<KernelRow>& entry : pivot_column_) {
    if (seen_in_[entry.index] == number) continue;
    columns_.push_reserved(column, {entry.index, -factor * entry.value});
    rows_.push_reserved(entry.index, column);
  }
  active_nonzeros_ += columns_.length(column) - old_length;
  work_ += 20 + 2 * (old_length + static_cast<std::int64_t>(pivot_column_.size()));
}

void Elimination::gather_rest() {
  rest_.rows.clear();
  rest_.columns.clear();
  rest_.starts.assign(1, 0);
  rest_.indices.clear();
  rest_.values.clear();
  ByRow<std::int32_t>& new_index = seen_in_;
  for (const KernelRow row : row_counts_.indices()) {
    if (row_counts_[row] == kPivoted) continue;
    new_index[row] = static_cast<std::int32_t>(rest_.rows.size());
    rest_.rows.push_back(row);
  }
  for (const KernelColumn column : column_counts_.indices()) {
    if (column_counts_[column] == kPivoted) continue;
    const std::span<Entry<KernelRow>> entries = columns_[column];
    std::sort(entries.begin(), entries.end(),
              [](const auto& a, const auto& b) { return a.index < b.index; });
    for (const Entry<KernelRow>& entry : entries) {
      const double value = entry.value;
      if (value == 0.0) continue;
      rest_.indices.push_back(new_index[entry.index]);
      rest_.values.push_back(value);
    }
    rest_.columns.push_back(column);
    rest_.starts.push_back(static_cast<int>(rest_.values.size()));
  }
}

}  // namespace rowfold
