// The singleton columns of a row become one convex piecewise-linear cost on its logical.
#include <algorithm>
#include <cmath>
#include <vector>

#include "presolve/rules.h"
#include "presolve/singletons.h"

namespace rowfold::presolve {
namespace {

// Elastic columns that cost this many times a typical one only stand in for a constraint. Unfolded,
// the row has a logical without cost, which keeps their cost out of the duals.
constexpr double kPenaltyFactor = 10.0;
constexpr std::size_t kMostElasticTerms = 3;
// With this many rows for each column that stays, the rows are residuals however dear they are.
constexpr std::int32_t kResidualsPerColumn = 3;

/// The median nonzero cost of the columns that are no singletons, or else the least of any.
double typical_cost(const Model& model) {
  std::vector<double> costs;
  double least = kInfinity;
  for (const Column column : model.columns()) {
    const double cost = std::abs(model.cost[column]);
    if (cost == 0.0) continue;
    least = std::min(least, cost);
    if (model.matrix.length(column) > 1) costs.push_back(cost);
  }
  if (costs.empty()) return least;
  const auto median = costs.begin() + std::ssize(costs) / 2;
  std::nth_element(costs.begin(), median, costs.end());
  return *median;
}

/// The cost from which on a singleton column is a penalty.
double least_penalty(const WorkingModel& problem) {
  std::int32_t staying = 0;
  for (const Column column : problem.original().columns()) {
    staying += problem.has(column) && problem.length(column) > 1 ? 1 : 0;
  }
  if (problem.row_count() / kResidualsPerColumn >= staying) return kInfinity;
  return kPenaltyFactor * typical_cost(problem.original());
}

bool is_elastic(std::span<const Summand> terms, double penalty) {
  return terms.size() <= kMostElasticTerms &&
         std::any_of(terms.begin(), terms.end(), [&](const Summand& term) {
           return std::abs(term.slope * term.scale) >= penalty;
         });
}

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

PiecewiseCosts<Row> fold_singleton_columns(WorkingModel& problem) {
  const Model& model = problem.original();
  PiecewiseCosts<Row> costs;
  std::vector<Summand> terms;
  std::vector<double> ends;
  std::vector<double> slopes;
  std::optional<double> penalty;
  const Singletons singletons(problem);
  for (const Row row : model.rows()) {
    if (!singletons.any_in(row)) continue;
    const double offset = singletons.terms_of(row, terms);
    if (terms.size() < 2) continue;
    if (!penalty) penalty = least_penalty(problem);
    if (is_elastic(terms, *penalty)) continue;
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
