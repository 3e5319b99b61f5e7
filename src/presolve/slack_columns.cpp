// A singleton column joins its row's logical: in an equation that has no other, with its cost
// moved to the other columns, and in any row if it has no cost.
#include <algorithm>
#include <vector>

#include "presolve/rules.h"
#include "presolve/singletons.h"

namespace rowfold::presolve {
namespace {

// Dividing by a smaller entry would turn the row's tolerance into a large error in the column.
constexpr double kLeastSlackEntry = 1e-3;

struct SlackColumns {
  Row row;
  TermSum sum;
  RowEntries others;

  void undo(Point& point) const {
    const BasisStatus status = std::exchange(point.status(row), BasisStatus::kFixed);
    point.price(row) -= sum.slope(0);
    sum.split(point, point.activity(others), status, point.price(row));
  }
};

// Moving a cost amounts to starting with the slack basic. That hurts if it is a penalty which
// sends other columns to their far bounds, or leaves the start dual infeasible.
void spare_penalties(WorkingModel& problem, RowVector<std::optional<double>>& slopes) {
  for (const Column column : problem.original().columns()) {
    if (problem.length(column) < 2 || !problem.has(column)) continue;
    double cost = problem.cost(column);
    for (const Entry<Row>& entry : problem.entries(column)) {
      std::optional<double>& slope = slopes[entry.index];
      if (!slope) continue;
      const double after = cancel(cost, *slope * entry.value);
      if ((after < 0.0 && cost >= 0.0) ||
          (after > 0.0 && cost <= 0.0 && !problem.bounds(column).has_lower())) {
        slope.reset();
      } else {
        cost = after;
      }
    }
  }
}

void absorb_slacks(WorkingModel& problem, Row row, const TermSum& sum) {
  remove_terms(problem, sum);
  const RowEntries others = problem.stack().keep(problem.entries(row));
  problem.stack().push(SlackColumns{row, sum.kept_in(problem.stack()), others});
  problem.set_bounds(row, sum.range());
  const double slope = sum.slope(0);
  if (slope != 0.0) {
    problem.add_to_constant(-slope * sum.offset);
    for (const Entry<Column>& entry : others) problem.add_to_cost(entry.index, slope * entry.value);
  }
  if (sum.range().is_free()) problem.remove(row);
}

}  // namespace

void remove_slack_columns(WorkingModel& problem) {
  const Singletons singletons(problem);
  RowVector<std::optional<double>> slopes(problem.original().row_count());
  bool moves_costs = false;
  for (const Row row : slopes.indices()) {
    if (!singletons.any_in(row)) continue;
    slopes[row] = singletons.common_slope(row);
    moves_costs = moves_costs || slopes[row].value_or(0.0) != 0.0;
  }
  if (moves_costs) spare_penalties(problem, slopes);

  std::vector<Summand> terms;
  std::vector<double> ends;
  for (const Row row : slopes.indices()) {
    if (!slopes[row]) continue;
    const double offset = singletons.terms_of(row, terms);
    const auto is_tiny = [](const Summand& term) {
      return std::abs(term.scale) < kLeastSlackEntry;
    };
    if (std::any_of(terms.begin(), terms.end(), is_tiny)) continue;
    if (const std::optional<TermSum> sum = TermSum::arrange(offset, terms, ends)) {
      absorb_slacks(problem, row, *sum);
    }
  }
}

}  // namespace rowfold::presolve
