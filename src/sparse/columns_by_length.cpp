#include "sparse/columns_by_length.h"

#include <algorithm>
#include <utility>

namespace rowfold {
namespace {

// Up to this length, the loop over a column is unrolled.
constexpr std::int32_t kUnrolledLength = 8;

template <std::int32_t kLength>
void multiply_short(std::span<const Variable> columns, const Entry<Row>* entries,
                    const double* multipliers, SparseVector<Variable>& products) {
  for (const Variable column : columns) {
    double sum = entries[0].value * multipliers[entries[0].index.value()];
#pragma GCC unroll 8
    for (std::int32_t k = 1; k < kLength; ++k)
      sum += entries[k].value * multipliers[entries[k].index.value()];
    products.set_unlisted(column, sum);
    entries += kLength;
  }
}

}  // namespace

ColumnsByLength::ColumnsByLength(const VariableMatrix& matrix)
    : matrix_(matrix), places_(matrix.line_count()) {
  std::array<std::size_t, kLongColumn + 1> counts{};
  for (const Variable variable : matrix.lines()) ++counts[shelf_of(variable)];
  for (std::size_t length = 0; length < counts.size(); ++length) {
    shelves_[length].columns.reserve(counts[length]);
    if (length < kLongColumn) shelves_[length].entries.reserve(length * counts[length]);
  }
}

void ColumnsByLength::add(Variable variable) {
  Shelf& shelf = shelves_[shelf_of(variable)];
  places_[variable] = static_cast<std::int32_t>(shelf.columns.size());
  shelf.columns.push_back(variable);
  if (shelf_of(variable) == kLongColumn) return;
  shelf.entries.insert(shelf.entries.end(), matrix_[variable].begin(), matrix_[variable].end());
}

// The shelf's last column takes its place.
void ColumnsByLength::remove(Variable variable) {
  const std::ptrdiff_t length = shelf_of(variable);
  Shelf& shelf = shelves_[length];
  const std::int32_t place = places_[variable];
  places_[shelf.columns.back()] = place;
  shelf.columns[place] = shelf.columns.back();
  shelf.columns.pop_back();
  if (length == kLongColumn) return;
  if (place < std::ssize(shelf.columns))
    std::copy_n(shelf.entries.end() - length, length, shelf.entries.begin() + place * length);
  shelf.entries.erase(shelf.entries.end() - length, shelf.entries.end());
}

void ColumnsByLength::clear() {
  for (Shelf& shelf : shelves_) {
    shelf.columns.clear();
    shelf.entries.clear();
  }
}

void ColumnsByLength::multiply(const RowVector<double>& multipliers,
                               SparseVector<Variable>& products) const {
  [&]<std::int32_t... kLess>(std::integer_sequence<std::int32_t, kLess...>) {
    (multiply_short<kLess + 1>(shelves_[kLess + 1].columns, shelves_[kLess + 1].entries.data(),
                               multipliers.data(), products),
     ...);
  }
  (std::make_integer_sequence<std::int32_t, kUnrolledLength>());
  for (std::size_t length = kUnrolledLength + 1; length < kLongColumn; ++length) {
    const Entry<Row>* entries = shelves_[length].entries.data();
    for (const Variable column : shelves_[length].columns) {
      products.set_unlisted(column, dot(std::span(entries, length), multipliers));
      entries += length;
    }
  }
  for (const Variable column : shelves_.back().columns)
    products.set_unlisted(column, dot(matrix_[column], multipliers));
}

}  // namespace rowfold
