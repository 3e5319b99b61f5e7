// Among columns that are multiples of each other, one that can grow for ever dominates the dearer
// ones, and those of equal cost merge into their sum.
#include <algorithm>
#include <vector>

#include "presolve/parallel_lines.h"
#include "presolve/rules.h"
#include "presolve/term_sum.h"

namespace rowfold::presolve {
namespace {

struct MergedColumns {
  Column kept;
  TermSum sum;

  void undo(Point& point) const {
    sum.split(point, point.value(kept), point.status(kept), point.price(kept));
  }
};

/// One class of parallel columns, as terms in the scale of its first.
class ParallelClass {
 public:
  explicit ParallelClass(WorkingModel& problem) : problem_(problem) {}

  void reduce(std::span<const Multiple<Column>> multiples) {
    members_.clear();
    add(multiples.front().first, 1.0);
    for (const Multiple<Column>& multiple : multiples) add(multiple.line, multiple.factor);
    fix_dominated(1.0);
    fix_dominated(-1.0);
    std::stable_sort(members_.begin(), members_.end(),
                     [](const Summand& a, const Summand& b) { return a.slope < b.slope; });
    for (std::size_t kept = 0, next = 1; next < members_.size(); ++next) {
      if (!merge(members_[kept], members_[next])) kept = next;
    }
  }

 private:
  Column column_of(const Summand& term) const {
    return problem_.original().column_of(term.variable);
  }

  void add(Column column, double factor) {
    members_.push_back({problem_.original().variable(column), factor,
                        problem_.cost(column) / factor, problem_.bounds(column)});
  }

  // The cheapest term without a limit in `direction` keeps all dearer ones at their other end.
  void fix_dominated(double direction) {
    std::optional<Summand> best;
    for (const Summand& term : members_) {
      if (term.range().times(direction).has_upper()) continue;
      if (!best || direction * term.slope < direction * best->slope) best = term;
    }
    if (!best) return;
    std::erase_if(members_, [&](const Summand& term) {
      if (term.variable == best->variable || direction * term.slope < direction * best->slope ||
          !term.range().times(direction).has_lower()) {
        return false;
      }
      fix_column(problem_, column_of(term), bound_status(direction * term.scale > 0.0));
      return true;
    });
  }

  bool merge(const Summand& kept, const Summand& gone) {
    if (cancel(kept.slope, -gone.slope) != 0.0) return false;
    const Column column = column_of(kept);
    pair_ = {{kept.variable, 1.0, 0.0, problem_.bounds(column)},
             {gone.variable, gone.scale / kept.scale, 0.0, gone.bounds}};
    const std::optional<TermSum> sum = TermSum::arrange(0.0, pair_, ends_);
    if (!sum || sum->piece_count() != 2) return false;
    // A free column may come back nonbasic at zero, where both parts must be on a bound.
    if (sum->range().is_free() && sum->ends[1] != 0.0) return false;
    problem_.stack().push(MergedColumns{column, sum->kept_in(problem_.stack())});
    problem_.set_bounds(column, sum->range());
    problem_.remove(column_of(gone));
    return true;
  }

  WorkingModel& problem_;
  std::vector<Summand> members_;
  std::vector<Summand> pair_;
  std::vector<double> ends_;
};

// Parallel singletons are left to folding.
Prints<Column> column_prints(WorkingModel& problem) {
  Prints<Column> prints;
  prints.reserve(problem.column_count());
  for (const Column column : problem.original().columns()) {
    if (problem.length(column) < 2 || !problem.is_plain(column)) continue;
    Fingerprint fingerprint;
    for (const Entry<Row>& entry : problem.entries(column))
      fingerprint.add(entry.index.value(), entry.value);
    prints.emplace_back(fingerprint.value(), column);
  }
  return prints;
}

}  // namespace

void merge_parallel_columns(WorkingModel& problem) {
  const Model& model = problem.original();
  const std::vector<Multiple<Column>> multiples =
      find_multiples<Row>(problem, column_prints(problem), model.row_count());
  ParallelClass parallel(problem);
  for (auto start = multiples.begin(); start != multiples.end();) {
    const auto end = std::find_if(start, multiples.end(), [&](const Multiple<Column>& multiple) {
      return multiple.first != start->first;
    });
    parallel.reduce({start, end});
    start = end;
  }
}

}  // namespace rowfold::presolve
