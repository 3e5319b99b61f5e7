#include "methods/barrier/conjugate_gradients.h"

namespace rowfold {
namespace {

// After one of so many parts of its steps, a solve must have gained that part of its digits.
constexpr std::int64_t kJudgedParts = 5;

}  // namespace

ConjugateGradients::ConjugateGradients(Passes& passes, const AugmentedMatrix& matrix,
                                       VubElimination& elimination)
    : passes_(passes),
      form_(passes.form()),
      matrix_(matrix),
      elimination_(elimination),
      diagonal_(form_),
      preconditioner_(form_.row_count()),
      solution_(form_),
      search_(form_),
      residual_(form_.row_count()),
      image_(form_.row_count()) {}

double ConjugateGradients::work_of_step(const StandardForm& form) {
  return 3.0 * form.node_count() + 2.0 * form.matrix.nonzero_count();
}

void ConjugateGradients::prepare(const NodeVector& diagonal) {
  diagonal_ = diagonal;
  for (const Row row : form_.rows()) preconditioner_[row] = diagonal[row];
  const double* value = matrix_.values().data();
  for (const Segment segment : form_.segments()) {
    for (const std::int32_t node : matrix_.pattern()[segment.value()]) {
      preconditioner_[Row(node - form_.segment_count())] -= *value * *value / diagonal[segment];
      ++value;
    }
  }
  for (const Row row : form_.rows()) {
    preconditioner_[row] = 1.0 / preconditioner_[row];
    solution_[row] = 0.0;
  }
}

bool ConjugateGradients::solve(const NodeVector& rhs, double allowed, std::int64_t& steps_left,
                               NodeVector& solution) {
  multiply(&rhs, solution_);
  for (const Row row : form_.rows()) residual_[row] = rhs[row] - image_[row];
  ResidualSize size = advance(0.0);
  const double first_error = size.largest;
  const std::int64_t judged_at = steps_left - steps_left / kJudgedParts;
  double least_error = first_error;
  for (double former = kInfinity; !(size.largest <= allowed && std::isfinite(size.square));) {
    least_error = std::min(least_error, size.largest);
    const bool is_slow = steps_left == judged_at &&
                         std::pow(least_error / first_error, kJudgedParts) > allowed / first_error;
    if (steps_left-- <= 0 || is_slow || !std::isfinite(size.square)) return false;
    const double kept = size.square / former;
    passes_.run({}, [&](const NodeBlock& block) {
      for (const Row row : block.rows) {
        search_[row] = preconditioner_[row] * residual_[row] + kept * search_[row];
      }
    });
    former = size.square;
    size = advance(size.square / multiply(nullptr, search_));
  }
  complete(&rhs, solution_);
  solution = solution_;
  return true;
}

void ConjugateGradients::complete(const NodeVector* rhs, NodeVector& vector) {
  elimination_.multiply_transposed(
      vector, vector, [&](Segment segment) { return rhs != nullptr ? -(*rhs)[segment] : 0.0; });
  passes_.run({.node = 1}, [&](const NodeBlock& block) {
    for (const Segment segment : block.segments) vector[segment] /= -diagonal_[segment];
  });
}

double ConjugateGradients::multiply(const NodeVector* rhs, NodeVector& vector) {
  complete(rhs, vector);
  return elimination_.multiply(vector, [&](Row row, double value) {
    image_[row] = diagonal_[row] * vector[row] + value;
    return vector[row] * image_[row];
  });
}

ConjugateGradients::ResidualSize ConjugateGradients::advance(double length) {
  return passes_.sum({}, [&](const NodeBlock& block) {
    ResidualSize size;
    for (const Row row : block.rows) {
      solution_[row] += length * search_[row];
      const double error = residual_[row] -= length * image_[row];
      size += {std::abs(error), preconditioner_[row] * error * error};
    }
    return size;
  });
}

}  // namespace rowfold
