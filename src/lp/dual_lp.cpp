#include "lp/dual_lp.h"

#include <cmath>

namespace rowfold {

DualLp::DualLp(const ScaledLp& lp) : lp_(lp), linear_slopes_(lp.variable_count(), 0.0) {
  const SparseMatrix<Row, Variable> by_row = lp.matrix.transposed(lp.row_count);
  model_.objective_constant = -lp.objective_offset / lp.objective_factor;
  model_.row_lower.assign(lp.column_count(), -kInfinity);
  model_.row_upper.assign(lp.column_count(), kInfinity);
  std::vector<Entry<Row>> entries;
  for (const Row row : lp.rows()) {
    entries.clear();
    for (const Entry<Variable>& entry : by_row[row]) {
      if (!lp.is_logical(entry.index)) entries.push_back({Row(entry.index.value()), -entry.value});
    }
    model_.add_column(0.0, -kInfinity, kInfinity, entries);
  }
  for (const Variable variable : lp.variables()) set_conjugate(variable);

  // A row of a model has no linear cost, so its columns bear it.
  for (const Row row : lp.rows()) {
    double& cost = model_.cost[Column(row.value())];
    for (const Entry<Variable>& entry : by_row[row])
      cost -= entry.value * linear_slopes_[entry.index];
  }
}

Variable DualLp::partner_of(Variable variable) const {
  return lp_.is_logical(variable) ? Variable(variable.value() - lp_.column_count())
                                  : model_.variable(Row(variable.value()));
}

// Each finite breakpoint p of f gives f* a piece on the line p t - f(p).
void DualLp::set_conjugate(Variable variable) {
  const CostShape& shape = lp_.shape;
  const std::int32_t last = shape.last_piece(variable);
  breakpoints_.clear();
  slopes_.clear();
  const auto add_piece = [&](double point, std::int32_t piece_before) {
    if (std::isinf(point) || (!slopes_.empty() && point == slopes_.back())) return;
    if (!slopes_.empty()) breakpoints_.push_back(shape.slope(variable, piece_before));
    slopes_.push_back(point);
  };
  add_piece(shape.lower(variable), 0);
  for (std::int32_t piece = 0; piece <= last; ++piece)
    add_piece(shape.right_end(variable, piece), piece);

  const Variable partner = partner_of(variable);
  const bool is_row = model_.is_logical(partner);
  const Row row = model_.row_of(partner);
  const Column column = model_.column_of(partner);
  if (shape.lower(variable) == -kInfinity)
    (is_row ? model_.row_lower[row] : model_.column_lower[column]) = shape.slope(variable, 0);
  if (shape.upper(variable) == kInfinity)
    (is_row ? model_.row_upper[row] : model_.column_upper[column]) = shape.slope(variable, last);
  if (slopes_.empty()) return;
  const double intercept = -shape.cost_at(variable, slopes_[0]);
  if (breakpoints_.empty()) {
    linear_slopes_[variable] = slopes_[0];
    model_.objective_constant += intercept;
    return;
  }
  const PiecewiseFunction function{breakpoints_, slopes_, slopes_[0] * breakpoints_[0] + intercept};
  is_row ? model_.row_pieces.set(row, function) : model_.column_pieces.set(column, function);
}

// A variable's value is the slope of its conjugate.
Vertex DualLp::primal_vertex(const Solution& dual) const {
  Vertex vertex;
  for (const Variable variable : lp_.variables()) {
    const Variable partner = partner_of(variable);
    if (dual.statuses[partner] != BasisStatus::kBasic) vertex.basics.push_back(variable);
    vertex.values.push_back(linear_slopes_[variable] - dual.prices[partner]);
  }
  return vertex;
}

}  // namespace rowfold
