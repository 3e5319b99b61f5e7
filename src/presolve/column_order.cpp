#include "presolve/column_order.h"

#include <numeric>
#include <utility>

namespace rowfold::presolve {
namespace {

// The doubles in a cache line.
constexpr std::int32_t kColumnsPerLine = 8;
// With fewer columns, the arrays of a pivot row fit in a core's own cache.
constexpr std::size_t kLeastOrderedColumns = 32768;
// The modeller's order often suits partial pricing, so it gives way only to a clear saving.
constexpr double kPayingLineShare = 0.8;

double lines_touched_by_rows(WorkingModel& problem, std::span<const Column> order) {
  RowVector<std::int32_t> last_lines(problem.original().row_count(), -1);
  std::int64_t count = 0;
  for (std::int32_t place = 0; place < std::ssize(order); ++place) {
    const std::int32_t line = place / kColumnsPerLine;
    for (const Entry<Row>& entry : problem.entries(order[place]))
      count += std::exchange(last_lines[entry.index], line) != line ? 1 : 0;
  }
  return static_cast<double>(count);
}

std::vector<Column> group_by_longest_row(WorkingModel& problem, std::span<const Column> columns) {
  std::vector<std::int32_t> groups;
  groups.reserve(columns.size());
  std::vector<std::int32_t> starts(problem.original().row_count() + 2, 0);
  for (const Column column : columns) {
    std::pair longest{0, 0};
    for (const Entry<Row>& entry : problem.entries(column))
      longest = std::max(longest, {problem.length(entry.index), entry.index.value()});
    ++starts[groups.emplace_back(longest.second) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Column> grouped(columns.size());
  for (std::size_t k = 0; k < columns.size(); ++k) grouped[starts[groups[k]]++] = columns[k];
  return grouped;
}

}  // namespace

std::vector<Column> order_columns(WorkingModel& problem) {
  std::vector<Column> columns;
  columns.reserve(problem.column_count());
  for (const Column column : problem.original().columns()) {
    if (problem.has(column)) columns.push_back(column);
  }
  if (columns.size() < kLeastOrderedColumns) return columns;
  std::vector<Column> grouped = group_by_longest_row(problem, columns);
  if (lines_touched_by_rows(problem, grouped) <
      kPayingLineShare * lines_touched_by_rows(problem, columns)) {
    return grouped;
  }
  return columns;
}

}  // namespace rowfold::presolve
