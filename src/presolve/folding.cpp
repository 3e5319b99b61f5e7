// The singleton columns of a row become one convex piecewise-linear cost on its logical.
#include <vector>

#include "presolve/rules.h"
#include "presolve/term_sum.h"

namespace rowfold::presolve {
namespace {

// These records are undone first, while the logicals still have the simplex's values.
struct FoldedRow {
  Row row;
  TermSum sum;

  void undo(Point& point) const {
    const BasisStatus status = std::exchange(point.status(row), BasisStatus::kFixed);
    sum.split(point, point.value(row), status, point.price(row));
  }
};

void collect_singletons(Problem& problem, Row row, std::vector<Term>& terms) {
  for (const Entry<Column>& entry : problem.entries(row)) {
    if (problem.length(entry.index) == 1 && problem.is_plain(entry.index) &&
        !problem.bounds(entry.index).is_point()) {
      terms.push_back(singleton_term(problem, entry));
    }
  }
}

}  // namespace

PiecewiseCosts<Row> fold_singleton_columns(Problem& problem) {
  const Model& model = problem.original();
  PiecewiseCosts<Row> costs;
  std::vector<Term> terms;
  std::vector<double> ends;
  std::vector<double> slopes;
  for (const Row row : rows_with_singletons(problem)) {
    const double offset = start_row_terms(problem, row, terms);
    collect_singletons(problem, row, terms);
    if (terms.size() < 2) continue;
    const std::optional<TermSum> sum = TermSum::arrange(offset, terms, ends);
    if (!sum || sum->piece_count() < 2) continue;

    slopes.clear();
    for (std::int32_t piece = 0; piece < sum->piece_count(); ++piece) {
      slopes.push_back(sum->slope(piece));
    }
    costs.set(row, {sum->ends.subspan(1, slopes.size() - 1), slopes, sum->first_cost()});
    problem.stack().push(FoldedRow{row, sum->kept_in(problem.stack())});
    problem.set_bounds(row, sum->range());
    for (const Term& term : terms) {
      if (!model.is_logical(term.variable)) problem.remove(model.column_of(term.variable));
    }
  }
  return costs;
}

}  // namespace rowfold::presolve
