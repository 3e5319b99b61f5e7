// The singleton columns of a row become one convex piecewise-linear cost on its logical.
#include <vector>

#include "presolve/rules.h"
#include "presolve/singletons.h"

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

}  // namespace

PiecewiseCosts<Row> fold_singleton_columns(Problem& problem) {
  const Model& model = problem.original();
  PiecewiseCosts<Row> costs;
  std::vector<Term> terms;
  std::vector<double> ends;
  std::vector<double> slopes;
  const Singletons singletons(problem);
  for (const Row row : model.rows()) {
    if (!singletons.any_in(row)) continue;
    const double offset = singletons.terms_of(row, terms);
    if (terms.size() < 2) continue;
    const std::optional<TermSum> sum = TermSum::arrange(offset, terms, ends);
    if (!sum || sum->piece_count() < 2) continue;

    slopes.clear();
    for (std::int32_t piece = 0; piece < sum->piece_count(); ++piece) {
      slopes.push_back(sum->slope(piece));
    }
    costs.set(row, {sum->ends.subspan(1, slopes.size() - 1), slopes, sum->first_cost()});
    problem.stack().push(FoldedRow{row, sum->kept_in(problem.stack())});
    remove_terms(problem, *sum);
    problem.set_piecewise_bounds(row, sum->range());
  }
  return costs;
}

}  // namespace rowfold::presolve
