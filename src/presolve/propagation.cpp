// One side of a row reads g'x >= h. With all other columns at the bounds that make g'x greatest, it
// gives a bound on x_j, which is therefore 1 / |g_j| times the sum of that side and those bounds.
// Once a side cannot hold, undoing these steps in reverse expresses the contradiction in the
// model's own rows and bounds.
#include "presolve/propagation.h"

#include <array>
#include <cmath>
#include <deque>
#include <utility>

namespace rowfold {
namespace {

// Bounds can converge for ever, so the passes over the matrix are limited.
constexpr std::int64_t kMostPropagationPasses = 20;
// A gain or a shortfall below this share of the row's terms may be rounding error.
constexpr double kClearShare = 1e-6;

class Propagation {
 public:
  explicit Propagation(const Model& model)
      : model_(model),
        rows_(model.matrix.transposed(model.row_count())),
        bounds_{model.column_lower, model.column_upper},
        is_waiting_(model.row_count(), 1) {
    for (const Row row : model.rows()) waiting_.push_back(row);
  }

  std::optional<RowVector<double>> run() {
    const std::int64_t most_work = kMostPropagationPasses * (rows_.nonzero_count() + 1);
    while (!waiting_.empty() && work_ < most_work) {
      const Row row = waiting_.front();
      waiting_.pop_front();
      is_waiting_[row] = 0;
      work_ += std::ssize(rows_[row]);
      for (const Side side : {Side{row, 1.0}, Side{row, -1.0}}) {
        if (!propagate(side)) return trace_back(side);
      }
    }
    return std::nullopt;
  }

 private:
  /// g is the row times `sign`, which is 1 for its lower bound.
  struct Side {
    Row row;
    double sign;
  };
  /// A side that has tightened the columns from `first` on in `tightened_`.
  struct Step {
    Side side;
    std::size_t first;
  };
  /// For the lower and the upper bounds.
  using BoundNumbers = std::array<ColumnVector<double>, 2>;

  /// Of the two, the bound at which a term with this coefficient is greatest.
  static double& at_top(BoundNumbers& numbers, Column column, double coefficient) {
    return numbers[coefficient > 0.0 ? 1 : 0][column];
  }

  /// Returns false if the side cannot hold.
  bool propagate(Side side) {
    const double h = side.sign > 0.0 ? model_.row_lower[side.row] : -model_.row_upper[side.row];
    if (std::isinf(h)) return true;
    double room = -h;  // Without the infinite terms.
    double size = std::abs(h);
    std::int32_t infinite_count = 0;
    for (const auto& [column, value] : rows_[side.row]) {
      const double term = side.sign * value * at_top(bounds_, column, side.sign * value);
      infinite_count += std::isinf(term) ? 1 : 0;
      room += std::isinf(term) ? 0.0 : term;
      size += std::isinf(term) ? 0.0 : std::abs(term);
    }
    if (infinite_count == 0 && room < -kClearShare * size) return false;
    if (infinite_count > 1) return true;

    const std::size_t first = tightened_.size();
    for (const auto& [column, value] : rows_[side.row]) {
      const double g = side.sign * value;
      const double top = at_top(bounds_, column, g);
      if (infinite_count == 1 && std::isfinite(top)) continue;
      const double implied = (std::isinf(top) ? 0.0 : top) - room / g;
      double& bottom = at_top(bounds_, column, -g);
      if (!std::isfinite(implied) || g * (implied - bottom) <= kClearShare * size) continue;
      bottom = implied;
      tightened_.push_back({column, g});
      wake_rows_of(column);
    }
    if (tightened_.size() > first) steps_.push_back({side, first});
    return true;
  }

  void wake_rows_of(Column column) {
    work_ += std::ssize(model_.matrix[column]);
    for (const Entry<Row>& entry : model_.matrix[column]) {
      if (std::exchange(is_waiting_[entry.index], 1) == 0) waiting_.push_back(entry.index);
    }
  }

  RowVector<double> trace_back(Side broken) const {
    RowVector<double> farkas(model_.row_count(), 0.0);
    // The weight in the proof of each bound, as it was at the step that has been reached.
    const ColumnVector<double> zeros(model_.column_count(), 0.0);
    BoundNumbers weights{zeros, zeros};
    // The part of a side's multiplier that stands for a column's own new bound.
    ColumnVector<double> own = zeros;
    const auto use = [&](Side side, double multiplier) {
      farkas[side.row] += side.sign * multiplier;
      for (const auto& [column, value] : rows_[side.row]) {
        const double others = multiplier - std::exchange(own[column], 0.0);
        at_top(weights, column, side.sign * value) += others * std::abs(value);
      }
    };
    use(broken, 1.0);
    std::size_t next = tightened_.size();
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
      double multiplier = 0.0;
      while (next > step->first) {
        const auto& [column, g] = tightened_[--next];
        own[column] = std::exchange(at_top(weights, column, -g), 0.0) / std::abs(g);
        multiplier += own[column];
      }
      if (multiplier > 0.0) use(step->side, multiplier);
    }
    return farkas;
  }

  const Model& model_;
  const RowMatrix rows_;
  BoundNumbers bounds_;
  std::deque<Row> waiting_;
  RowVector<Flag> is_waiting_;
  std::vector<Step> steps_;
  std::vector<Entry<Column>> tightened_;  // Each with its g.
  std::int64_t work_ = 0;
};

}  // namespace

std::optional<RowVector<double>> farkas_by_propagation(const Model& model) {
  return Propagation(model).run();
}

}  // namespace rowfold
