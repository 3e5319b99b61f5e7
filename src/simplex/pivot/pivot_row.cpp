#include "simplex/pivot/pivot_row.h"

#include <cmath>

namespace rowfold {
namespace {

// Updated factors that disagree by more are worn out. Fresh ones cannot be bettered, so they
// fail only where the pivot is mostly noise.
constexpr double kWornDisagreement = 1e-7;
constexpr double kFreshDisagreement = 1e-3;
// The rows of a sparse sum lie anywhere in memory, and are asked for so many in advance.
constexpr std::size_t kRowsAhead = 4;

}  // namespace

void price_row(State& state, const SparseVector<Row>& multipliers,
               SparseVector<Variable>& products) {
  state.priced_rows().update();
  const RowSubmatrix& rows = state.priced_rows().rows();
  products.clear();
  std::int64_t entries = 0;
  for (const Row row : multipliers.nonzeros()) entries += rows.length(row);
  if (2 * entries > products.size()) {
    for (const Row row : multipliers.nonzeros()) {
      products.add_multiple_unlisted(rows[row], multipliers[row]);
    }
    products.relist();
  } else {
    const std::span<const Row> listed = multipliers.nonzeros();
    for (std::size_t k = 0; k < listed.size(); ++k) {
      rows.prefetch(listed[std::min(k + kRowsAhead, listed.size() - 1)]);
      products.add_multiple(rows[listed[k]], multipliers[listed[k]]);
    }
    products.drop_noise();
  }
  state.add_work(entries + 4 * (multipliers.count() + products.count()));
}

bool pivots_agree(double from_row, double from_column, bool factors_are_fresh) {
  const double allowed = factors_are_fresh ? kFreshDisagreement : kWornDisagreement;
  return std::abs(from_row - from_column) < allowed * std::abs(from_column);
}

}  // namespace rowfold
