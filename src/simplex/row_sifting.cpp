#include "simplex/row_sifting.h"

#include <cmath>

#include "simplex/engine.h"
#include "simplex/factored_start.h"
#include "support/random.h"

namespace rowfold {
namespace {

constexpr std::int32_t kLeastRowsPerColumn = 100;
constexpr double kSampleShare = 0.2;
// So many more rows are kept than the sample's error predicts.
constexpr double kSafetyFactor = 3.0;
constexpr int kMostSiftingRounds = 8;

bool has_bounds(const CostShape& shape, Variable variable) {
  return shape.lower(variable) > -kInfinity || shape.upper(variable) < kInfinity;
}

class RowSifter {
 public:
  RowSifter(const Problem& problem, const SimplexSettings& settings, Monitor& monitor)
      : problem_(problem),
        settings_(settings),
        monitor_(monitor),
        vertex_(slack_vertex(problem)),
        kept_(problem.row_count, 0),
        slopes_(problem.row_count, 0.0) {
    settings_.gap = 0.0;
  }

  Vertex run() {
    solve_sample();
    // A sample's error, in rows, goes with the square root of the columns over its size.
    double wanted =
        kSafetyFactor * std::sqrt(problem_.column_count() * problem_.row_count / kSampleShare);
    kept_.fill(0);
    for (int round = 0; round < kMostSiftingRounds && 2 * wanted < problem_.row_count; ++round) {
      if (monitor_.must_stop()) break;
      keep_nearest_rows(static_cast<std::int32_t>(wanted));
      const Vertex before = vertex_;
      const bool is_solved = solve_kept_rows(1.0, true);
      const std::int32_t wrong = is_solved ? keep_rows_that_changed_piece() : problem_.row_count;
      if (wrong == 0) break;
      if (wrong > wanted) {
        vertex_ = before;
        kept_.fill(0);
        wanted *= 2.0;
      }
    }
    return std::move(vertex_);
  }

 private:
  void solve_sample() {
    Random random(problem_.row_count);
    for (const Row row : problem_.rows()) {
      kept_[row] = static_cast<Flag>(random.fraction() < kSampleShare ||
                                     has_bounds(problem_.shape, problem_.logical(row)));
    }
    solve_kept_rows(kSampleShare, false);
  }

  // Nearness is in units of the row's own size, with each column counted by its spread.
  void keep_nearest_rows(std::int32_t count) {
    if (sizes_.empty()) measure_rows();
    const CostShape& shape = problem_.shape;
    RowVector<double> distances(problem_.row_count, 0.0);
    for (const Row row : problem_.rows()) {
      const Variable logical = problem_.logical(row);
      const double value = vertex_.values[logical];
      const std::int32_t piece = shape.piece_at(logical, value);
      slopes_[row] = shape.slope(logical, piece);
      if (has_bounds(shape, logical)) continue;
      distances[row] = std::min(value - shape.left_end(logical, piece),
                                shape.right_end(logical, piece) - value) /
                       sizes_[row];
    }
    std::vector<double> sorted(distances.begin(), distances.end());
    std::nth_element(sorted.begin(), sorted.begin() + count, sorted.end());
    for (const Row row : problem_.rows())
      kept_[row] |= static_cast<Flag>(distances[row] <= sorted[count]);
  }

  void measure_rows() {
    sizes_.assign(problem_.row_count, std::numeric_limits<double>::min());
    for (const Variable column : problem_.columns()) {
      double squares = 0.0;
      for (const Entry<Row>& entry : problem_.matrix[column]) squares += entry.value * entry.value;
      for (const Entry<Row>& entry : problem_.matrix[column]) {
        sizes_[entry.index] += entry.value * entry.value / squares;
      }
    }
    for (double& size : sizes_) size = std::sqrt(size);
  }

