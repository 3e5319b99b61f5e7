#include "methods/barrier/newton_system.h"

namespace rowfold {
namespace {

// Each step keeps two vectors, and later ones gain little.
constexpr std::size_t kMostRefinements = 6;
// Refinement ends at a step that leaves more than this share of the squared residual.
constexpr double kSlowRefinement = 0.7;

// Conjugate gradients are tried where a factorization costs so many of their steps. They give way
// to it once an iteration, with this growth of the steps from one to the next, would cost more.
constexpr std::int64_t kLeastAffordableSteps = 300;
constexpr double kGrowthOfSteps = 1.3;
// Laying out the factors takes as long as so many solves.
constexpr std::int64_t kLayoutSolves = 20;

// Below this share of what is allowed, an error has no say in the imbalance.
constexpr double kNoError = 1e-6;

double weight_of(Segment, const AllowedErrors& allowed) {
  return 1.0 / (allowed.dual * allowed.dual);
}
double weight_of(Row, const AllowedErrors& allowed) {
  return 1.0 / (allowed.primal * allowed.primal);
}

}  // namespace

NewtonSystem::NewtonSystem(Passes& passes, AugmentedMatrix& matrix, PivotOrder order,
                           const FactorSize& size)
    : passes_(passes),
      form_(passes.form()),
      matrix_(matrix),
      order_(std::move(order)),
      elimination_(passes),
      affordable_steps_(std::llround(size.factor_work / ConjugateGradients::work_of_step(form_))),
      is_early_(form_.row_count(), 0),
      residual_(form_) {
  if (affordable_steps_ >= kLeastAffordableSteps) gradients_.emplace(passes, matrix, elimination_);
  steps_left_ = affordable_steps_;
}

void NewtonSystem::factor(const NodeVector& diagonal) {
  matrix_.set_slopes(elimination_.slopes(), passes_);
  const std::int64_t steps_taken =
      affordable_steps_ - std::exchange(steps_left_, affordable_steps_);
  if (gradients_ &&
      kGrowthOfSteps * static_cast<double>(steps_taken) < static_cast<double>(affordable_steps_)) {
    return gradients_->prepare(diagonal);
  }
  factor_directly(diagonal);
}

void NewtonSystem::factor_directly(const NodeVector& diagonal) {
  if (!factors_) lay_out_factors();
  factors_->factor(diagonal.all(), matrix_.values(), passes_.sink());
  passes_.note(factors_->factor_work());
  ++factorization_count_;
  gradients_.reset();
}

void NewtonSystem::lay_out_factors() {
  const SymmetricPattern& pattern = matrix_.pattern();
  factors_.emplace(pattern, order_, passes_.team());
  std::vector<Flag> is_eliminated(order_.size(), 0);
  for (const std::int32_t node : std::exchange(order_, {})) {
    is_eliminated[node] = 1;
    if (node < form_.segment_count()) continue;
    for (const std::int32_t segment : pattern[node]) {
      if (is_eliminated[segment] == 0) is_early_[Row(node - form_.segment_count())] = 1;
    }
  }
  matrix_.release_pattern();
  passes_.sink()(kLayoutSolves * factors_->solve_work().total);
}

double NewtonSystem::factor_cost() const {
  if (!factors_) return 0.0;
  return static_cast<double>(factors_->factor_work().total) /
         static_cast<double>(1 + factors_->solve_work().total +
                             6 * std::int64_t{form_.side_count()});
}

void NewtonSystem::solve(const NodeVector& rhs, const AllowedErrors& allowed,
                         NodeVector& solution) {
  if (gradients_ && gradients_->solve(rhs, allowed.primal, steps_left_, solution)) return;
  if (gradients_) factor_directly(gradients_->diagonal());
  factors_->solve(rhs.all(), solution.all());
  passes_.spend(factors_->solve_work());
}

void NewtonSystem::multiply(const NodeVector& vector, NodeVector& product) {
  const SegmentVector<double>& weights = elimination_.weights();
  elimination_.multiply_transposed(
      vector, product, [&](Segment segment) { return -weights[segment] * vector[segment]; });
  elimination_.multiply(vector, [&](Row row, double value) { return product[row] = value; });
}

double NewtonSystem::weighted_dot(const NodeVector& a, const NodeVector& b,
                                  const AllowedErrors& allowed) {
  return passes_.sum({.node = 1}, [&, allowed](const NodeBlock& block) {
    double sum = 0.0;
    block.for_each_node([&](auto node) { sum += weight_of(node, allowed) * a[node] * b[node]; });
    return sum;
  });
}

NewtonSystem::ResidualSize NewtonSystem::reduce(const NodeVector& base, double length,
                                                const NodeVector& image,
                                                const AllowedErrors& allowed) {
  return passes_.sum({.node = 1}, [&](const NodeBlock& block) {
    const AllowedErrors own = allowed;
    ResidualSize size;
    block.for_each_node([&](auto node) {
      const double value = residual_[node] = base[node] - length * image[node];
      size.largest.include(node, value);
      size.square += weight_of(node, own) * value * value;
    });
    return size;
  });
}

NewtonSystem::SearchDirection& NewtonSystem::next_direction(std::size_t count,
                                                            const AllowedErrors& allowed) {
  if (directions_.size() == count) directions_.push_back({NodeVector(form_), NodeVector(form_)});
  SearchDirection& next = directions_[count];
  solve(residual_, allowed, next.step);
  multiply(next.step, next.image);
  for (const SearchDirection& former : std::span(directions_).first(count)) {
    const double overlap = weighted_dot(next.image, former.image, allowed) / former.square;
    passes_.run({.node = 1}, [&](const NodeBlock& block) {
      block.for_each_node([&](auto node) {
        next.step[node] -= overlap * former.step[node];
        next.image[node] -= overlap * former.image[node];
      });
    });
  }
  next.square = weighted_dot(next.image, next.image, allowed);
  return next;
}

bool NewtonSystem::refine(const NodeVector& rhs, const AllowedErrors& allowed,
                          NodeVector& solution) {
  if (gradients_) return false;
  multiply(solution, residual_);
  ResidualSize size = reduce(rhs, 1.0, residual_, allowed);
  const auto is_accurate = [&] {
    return size.largest.segments <= allowed.dual && size.largest.rows <= allowed.primal;
  };
  imbalance_ = 1.0;
  if (is_accurate()) return false;
  imbalance_ = (kNoError + size.largest.segments / allowed.dual) /
               (kNoError + size.largest.rows / allowed.primal);
  for (std::size_t count = 0; count < kMostRefinements; ++count) {
    const SearchDirection& next = next_direction(count, allowed);
    const double length = weighted_dot(residual_, next.image, allowed) / next.square;
    if (!std::isfinite(length)) break;
    passes_.run({.node = 1}, [&](const NodeBlock& block) {
      block.for_each_node([&](auto node) { solution[node] += length * next.step[node]; });
    });
    const double former =
        std::exchange(size, reduce(residual_, length, next.image, allowed)).square;
    if (is_accurate() || size.square > kSlowRefinement * former) break;
  }
  return true;
}

}  // namespace rowfold
