// The parts of a certificate that a person should look at first.
#pragma once

#include <cstddef>
#include <vector>

#include "model/model.h"
#include "model/solution.h"

namespace rowfold {

template <typename I>
struct CertificateSummary {
  /// The heaviest first, each with its own number from the certificate.
  std::vector<Entry<I>> heaviest;
  /// How many nonzeros the whole certificate has.
  std::size_t nonzeros = 0;
};

/// Up to `limit` rows of a Farkas vector. A row weighs its multiplier times its largest entry, so
/// that the order does not depend on the row's units.
CertificateSummary<Row> summarize_farkas(const Model& model, const Solution& solution,
                                         std::size_t limit);

/// Up to `limit` columns that move fastest along the ray.
CertificateSummary<Column> summarize_ray(const Solution& solution, std::size_t limit);

/// The first variable whose lower bound exceeds its upper bound, or none. Such a model is
/// infeasible without a Farkas vector.
Variable first_crossed_variable(const Model& model);

}  // namespace rowfold