  std::int32_t keep_rows_that_changed_piece() {
    const CostShape& shape = problem_.shape;
    std::int32_t count = 0;
    for (const Row row : problem_.rows()) {
      const Variable logical = problem_.logical(row);
      if (kept_[row] != 0) continue;
      if (shape.slope(logical, shape.piece_at(logical, vertex_.values[logical])) == slopes_[row])
        continue;
      kept_[row] = 1;
      ++count;
    }
    return count;
  }

  /// `originals` gets the variable of the problem that each of the result's is.
  Problem restrict_to_kept_rows(double column_weight, VariableVector<Variable>& originals) const {
    Problem part;
    part.objective_factor = problem_.objective_factor;
    RowVector<Row> new_rows(problem_.row_count);
    for (const Variable column : problem_.columns()) originals.push_back(column);
    for (const Row row : problem_.rows()) {
      if (kept_[row] == 0) continue;
      new_rows[row] = Row(part.row_count++);
      originals.push_back(problem_.logical(row));
    }
    for (const Variable variable : originals) {
      double charge = 0.0;
      for (const Entry<Row>& entry : problem_.matrix[variable]) {
        if (kept_[entry.index] != 0) {
          part.matrix.add(new_rows[entry.index], entry.value);
        } else {
          charge += entry.value * slopes_[entry.index];
        }
      }
      part.matrix.finish_line();
      const double weight = problem_.is_logical(variable) ? 1.0 : column_weight;
      const CostShape& shape = problem_.shape;
      part.shape.add_variable(shape.lower(variable), shape.upper(variable),
                              weight * shape.slope(variable, 0) + charge);
      for (const Kink& kink : shape.kinks(variable)) {
        part.shape.add_kink(kink.point, weight * kink.slope_after + charge);
      }
    }
    return part;
  }

  /// Moves the vertex to the optimum of the kept rows, if they have one.
  bool solve_kept_rows(double column_weight, bool resumes) {
    VariableVector<Variable> originals;
    const Problem part = restrict_to_kept_rows(column_weight, originals);
    VariableVector<Flag> is_basic(problem_.variable_count(), 0);
    for (const Variable variable : vertex_.basics) is_basic[variable] = 1;
    Vertex start;
    for (const Variable variable : originals.indices()) {
      start.values.push_back(vertex_.values[originals[variable]]);
      if (is_basic[originals[variable]] != 0) start.basics.push_back(variable);
    }
    Engine engine(part, settings_, monitor_);
    if (engine.run(resumes ? &start : nullptr) != Outcome::kOptimal) return false;

    const Vertex end = engine.state().vertex();
    vertex_.basics.clear();
    for (const Variable variable : end.basics) vertex_.basics.push_back(originals[variable]);
    for (const Row row : problem_.rows()) {
      if (kept_[row] == 0) vertex_.basics.push_back(problem_.logical(row));
      vertex_.values[problem_.logical(row)] = 0.0;
    }
    for (const Variable column : problem_.columns()) {
      for (const Entry<Row>& entry : problem_.matrix[column]) {
        vertex_.values[problem_.logical(entry.index)] += entry.value * end.values[column];
      }
    }
    for (const Variable variable : originals.indices()) {
      vertex_.values[originals[variable]] = end.values[variable];
    }
    return true;
  }

  const Problem& problem_;
  SimplexSettings settings_;
  Monitor& monitor_;
  Vertex vertex_;
  RowVector<Flag> kept_;
  RowVector<double> slopes_;  // Of the rows that are left out.
  RowVector<double> sizes_;
};

}  // namespace

bool suits_row_sifting(const Problem& problem) {
  if (problem.factored_count > 0 || problem.column_count() == 0 ||
      problem.row_count / kLeastRowsPerColumn < problem.column_count()) {
    return false;
  }
  std::int32_t bounded = 0;
  for (const Row row : problem.rows())
    bounded += has_bounds(problem.shape, problem.logical(row)) ? 1 : 0;
  return bounded < kSampleShare * problem.row_count;
}

Vertex sift_rows(const Problem& problem, const SimplexSettings& settings, Monitor& monitor) {
  return RowSifter(problem, settings, monitor).run();
}

}  // namespace rowfold
