// The form in which every method sees a model: minimise sum f_j(x_j) subject to [A -I] x = 0.
//
// The variables are the columns and then one logical for each row. Each f_j is convex and piecewise
// linear, and holds the variable's bounds.
#pragma once

#include "lp/cost_shape.h"
#include "model/options.h"
#include "sparse/sparse_vector.h"

namespace rowfold {

/// The factored rows come first; those of a pure network hold only +1 and -1. No method changes
/// the LP that it is given, so several runs may share one.
struct ScaledLp {
  VariableMatrix matrix;
  CostShape shape;
  std::int32_t row_count = 0;
  FactorizationKind kind = FactorizationKind::kNone;
  std::int32_t factored_count = 0;
  /// Under kMixed the factored rows are the VUB rows, and so many network rows follow them. Only
  /// the basis tells these inner rows from the other explicit ones.
  std::int32_t inner_count = 0;
  /// The model's objective is `objective_factor` times the cost, plus `objective_offset`.
  double objective_factor = 1.0;
  double objective_offset = 0.0;
  /// In a restricted LP, the cost of the variables that it leaves out.
  double omitted_cost = 0.0;

  std::int32_t variable_count() const { return matrix.line_count(); }
  std::int32_t column_count() const { return variable_count() - row_count; }
  std::int32_t explicit_count() const { return row_count - factored_count; }
  IndexRange<Variable> variables() const { return matrix.lines(); }
  IndexRange<Variable> columns() const { return IndexRange<Variable>(column_count()); }
  /// All but the explicit rows' logicals.
  IndexRange<Variable> relaxed_variables() const {
    return IndexRange<Variable>(column_count() + factored_count);
  }
  IndexRange<Row> rows() const { return IndexRange<Row>(row_count); }
  IndexRange<Row> factored_rows() const { return IndexRange<Row>(factored_count); }
  IndexRange<Row> explicit_rows() const { return {Row(factored_count), Row(row_count)}; }
  IndexRange<Position> positions() const { return IndexRange<Position>(row_count); }
  Variable logical(Row row) const { return Variable(column_count() + row.value()); }
  bool is_logical(Variable variable) const { return variable.value() >= column_count(); }
  bool is_factored(Row row) const { return row.value() < factored_count; }
  /// An explicit row's place among them, which is the same in a restricted LP.
  std::size_t explicit_number(Row row) const { return row.value() - factored_count; }
  bool is_network() const {
    return kind == FactorizationKind::kNet || kind == FactorizationKind::kGnet;
  }
  bool has_vub_rows() const {
    return kind == FactorizationKind::kVub || kind == FactorizationKind::kMixed;
  }
  /// Some, but under 5% of all.
  bool has_few_explicit_rows() const {
    return explicit_count() > 0 && explicit_count() < row_count / 20;
  }

  /// What the explicit rows' multipliers add to a variable's cost.
  double charge(Variable variable, std::span<const double> multipliers) const {
    double sum = 0.0;
    for (const Entry<Row>& entry : matrix[variable]) {
      if (!is_factored(entry.index)) sum -= entry.value * multipliers[explicit_number(entry.index)];
    }
    return sum;
  }

  /// The model's objective, where `value_of` gives each variable's value.
  template <typename ValueOf>
  double objective_at(ValueOf value_of) const {
    double cost = omitted_cost;
    for (const Variable variable : variables()) cost += shape.cost_at(variable, value_of(variable));
    return objective_factor * cost + objective_offset;
  }
  /// The sum of the bounds' violations.
  template <typename ValueOf>
  double infeasibility_at(ValueOf value_of) const {
    double sum = 0.0;
    for (const Variable variable : variables()) {
      const double value = value_of(variable);
      sum += std::max({0.0, shape.lower(variable) - value, value - shape.upper(variable)});
    }
    return sum;
  }
};

}  // namespace rowfold
