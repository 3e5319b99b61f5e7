// Solves the Newton equations  -D dv + T'A'dy = f,  A T dv = g.
//
// Conjugate gradients serve for as long as they cost less than a factorization. After that, the
// factors are those of a regularised matrix, which is quasi-definite. Where their solution is
// too far from the true one, they precondition the generalized conjugate residual method
// (Eisenstat, Elman and Schultz 1983), whose residual never grows.
#pragma once

#include <optional>

#include "cholesky/signed_cholesky.h"
#include "methods/barrier/conjugate_gradients.h"

namespace rowfold {

/// The largest errors that a solution may leave in the two blocks.
struct AllowedErrors {
  double dual;
  double primal;
};

class NewtonSystem {
 public:
  /// Borrows the passes and the matrix.
  NewtonSystem(Passes& passes, AugmentedMatrix& matrix, PivotOrder order, const FactorSize& size);

  /// Weigh it before `factor`.
  VubElimination& elimination() { return elimination_; }
  /// `diagonal` is K's: -D and zero, each moved away from zero by a regularisation.
  void factor(const NodeVector& diagonal);
  /// Only conjugate gradients heed `allowed`.
  void solve(const NodeVector& rhs, const AllowedErrors& allowed, NodeVector& solution);
  /// Returns whether the solution needed it.
  bool refine(const NodeVector& rhs, const AllowedErrors& allowed, NodeVector& solution);

  /// Whether a row is eliminated before one of its segments. Its regularisation may then be all
  /// of its pivot, and too small a one drowns that segment's weight in rounding error.
  bool is_early(Row row) const { return is_early_[row] != 0; }
  /// Before the last refinement, the dual error over the primal one, each as a share of what was
  /// allowed. It is one where both were within that.
  double imbalance() const { return imbalance_; }
  /// The work of a factorization, in solves.
  double factor_cost() const;
  std::int32_t factorization_count() const { return factorization_count_; }

 private:
  struct SearchDirection {
    NodeVector step;
    NodeVector image;  // K times the step. The images are orthogonal.
    double square = 0.0;
  };
  /// Of a residual: its largest entries, and its square in units of the allowed errors.
  struct ResidualSize {
    LargestSizes largest;
    double square = 0.0;

    void operator+=(const ResidualSize& other) {
      largest += other.largest;
      square += other.square;
    }
  };

  void factor_directly(const NodeVector& diagonal);
  void lay_out_factors();
  void multiply(const NodeVector& vector, NodeVector& product);
  double weighted_dot(const NodeVector& a, const NodeVector& b, const AllowedErrors& allowed);
  /// Sets the residual to `base` less `length` times `image`.
  ResidualSize reduce(const NodeVector& base, double length, const NodeVector& image,
                      const AllowedErrors& allowed);
  SearchDirection& next_direction(std::size_t count, const AllowedErrors& allowed);

  Passes& passes_;
  const StandardForm& form_;
  AugmentedMatrix& matrix_;
  PivotOrder order_;
  VubElimination elimination_;
  std::optional<ConjugateGradients> gradients_;
  std::int64_t affordable_steps_;  // Of conjugate gradients, in one iteration.
  std::int64_t steps_left_ = 0;
  std::optional<SignedCholesky> factors_;
  std::int32_t factorization_count_ = 0;
  RowVector<Flag> is_early_;
  NodeVector residual_;
  double imbalance_ = 1.0;
  std::vector<SearchDirection> directions_;
};

}  // namespace rowfold
