// A singleton column joins its row's logical: in an equation that has no other, with its cost
// moved to the other columns, and in any row if it has no cost.
#include <vector>

#include "presolve/rules.h"
#include "presolve/term_sum.h"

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
bool cost_can_move(Problem& problem, Row row, const Term& slack) {
  for (const Entry<Column>& entry : problem.entries(row)) {
    if (problem.original().variable(entry.index) == slack.variable) continue;
    const double before = problem.cost(entry.index);
    const double after = cancel(before, slack.slope * entry.value);
    if ((after < 0.0 && before >= 0.0) ||
        (after > 0.0 && before <= 0.0 && !problem.bounds(entry.index).has_lower())) {
      return false;
    }
  }
  return true;
}

// Adds to `terms` the row's singletons if they all have one slope with its logical.
bool collect_slacks(Problem& problem, Row row, std::vector<Term>& terms) {
  const std::size_t logicals = terms.size();
  for (const Entry<Column>& entry : problem.entries(row)) {
    if (problem.length(entry.index) != 1 || !problem.is_plain(entry.index)) continue;
    if (std::abs(entry.value) < kLeastSlackEntry) return false;
    terms.push_back(singleton_term(problem, entry));
    if (terms.back().slope != terms.front().slope) return false;
  }
  return terms.size() > logicals &&
         (terms.back().slope == 0.0 || cost_can_move(problem, row, terms.back()));
}

void absorb_slacks(Problem& problem, Row row, const TermSum& sum) {
  const Model& model = problem.original();
  for (const Term& term : sum.terms) {
    if (!model.is_logical(term.variable)) problem.remove(model.column_of(term.variable));
  }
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

void remove_slack_columns(Problem& problem) {
  std::vector<Term> terms;
  std::vector<double> ends;
  for (const Row row : rows_with_singletons(problem)) {
    const double offset = start_row_terms(problem, row, terms);
    if (!collect_slacks(problem, row, terms)) continue;
    if (const std::optional<TermSum> sum = TermSum::arrange(offset, terms, ends)) {
      absorb_slacks(problem, row, *sum);
    }
  }
}

}  // namespace rowfold::presolve
