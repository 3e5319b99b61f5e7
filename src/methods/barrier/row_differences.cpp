#include "methods/barrier/row_differences.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace rowfold {
namespace {

// A shorter row cannot lose enough to make up for the link to its reference.
constexpr std::int32_t kLeastDifferencedLength = 8;
// A difference is taken if it has at most this share of the row's entries.
constexpr double kKeptRowShare = 0.5;
// An original row's error is a sum over its chain of references. This bounds the sum of the
// weights.
constexpr double kMostErrorGrowth = 1e4;
// Two entries cancel if they agree but for the rounding of the multiple and of its product.
constexpr double kCancelled = 0x1p-51;

using SegmentRows = SparseMatrix<Row, Segment>;

/// Takes the long rows from the shortest up, so a reference is always an earlier one.
class DifferenceSearch {
 public:
  DifferenceSearch(const SegmentRows& rows, std::int32_t segment_count)
      : rows_(rows),
        latest_rows_(segment_count),
        values_(segment_count, 0.0),
        votes_(rows.line_count(), 0),
        error_growth_(rows.line_count(), 1.0) {}

  std::vector<RowDifference> run() {
    std::vector<RowDifference> found;
    for (const Row row : long_rows()) {
      if (const std::optional<RowDifference> difference = shorten(row)) {
        found.push_back(*difference);
      }
      for (const Entry<Segment>& entry : rows_[row]) {
        if (entry.value != 0.0) latest_rows_[entry.index] = row;
      }
    }
    return found;
  }

  std::int64_t saved_count() const { return saved_count_; }

  /// Valid until the next call.
  std::span<const Entry<Segment>> entries_of(const RowDifference& difference) {
    for (const Entry<Segment>& entry : rows_[difference.row]) values_[entry.index] = entry.value;
    entries_.clear();
    for (const Entry<Segment>& entry : rows_[difference.reference]) {
      const double own = std::exchange(values_[entry.index], 0.0);
      const double value = own - difference.multiple * entry.value;
      if (std::abs(value) > kCancelled * std::abs(own)) entries_.push_back({entry.index, value});
    }
    for (const Entry<Segment>& entry : rows_[difference.row]) {
      if (std::exchange(values_[entry.index], 0.0) != 0.0) entries_.push_back(entry);
    }
    return entries_;
  }

 private:
  std::vector<Row> long_rows() const {
    std::vector<Row> list;
    for (const Row row : rows_.lines()) {
      if (rows_.length(row) >= kLeastDifferencedLength) list.push_back(row);
    }
    std::stable_sort(list.begin(), list.end(),
                     [&](Row a, Row b) { return rows_.length(a) < rows_.length(b); });
    return list;
  }

  std::optional<RowDifference> shorten(Row row) {
    const Row reference = most_similar_row(row);
    if (!reference.valid()) return std::nullopt;
    const RowDifference difference{row, reference, median_ratio(row, reference)};
    const double growth = 1.0 + std::abs(difference.multiple) * error_growth_[reference];
    const std::int64_t length = std::ssize(entries_of(difference));
    if (growth > kMostErrorGrowth ||
        static_cast<double>(length) > kKeptRowShare * rows_.length(row))
      return std::nullopt;
    error_growth_[row] = growth;
    saved_count_ += rows_.length(row) - length;
    return difference;
  }

  /// Each entry votes for the latest row of its segment. The winner needs half of the votes.
  Row most_similar_row(Row row) {
    Row winner;
    for (const Entry<Segment>& entry : rows_[row]) {
      const Row other = latest_rows_[entry.index];
      if (other.valid() && 2 * ++votes_[other] >= rows_.length(row)) winner = other;
    }
    for (const Entry<Segment>& entry : rows_[row]) {
      if (const Row other = latest_rows_[entry.index]; other.valid()) votes_[other] = 0;
    }
    return winner;
  }

  /// Over the shared entries. If one ratio cancels most of them, it is this.
  double median_ratio(Row row, Row reference) {
    for (const Entry<Segment>& entry : rows_[reference]) values_[entry.index] = entry.value;
    ratios_.clear();
    for (const Entry<Segment>& entry : rows_[row]) {
      if (values_[entry.index] != 0.0) ratios_.push_back(entry.value / values_[entry.index]);
    }
    for (const Entry<Segment>& entry : rows_[reference]) values_[entry.index] = 0.0;
    const auto middle = ratios_.begin() + std::ssize(ratios_) / 2;
    std::nth_element(ratios_.begin(), middle, ratios_.end());
    return *middle;
  }

  const SegmentRows& rows_;
  IndexedVector<Segment, Row> latest_rows_;
  IndexedVector<Segment, double> values_;  // Zero between calls, like the votes.
  RowVector<std::int32_t> votes_;
  RowVector<double> error_growth_;
  std::vector<double> ratios_;
  std::vector<Entry<Segment>> entries_;
  std::int64_t saved_count_ = 0;
};

}  // namespace

std::vector<RowDifference> subtract_similar_rows(SegmentRows& rows, std::int32_t segment_count,
                                                 RowVector<double>& rhs) {
  DifferenceSearch search(rows, segment_count);
  std::vector<RowDifference> differences = search.run();
  if (differences.empty()) return differences;

  RowVector<const RowDifference*> difference_of(rows.line_count(), nullptr);
  for (const RowDifference& difference : differences) difference_of[difference.row] = &difference;
  SegmentRows sparser;
  sparser.reserve(rows.line_count(), rows.nonzero_count() - search.saved_count());
  const RowVector<double> original_rhs = rhs;
  for (const Row row : rows.lines()) {
    const RowDifference* difference = difference_of[row];
    std::span<const Entry<Segment>> entries = std::as_const(rows)[row];
    if (difference != nullptr) {
      entries = search.entries_of(*difference);
      rhs[row] -= difference->multiple * original_rhs[difference->reference];
    }
    for (const Entry<Segment>& entry : entries) sparser.add(entry.index, entry.value);
    sparser.finish_line();
  }
  rows = std::move(sparser);
  return differences;
}

}  // namespace rowfold
