// Of two rows that are multiples of each other, one takes the bounds of both.
#include "presolve/parallel_lines.h"
#include "presolve/rules.h"
#include "presolve/tightening.h"

namespace rowfold::presolve {
namespace {

struct ParallelRow {
  Row kept;
  Row gone;
  double factor;
  Tightening tightening;

  void undo(Point& point) const {
    tightening.hand_back(point, point.variable(kept), point.variable(gone), factor);
  }
};

}  // namespace

void merge_parallel_rows(Problem& problem) {
  const Model& model = problem.original();
  Multiple<Row> survivor{};
  for (Multiple<Row> gone :
       find_multiples<Row, Column>(problem, model.row_count(), model.column_count())) {
    if (gone.first != survivor.first) survivor = {gone.first, gone.first, 1.0};
    // The row with the larger entries stays, since its tolerance is the stricter.
    if (std::pair(problem.is_kept(gone.line), std::abs(gone.factor)) >
        std::pair(problem.is_kept(survivor.line), std::abs(survivor.factor))) {
      std::swap(gone, survivor);
    }
    const double factor = gone.factor / survivor.factor;
    const Tightening tightening =
        tighten(problem, survivor.line, problem.bounds(gone.line).over(factor));
    if (tightening.any()) {
      problem.stack().push(ParallelRow{survivor.line, gone.line, factor, tightening});
    }
    problem.remove(gone.line);
  }
}

}  // namespace rowfold::presolve
