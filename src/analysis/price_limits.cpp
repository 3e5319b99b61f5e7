#include "analysis/price_limits.h"

#include <algorithm>
#include <cmath>

namespace rowfold {

PriceLimits::PriceLimits(const VariableMatrix& matrix, std::int32_t row_count,
                         const VariableVector<Leeway>& leeways)
    : matrix_(matrix), leeways_(leeways), priced_in_(matrix.line_count(), 0) {
  build_lists(1, row_count, lists_[0]);
  build_lists(-1, row_count, lists_[1]);
}

void PriceLimits::build_lists(int sign, std::int32_t row_count, Lists& lists) const {
  VariableMatrix thresholds;
  for (const Variable variable : matrix_.lines()) {
    double norm = 0.0;
    for (const Entry<Row>& entry : matrix_[variable]) norm += std::abs(entry.value);
    for (const Entry<Row>& entry : matrix_[variable]) {
      const double room =
          sign * entry.value > 0.0 ? -leeways_[variable].down : leeways_[variable].up;
      if (room < kInfinity) thresholds.add(entry.index, room / norm);
    }
    thresholds.finish_line();
  }
  lists.by_row = thresholds.transposed(row_count);
  for (const Row row : lists.by_row.lines()) {
    const std::span<Entry<Variable>> list = lists.by_row[row];
    std::sort(list.begin(), list.end(),
              [](const auto& a, const auto& b) { return a.value < b.value; });
    lists.least_thresholds.push_back(list.empty() ? kInfinity : double{list.front().value});
  }
}

Leeway PriceLimits::cost_leeway(const SparseVector<Row>& inverse_row) {
  ++call_;
  Leeway leeway;
  // `reach` is an end of `leeway`, so it shrinks during the scan.
  const auto scan = [&](const Lists& lists, Row row, double rate, const double& reach) {
    if (lists.least_thresholds[row] >= rate * reach) return;
    for (const Entry<Variable>& entry : lists.by_row[row]) {
      if (entry.value >= rate * reach) return;
      price(entry.index, inverse_row, leeway);
    }
  };
  for (const Row row : inverse_row.nonzeros()) {
    const double y = inverse_row[row];
    scan(lists_[y < 0.0], row, std::abs(y), leeway.up);
    scan(lists_[y > 0.0], row, -std::abs(y), leeway.down);
  }
  return leeway;
}

void PriceLimits::price(Variable variable, const SparseVector<Row>& inverse_row, Leeway& leeway) {
  if (std::exchange(priced_in_[variable], call_) == call_) return;
  const double entry = inverse_row.dot(matrix_[variable]);
  if (std::abs(entry) >= kLeastTableauEntry) leeway.restrict_to(leeways_[variable], -entry);
}

}  // namespace rowfold
