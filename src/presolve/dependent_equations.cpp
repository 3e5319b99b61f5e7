// An equation that is a combination of others is dropped. It costs the simplex little, so the
// search gets little work.
#include <algorithm>
#include <functional>
#include <queue>
#include <vector>

#include "presolve/rules.h"

namespace rowfold::presolve {
namespace {

constexpr std::int64_t kEliminationWorkPerEntry = 4;
constexpr std::int64_t kLeastEliminationWork = 5000;
// A pivot is at least this share of the largest entry in its row.
constexpr double kEliminationThreshold = 0.1;

// The equations without a singleton. None if they are a large network or less: that has at most
// one dependent row in a component, and the forest copes with it.
RowVector<Flag> suspect_equations(WorkingModel& problem) {
  const Model& model = problem.original();
  RowVector<Flag> suspect(model.row_count());
  for (const Row row : model.rows()) suspect[row] = problem.is_equation(row);
  if (std::find(suspect.begin(), suspect.end(), 1) == suspect.end()) return {};
  bool worth_searching = problem.nonzero_count() <= kLeastEliminationWork;
  for (const Column column : model.columns()) {
    const std::int32_t length = problem.length(column);
    if (length == 2 || !problem.has(column)) continue;
    if (length == 1) suspect[problem.entries(column).front().index] = false;
    if (length == 1 || worth_searching) continue;
    std::int32_t count = 0;
    for (const Entry<Row>& entry : problem.entries(column)) count += suspect[entry.index];
    worth_searching = count > 2;
  }
  if (!worth_searching) suspect.clear();
  return suspect;
}

/// The equations that remain when those with a column of their own are peeled off, repeatedly.
class EquationBlock {
 public:
  EquationBlock(WorkingModel& problem, RowVector<Flag> in_block)
      : problem_(problem),
        counts_(problem.original().column_count()),
        owners_(problem.original().column_count()) {
    for (const Row row : in_block.indices()) {
      if (in_block[row]) count(row, 1);
    }
    for (const Column column : counts_.indices()) {
      if (counts_[column] == 1) lonely_.push_back(column);
    }
    while (!lonely_.empty()) {
      const Column column = lonely_.back();
      lonely_.pop_back();
      if (counts_[column] != 1) continue;
      const Row row(owners_[column]);
      in_block[row] = false;
      count(row, -1);
    }
    for (const Row row : in_block.indices()) {
      if (in_block[row]) rows_.push_back(row);
    }
  }

  std::vector<Row>& rows() { return rows_; }
  ColumnVector<std::int32_t>& counts() { return counts_; }

 private:
  void count(Row row, std::int32_t change) {
    for (const Entry<Column>& entry : problem_.entries(row)) {
      counts_[entry.index] += change;
      owners_[entry.index] ^= row.value();
      if (change < 0 && counts_[entry.index] == 1) lonely_.push_back(entry.index);
    }
  }

  WorkingModel& problem_;
  ColumnVector<std::int32_t> counts_;
  /// The exclusive or of a column's rows in the block: the row itself when one is left.
  ColumnVector<std::int32_t> owners_;
  std::vector<Column> lonely_;
  std::vector<Row> rows_;
};

/// Gaussian elimination, one equation at a time.
class Echelon {
 public:
  /// `counts` holds each column's entries in the equations still to come.
  explicit Echelon(ColumnVector<std::int32_t>& counts)
      : counts_(counts), step_of_(counts.size()), values_(counts.size()), listed_(counts.size()) {}

  /// Adds an equation, or returns false if it follows from the earlier ones.
  bool add(RowEntries entries, double right_side) {
    for (const Entry<Column>& entry : entries) {
      --counts_[entry.index];
      accumulate(entry.index, entry.value);
    }
    double magnitude = std::abs(right_side);
    for (; !due_.empty(); due_.pop()) {
      const Row step = due_.top();
      const double multiplier =
          -std::exchange(values_[pivots_[step].index], 0.0) / pivots_[step].value;
      if (multiplier == 0.0) continue;
      for (const Entry<Column>& entry : rows_[step])
        accumulate(entry.index, multiplier * entry.value);
      work_ += rows_.length(step) + 1;
      right_side += multiplier * right_sides_[step];
      magnitude += std::abs(multiplier * right_sides_[step]);
    }
    // An equation that contradicts the others stays, for the simplex to refute.
    return store(right_side) || std::abs(right_side) > rounding_of(1.0 + magnitude);
  }
  std::int64_t work() const { return work_; }

 private:
  void accumulate(Column column, double change) {
    values_[column] = cancel(values_[column], change);
    if (std::exchange(listed_[column], true)) return;
    pattern_.push_back(column);
    if (step_of_[column].valid()) due_.push(step_of_[column]);
  }

  Column choose_pivot_column() const {
    double largest = 0.0;
    for (const Column column : pattern_) largest = std::max(largest, std::abs(values_[column]));
    Column pivot;
    for (const Column column : pattern_) {
      if (std::abs(values_[column]) <= kEliminationThreshold * largest) continue;
      if (!pivot.valid() || counts_[column] < counts_[pivot]) pivot = column;
    }
    return pivot;
  }

  // Empties the accumulator into a new step, and returns false if it held only zeros.
  bool store(double right_side) {
    const Column pivot = choose_pivot_column();
    if (pivot.valid()) {
      step_of_[pivot] = pivots_.push_back({pivot, std::exchange(values_[pivot], 0.0)});
      right_sides_.push_back(right_side);
    }
    for (const Column column : pattern_) {
      if (values_[column] != 0.0) rows_.add(column, std::exchange(values_[column], 0.0));
      listed_[column] = false;
    }
    if (pivot.valid()) rows_.finish_line();
    work_ += std::ssize(pattern_);
    pattern_.clear();
    return pivot.valid();
  }

  ColumnVector<std::int32_t>& counts_;
  RowMatrix rows_;  ///< The steps, without their pivots.
  RowVector<Entry<Column>> pivots_;
  RowVector<double> right_sides_;
  ColumnVector<Row> step_of_;
  ColumnVector<double> values_;
  ColumnVector<Flag> listed_;
  std::vector<Column> pattern_;
  std::priority_queue<Row, std::vector<Row>, std::greater<>> due_;
  std::int64_t work_ = 0;
};

}  // namespace

void remove_dependent_equations(WorkingModel& problem) {
  RowVector<Flag> suspects = suspect_equations(problem);
  if (suspects.empty()) return;
  EquationBlock block(problem, std::move(suspects));
  std::int64_t entry_count = 0;
  for (const Row row : block.rows()) entry_count += problem.length(row);
  if (entry_count == 0) return;

  // Later rows are the ones to go, so kept and short rows come first.
  std::stable_sort(block.rows().begin(), block.rows().end(), [&](Row a, Row b) {
    return std::pair(!problem.is_kept(a), problem.length(a)) <
           std::pair(!problem.is_kept(b), problem.length(b));
  });
  const std::int64_t work_limit = kLeastEliminationWork + kEliminationWorkPerEntry * entry_count;
  Echelon echelon(block.counts());
  for (const Row row : block.rows()) {
    if (echelon.work() > work_limit || !problem.may_continue()) return;
    if (!echelon.add(problem.entries(row), problem.bounds(row).lower)) problem.remove(row);
  }
}

}  // namespace rowfold::presolve
