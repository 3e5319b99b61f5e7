#include "presolve/schedule.h"

#include <array>
#include <limits>

#include "presolve/rules.h"

namespace rowfold::presolve {
namespace {

void examine(Problem& problem, Row row) {
  problem.row_queue().release(row);
  if (!problem.is_plain(row)) return;
  if (problem.bounds(row).is_free()) return problem.remove(row);
  const std::int32_t length = problem.length(row);
  if (length == 0) return remove_empty_row(problem, row);
  if (length == 1) return remove_singleton_row(problem, row);
  if (length == 2 && problem.is_equation(row) && remove_doubleton_equation(problem, row)) return;
  if (!remove_forcing_row(problem, row)) remove_redundant_row(problem, row);
}

void examine(Problem& problem, Column column) {
  problem.column_queue().release(column);
  if (!problem.is_plain(column)) return;
  if (problem.bounds(column).is_point()) return fix_column(problem, column, BasisStatus::kLower);
  if (problem.length(column) == 0) return remove_empty_column(problem, column);
  problem.announce_bounds(column);
  fix_by_dual_signs(problem, column);
}

void examine_all(Problem& problem, const auto& indices) {
  for (const auto index : indices) {
    if (!problem.may_continue()) return;
    examine(problem, index);
  }
}

void empty_queues(Problem& problem) {
  WorkQueue<Row>& rows = problem.row_queue();
  WorkQueue<Column>& columns = problem.column_queue();
  while (problem.may_continue() && !(rows.empty() && columns.empty())) {
    const bool long_lines = !rows.has_short() && !columns.has_short();
    examine_all(problem, columns.take_batch(long_lines));
    examine_all(problem, rows.take_batch(long_lines));
  }
}

/// A rule that reads the whole model. It runs again only after the model has shrunk noticeably.
class Sweep {
 public:
  explicit Sweep(void (*rule)(Problem&)) : rule_(rule) {}

  bool run_if_due(Problem& problem) {
    constexpr double kNoticeableShrinking = 0.98;
    const bool due = problem.row_count() < kNoticeableShrinking * rows_ ||
                     problem.column_count() < kNoticeableShrinking * columns_;
    if (!due || !problem.may_continue()) return false;
    rows_ = problem.row_count();
    columns_ = problem.column_count();
    rule_(problem);
    empty_queues(problem);
    return true;
  }

 private:
  void (*rule_)(Problem&);
  double rows_ = kInfinity;
  double columns_ = kInfinity;
};

}  // namespace

void apply_rules(Problem& problem) {
  examine_all(problem, problem.original().columns());
  examine_all(problem, problem.original().rows());
  empty_queues(problem);

  std::array sweeps{Sweep(substitute_implied_free_columns), Sweep(remove_dominated_columns),
                    Sweep(merge_parallel_columns), Sweep(merge_parallel_rows)};
  // Slacks go late, because the equations that they end are what substitution feeds on.
  Sweep slacks(remove_slack_columns);
  for (bool ran = true; ran;) {
    ran = false;
    for (Sweep& sweep : sweeps) ran = sweep.run_if_due(problem) || ran;
    ran = ran || slacks.run_if_due(problem);
  }
  Sweep(remove_dependent_equations).run_if_due(problem);
}

}  // namespace rowfold::presolve
