// Columns with an infinite bound confine the duals. A column whose price then has one sign is
// fixed, and a row whose dual cannot be zero becomes an equation.
#include "presolve/binding_row.h"
#include "presolve/rules.h"

namespace rowfold::presolve {
namespace {

// A longer column says too little about any one dual.
constexpr std::int32_t kLongestNarrowingColumn = 100;

struct DualBounds {
  Interval duals;
  Column lower_witness;
  Column upper_witness;

  void narrow(Interval implied, Column witness) {
    if (implied.lower > duals.lower) {
      duals.lower = implied.lower;
      lower_witness = witness;
    }
    if (implied.upper < duals.upper) {
      duals.upper = implied.upper;
      upper_witness = witness;
    }
  }
};

/// Bounds come in two layers: from signs and singletons, and from longer columns given the first
/// layer. No column that proves a bound is fixed, so no argument is circular.
class DualBox {
 public:
  explicit DualBox(WorkingModel& problem)
      : problem_(problem), is_witness_(problem.original().column_count()) {
    const Model& model = problem.original();
    bounds_.reserve(model.row_count());
    for (const Row row : model.rows()) bounds_.push_back({problem.dual_signs(row), {}, {}});
    for (const Column column : model.columns()) {
      if (problem.length(column) == 1 && problem.is_plain(column)) narrow_by_singleton(column);
    }
    close_layer();
    for (const Column column : model.columns()) {
      const std::int32_t length = problem.length(column);
      if (length < 2 || length > kLongestNarrowingColumn || !problem.is_plain(column)) continue;
      if (!problem.bounds(column).has_upper()) narrow_by_column(column, 1.0);
      if (!problem.bounds(column).has_lower()) narrow_by_column(column, -1.0);
    }
    close_layer();
  }

  /// With signs alone, dual fixing has done all there is to do.
  bool has_witness() const { return has_witness_; }

  void fix_columns() {
    for (const Column column : problem_.original().columns()) {
      if (!problem_.is_plain(column) || is_witness_[column]) continue;
      const ColumnEntries entries = problem_.entries(column);
      // The price must be bounded on a side on which the column is.
      Ends unbounded = infinite_ends(problem_.bounds(column));
      for (const Entry<Row>& entry : entries) {
        unbounded |= ends_times(open_ends_[entry.index], -entry.value);
      }
      if (unbounded == kBothEnds) continue;
      const Interval prices = range_of(entries).times(-1.0).plus(problem_.cost(column));
      if (prices.lower >= 0.0 && problem_.bounds(column).has_lower()) {
        fix_column(problem_, column, BasisStatus::kLower);
      } else if (prices.upper <= 0.0 && problem_.bounds(column).has_upper()) {
        fix_column(problem_, column, BasisStatus::kUpper);
      }
    }
  }

  void make_equations() {
    for (const Row row : problem_.original().rows()) {
      const auto& [duals, lower_witness, upper_witness] = bounds_[row];
      if (!problem_.is_plain(row) || problem_.is_equation(row)) continue;
      if (duals.lower <= kViolation && duals.upper >= -kViolation) continue;
      const std::optional<BasisStatus> side = binding_side(problem_, row, duals);
      const Column witness = side == BasisStatus::kLower ? lower_witness : upper_witness;
      if (!side || !witness.valid() || !is_witness_[witness]) continue;
      make_equation(problem_, row, *side);
      // The row's dual has lost its sign, on which the proofs by its columns may rest.
      for (const Entry<Column>& entry : problem_.entries(row)) is_witness_[entry.index] = false;
    }
  }

 private:
  Interval target_of(Column column) const {
    return dual_target(problem_.cost(column), problem_.bounds(column));
  }

  Interval range_of(ColumnEntries column) const {
    Interval range{0.0, 0.0};
    for (const Entry<Row>& entry : column) {
      const Interval term = layer_[entry.index].times(entry.value);
      range = {range.lower + term.lower, range.upper + term.upper};
    }
    return range;
  }

  void narrow_by_singleton(Column column) {
    const Interval target = target_of(column);
    if (target.is_free()) return;
    const Entry<Row> entry = problem_.entries(column).front();
    bounds_[entry.index].narrow(target.over(entry.value), column);
  }

  // A column without an upper bound has y'a <= c. With `sign` -1, the same for its negative.
  void narrow_by_column(Column column, double sign) {
    const ColumnEntries entries = problem_.entries(column);
    const auto is_open = [&](const Entry<Row>& entry) {
      return ends_times(open_ends_[entry.index], sign * entry.value) & kLowerEnd;
    };
    std::int32_t open_terms = 0;
    for (const Entry<Row>& entry : entries) open_terms += is_open(entry);
    if (open_terms > 1) return;
    const auto least_of = [&](const Entry<Row>& entry) {
      return layer_[entry.index].times(sign * entry.value).lower;
    };
    SumEnd least;
    for (const Entry<Row>& entry : entries) least.add(least_of(entry));
    for (const Entry<Row>& entry : entries) {
      if (is_open(entry) != open_terms) continue;
      const double room =
          cancel(sign * problem_.cost(column), -least.without(least_of(entry), -1.0));
      bounds_[entry.index].narrow(Interval{-kInfinity, room}.over(sign * entry.value), column);
    }
  }

  void close_layer() {
    layer_.resize(bounds_.size());
    open_ends_.resize(bounds_.size());
    for (const Row row : bounds_.indices()) {
      auto& [duals, lower_witness, upper_witness] = bounds_[row];
      if (!problem_.forgives_price(duals.lower - duals.upper, std::abs(duals.upper))) {
        problem_.refute();
      }
      layer_[row] = duals;
      open_ends_[row] = infinite_ends(duals);
      has_witness_ = has_witness_ || lower_witness.valid() || upper_witness.valid();
      if (lower_witness.valid()) is_witness_[lower_witness] = true;
      if (upper_witness.valid()) is_witness_[upper_witness] = true;
    }
  }

  WorkingModel& problem_;
  RowVector<DualBounds> bounds_;
  RowVector<Interval> layer_;
  RowVector<Ends> open_ends_;  ///< The infinite ends of `layer_`.
  ColumnVector<Flag> is_witness_;
  bool has_witness_ = false;
};

}  // namespace

void remove_dominated_columns(WorkingModel& problem) {
  DualBox box(problem);
  if (!box.has_witness() || !problem.may_continue()) return;
  box.fix_columns();
  box.make_equations();
}

}  // namespace rowfold::presolve
