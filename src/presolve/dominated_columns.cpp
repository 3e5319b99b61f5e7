// Columns with an infinite bound confine the duals. A column whose price then has one sign is
// fixed, and a row whose dual cannot be zero becomes an equation.
#include "presolve/binding_row.h"
#include "presolve/rules.h"

namespace rowfold::presolve {
namespace {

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
  explicit DualBox(Problem& problem)
      : problem_(problem), is_witness_(problem.original().column_count()) {
    const Model& model = problem.original();
    bounds_.reserve(model.row_count());
    for (const Row row : model.rows()) bounds_.push_back({problem.dual_signs(row), {}, {}});
    for (const Column column : model.columns()) {
      if (problem.length(column) == 1 && problem.is_plain(column)) narrow_by_singleton(column);
    }
    close_layer();
    for (const Column column : model.columns()) {
      if (problem.length(column) > 1 && problem.is_plain(column)) narrow_by_column(column);
    }
    close_layer();
  }

  void fix_columns() {
    for (const Column column : problem_.original().columns()) {
      if (!problem_.is_plain(column) || is_witness_[column]) continue;
      const SumRange range = range_of(column, 0);
      const Interval prices = range.whole().times(-1.0).plus(problem_.cost(column));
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

  // Stops early once both ends have more than `useful` infinite terms.
  SumRange range_of(Column column, std::int32_t useful) {
    SumRange range;
    for (const Entry<Row>& entry : problem_.entries(column)) {
      range.add(layer_[entry.index].times(entry.value));
      if (range.least.infinite_terms > useful && range.most.infinite_terms > useful) break;
    }
    return range;
  }

  void narrow_by_singleton(Column column) {
    const Interval target = target_of(column);
    if (target.is_free()) return;
    const Entry<Row> entry = problem_.entries(column).front();
    bounds_[entry.index].narrow(target.over(entry.value), column);
  }

  void narrow_by_column(Column column) {
    const Interval target = target_of(column);
    if (target.is_free()) return;
    const SumRange range = range_of(column, 1);
    if ((!target.has_upper() || range.least.infinite_terms > 1) &&
        (!target.has_lower() || range.most.infinite_terms > 1)) {
      return;
    }
    for (const Entry<Row>& entry : problem_.entries(column)) {
      const Interval room = range.room_for(layer_[entry.index].times(entry.value), target);
      if (!room.is_free()) bounds_[entry.index].narrow(room.over(entry.value), column);
    }
  }

  void close_layer() {
    layer_.resize(bounds_.size());
    for (const Row row : bounds_.indices()) {
      auto& [duals, lower_witness, upper_witness] = bounds_[row];
      if (duals.lower - duals.upper > violation_of(std::abs(duals.upper))) problem_.refute();
      layer_[row] = duals;
      if (lower_witness.valid()) is_witness_[lower_witness] = true;
      if (upper_witness.valid()) is_witness_[upper_witness] = true;
    }
  }

  Problem& problem_;
  RowVector<DualBounds> bounds_;
  RowVector<Interval> layer_;
  ColumnVector<Flag> is_witness_;
};

}  // namespace

void remove_dominated_columns(Problem& problem) {
  DualBox box(problem);
  if (!problem.may_continue()) return;
  box.fix_columns();
  box.make_equations();
}

}  // namespace rowfold::presolve
