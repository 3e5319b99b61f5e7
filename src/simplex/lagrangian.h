// The least cost on the factored rows alone, as a function of the explicit rows' multipliers.
#pragma once

#include "simplex/relaxation.h"

namespace rowfold {

class Lagrangian {
 public:
  /// Borrows the problem and the monitor.
  Lagrangian(const Problem& problem, std::unique_ptr<Relaxation> relaxation, Monitor& monitor);

  /// Solves the factored rows. Returns a lower bound on the cost, or minus infinity. A subproblem's
  /// counts the cost of what it leaves out.
  double solve(std::span<const double> multipliers);

  /// By how much the last solve's activity of the explicit row with this number falls short of the
  /// level that its multiplier asks for. Zero for a rounding error.
  double violation(std::size_t number) const { return violations_[number]; }
  const RelaxedPoint& point() const { return point_; }
  void forget_moves() { point_.forget_moves(); }
  /// The last solve's, with the explicit rows' logicals basic.
  Vertex vertex() const { return vertex_of(problem_, *relaxation_, point_); }

 private:
  const Problem& problem_;
  std::unique_ptr<Relaxation> relaxation_;
  Monitor& monitor_;
  SparseMatrix<Row, Variable> by_row_;  // The explicit rows, without logicals.
  std::vector<double> multipliers_;     // Those that the charges reflect.
  VariableVector<double> charges_;
  RelaxedPoint point_;
  std::vector<double> violations_;
};

}  // namespace rowfold
