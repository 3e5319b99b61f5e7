// Estimates the explicit rows' duals by ascent on the Lagrangian of the factored rows.
#pragma once

#include "simplex/relaxation.h"

namespace rowfold {

/// Each multiplier follows a running mean of its row's violation, with a step of its own that
/// grows while the violation keeps its sign and shrinks when it turns.
class MultiplierAscent {
 public:
  enum class Result {
    kLevelled,
    kRising,  ///< The multipliers are poor, but too few to do harm.
    kAdrift,  ///< Many are far from their duals. Each costs pivots, so they are worse than none.
    kUnbounded,
  };

  /// Borrows all three. The multipliers start as near to zero as their limits allow.
  MultiplierAscent(const Problem& problem, Relaxation& relaxation, Monitor& monitor);

  /// Starts from an estimate instead, and with shorter steps.
  void start_near(std::span<const double> multipliers);
  /// Takes at most `most_steps` steps, and leaves the relaxation solved for the result.
  Result run(std::int32_t most_steps);

  double multiplier(Row row) const {
    return rows_[row.value() - problem_.factored_count].multiplier;
  }
  const VariableVector<double>& values() const { return values_; }

 private:
  struct RowState {
    double multiplier = 0.0;
    double best_multiplier = 0.0;
    double least = -kInfinity;  // Beyond these limits a variable of this row alone would run off.
    double most = kInfinity;
    double activity = 0.0;
    double violation = 0.0;
    double step = 0.0;
    double largest_step = 0.0;
    double mean = 0.0;
    double mean_square = 0.0;
  };

  void limit_multipliers();
  void choose_first_steps();
  double solve_relaxation();
  bool step(Row row, double weight);
  void set_multiplier(Row row, double wanted);
  RowState& state_of(Row row) { return rows_[row.value() - problem_.factored_count]; }

  const Problem& problem_;
  Relaxation& relaxation_;
  Monitor& monitor_;
  SparseMatrix<Row, Variable> by_row_;  // The explicit rows, without logicals.
  std::vector<RowState> rows_;
  VariableVector<double> charges_;
  VariableVector<double> values_;
  VariableVector<double> counted_values_;  // Those that the activities and the cost reflect.
  double cost_ = 0.0;
};

}  // namespace rowfold
