#include "verify/certificate.h"

#include <algorithm>
#include <cmath>

#include "model/units.h"

namespace rowfold {
namespace {

template <typename I>
CertificateSummary<I> keep_heaviest(const IndexedVector<I, double>& numbers,
                                    const IndexedVector<I, double>& weights, std::size_t limit) {
  std::vector<I> support;
  for (const I index : numbers.indices()) {
    if (numbers[index] != 0.0) support.push_back(index);
  }
  const std::size_t kept = std::min(limit, support.size());
  std::partial_sort(support.begin(), support.begin() + kept, support.end(), [&](I a, I b) {
    const double first = std::abs(weights[a]);
    const double second = std::abs(weights[b]);
    return first != second ? first > second : a < b;
  });
  CertificateSummary<I> summary;
  summary.nonzeros = support.size();
  for (std::size_t k = 0; k < kept; ++k) {
    summary.heaviest.push_back({support[k], numbers[support[k]]});
  }
  return summary;
}

}  // namespace

CertificateSummary<Row> summarize_farkas(const Model& model, const Solution& solution,
                                         std::size_t limit) {
  if (solution.farkas.size() != model.row_count()) return {};
  RowVector<double> weights = row_sizes(model);
  for (const Row row : model.rows()) weights[row] *= solution.farkas[row];
  return keep_heaviest(solution.farkas, weights, limit);
}

CertificateSummary<Column> summarize_ray(const Solution& solution, std::size_t limit) {
  return keep_heaviest(solution.ray, solution.ray, limit);
}

Variable first_crossed_variable(const Model& model) {
  for (const Variable variable : model.variables()) {
    if (model.lower(variable) > model.upper(variable)) return variable;
  }
  return {};
}

}  // namespace rowfold
