#include "methods/simplex/pivot/pivot_row.h"

#include <cmath>

namespace rowfold {
namespace {

// Updated factors that disagree by more are worn out. Fresh ones cannot be bettered, so they
// fail only where the pivot is mostly noise.
constexpr double kWornDisagreement = 1e-7;
constexpr double kFreshDisagreement = 1e-3;
void count_work(State& state, std::int64_t entries, const SparseVector<Row>& multipliers,
                const SparseVector<Variable>& products) {
  state.add_work(entries + 4 * (multipliers.count() + products.count()));
}

}  // namespace

void price_row(State& state, const SparseVector<Row>& multipliers,
               SparseVector<Variable>& products) {
  const std::int64_t entries = state.priced_rows().multiply(multipliers, products);
  count_work(state, entries, multipliers, products);
}

void price_inactive(State& state, const SparseVector<Row>& multipliers,
                    SparseVector<Variable>& products) {
  const RowSubmatrix& rows = state.priced_rows().rows();
  std::int64_t entries = 0;
  for (const Row row : multipliers.nonzeros()) {
    products.add_multiple(rows.parked(row), multipliers[row]);
    entries += std::ssize(rows.parked(row));
  }
  products.drop_noise();
  count_work(state, entries, multipliers, products);
}

bool pivots_agree(double from_row, double from_column, bool factors_are_fresh) {
  const double allowed = factors_are_fresh ? kFreshDisagreement : kWornDisagreement;
  return std::abs(from_row - from_column) < allowed * std::abs(from_column);
}

}  // namespace rowfold
