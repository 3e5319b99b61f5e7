#include "regression/collinearity.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rowfold {
namespace {

// On columns scaled to a largest entry of 1, a combination below this in every row is zero: data
// written with ten digits cannot do better.
constexpr double kCollinearityTolerance = 1e-9;
// Rows that refute a combination this clearly go first, so that small pivots do not blur the rest.
constexpr double kClearRefutation = 1e-3;
// A smaller share in a dependency is rounding.
constexpr double kNegligibleShare = 1e-7;

using Combination = std::vector<double>;

/// The combinations of the scaled columns that are zero in all rows so far. Each row that refutes
/// some of them removes one by a step of Gaussian elimination.
class NullSpace {
 public:
  explicit NullSpace(std::size_t columns) : basis_(columns, Combination(columns, 0.0)) {
    for (std::size_t k = 0; k < columns; ++k) basis_[k][k] = 1.0;
  }

  const std::vector<Combination>& basis() const { return basis_; }

  void restrict_to(const std::vector<double>& row, double tolerance) {
    products_.assign(basis_.size(), 0.0);
    std::size_t pivot = 0;
    for (std::size_t k = 0; k < basis_.size(); ++k) {
      products_[k] = std::inner_product(row.begin(), row.end(), basis_[k].begin(), 0.0);
      if (std::abs(products_[k]) > std::abs(products_[pivot])) pivot = k;
    }
    if (std::abs(products_[pivot]) <= tolerance) return;
    for (std::size_t k = 0; k < basis_.size(); ++k) {
      const double factor = products_[k] / products_[pivot];
      if (k == pivot || factor == 0.0) continue;
      for (std::size_t j = 0; j < row.size(); ++j) basis_[k][j] -= factor * basis_[pivot][j];
    }
    basis_.erase(basis_.begin() + static_cast<std::ptrdiff_t>(pivot));
  }

 private:
  std::vector<Combination> basis_;
  std::vector<double> products_;
};

double largest_magnitude(const std::vector<double>& column) {
  const double largest = std::reduce(column.begin(), column.end(), 0.0, [](double a, double b) {
    return std::max(std::abs(a), std::abs(b));
  });
  return largest > 0.0 ? largest : 1.0;
}

}  // namespace

std::vector<Dependency> find_dependencies(std::span<const std::vector<double>> columns,
                                          const Context& context) {
  if (columns.empty()) return {};
  std::vector<double> scales;
  for (const std::vector<double>& column : columns) scales.push_back(largest_magnitude(column));
  NullSpace space(columns.size());
  std::vector<double> row(columns.size());
  for (const double tolerance : {kClearRefutation, kCollinearityTolerance}) {
    for (std::size_t i = 0; i < columns.front().size() && !space.basis().empty(); ++i) {
      context.throw_if_stopped();
      for (std::size_t j = 0; j < row.size(); ++j) row[j] = columns[j][i] / scales[j];
      space.restrict_to(row, tolerance);
    }
  }
  std::vector<Dependency> dependencies;
  for (const Combination& combination : space.basis()) {
    Dependency& members = dependencies.emplace_back();
    for (std::size_t j = 0; j < combination.size(); ++j) {
      if (std::abs(combination[j]) > kNegligibleShare) members.push_back(j);
    }
  }
  return dependencies;
}

}  // namespace rowfold
