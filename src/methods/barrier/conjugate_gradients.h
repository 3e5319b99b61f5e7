// Solves the Newton equations without a factor: by conjugate gradients on the normal equations
//
//     (A T D^-1 T'A' + E) dy = g + A T D^-1 f,
//
// with their diagonal as the preconditioner. The dual equations then hold exactly. The steps are
// few while the weights in D are much alike, which is far from the optimum.
#pragma once

#include "methods/barrier/augmented_matrix.h"
#include "methods/barrier/vub_elimination.h"

namespace rowfold {

class ConjugateGradients {
 public:
  /// Borrows all three.
  ConjugateGradients(Passes& passes, const AugmentedMatrix& matrix, VubElimination& elimination);

  static double work_of_step(const StandardForm& form);

  /// Takes K's diagonal, and forgets the last solution.
  void prepare(const NodeVector& diagonal);
  const NodeVector& diagonal() const { return diagonal_; }
  /// Begins at the last solution. Returns whether no row's error is above `allowed` before
  /// `steps_left` have run out.
  bool solve(const NodeVector& rhs, double allowed, std::int64_t& steps_left, NodeVector& solution);

 private:
  struct ResidualSize {
    double largest = 0.0;
    double square = 0.0;  ///< Under the preconditioner.

    void operator+=(const ResidualSize& other) {
      largest = std::max(largest, other.largest);
      square += other.square;
    }
  };

  /// Sets the segments' part of `vector` to the dv that meets the dual equations with its rows'
  /// part.
  void complete(const NodeVector* rhs, NodeVector& vector);
  /// Completes it, and leaves the primal equations' left side in `image_`. Returns dy' times that.
  double multiply(const NodeVector* rhs, NodeVector& vector);
  ResidualSize advance(double length);

  Passes& passes_;
  const StandardForm& form_;
  const AugmentedMatrix& matrix_;
  VubElimination& elimination_;
  NodeVector diagonal_;
  RowVector<double> preconditioner_;
  NodeVector solution_;
  NodeVector search_;
  RowVector<double> residual_;
  RowVector<double> image_;
};

}  // namespace rowfold
