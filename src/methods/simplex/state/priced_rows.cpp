#include "methods/simplex/state/priced_rows.h"

namespace rowfold {
namespace {

// The rows of a sparse sum lie anywhere in memory, and are asked for so many in advance.
constexpr std::size_t kRowsAhead = 4;

// A product by columns takes one unit for each entry, and so many for each column. One by rows
// scatters its entries, and mispredicts the end of each row.
constexpr std::int64_t kWorkPerColumn = 2;
constexpr std::int64_t kWorkPerScattered = 2;
constexpr std::int64_t kWorkPerRow = 16;

}  // namespace

void PricedRows::update() {
  if (is_current_) return;
  if (!rows_) rows_.emplace(lp_.matrix, lp_.row_count);
  rows_->clear();
  has_columns_ = false;
  column_count_ = entry_count_ = inactive_count_ = 0;
  for (const Variable variable : lp_.variables()) {
    const bool was_inactive = std::exchange(is_inactive_[variable], 0) != 0;
    if (!is_held(variable)) continue;
    rows_->add(variable);
    count_in(variable);
    if (was_inactive) deactivate(variable);
  }
  is_current_ = true;
}

const ColumnsByLength& PricedRows::columns() {
  assert(is_current_);
  if (std::exchange(has_columns_, true)) return *columns_;
  if (!columns_) columns_.emplace(lp_.matrix);
  columns_->clear();
  for (const Variable variable : lp_.variables()) {
    if (!is_inactive(variable) && is_held(variable)) columns_->add(variable);
  }
  return *columns_;
}

std::int64_t PricedRows::multiply(const SparseVector<Row>& multipliers,
                                  SparseVector<Variable>& products) {
  update();
  const RowSubmatrix& rows = *rows_;
  const std::span<const Row> listed = multipliers.nonzeros();
  products.clear();
  std::int64_t entries = 0;
  for (const Row row : listed) entries += rows.length(row);
  if (2 * entries <= products.size()) {
    for (std::size_t k = 0; k < listed.size(); ++k) {
      rows.prefetch(listed[std::min(k + kRowsAhead, listed.size() - 1)]);
      products.add_multiple(rows[listed[k]], multipliers[listed[k]]);
    }
    products.drop_noise();
    return entries;
  }
  if (kWorkPerScattered * entries + kWorkPerRow * multipliers.count() >
      entry_count_ + kWorkPerColumn * column_count_) {
    columns().multiply(multipliers.dense(), products);
  } else {
    for (const Row row : listed) products.add_multiple_unlisted(rows[row], multipliers[row]);
  }
  products.relist();
  return entries;
}

void PricedRows::set_inactive(const VariableVector<Flag>& marks) {
  update();
  for (const Variable variable : lp_.variables()) {
    if (marks[variable] == is_inactive_[variable]) continue;
    is_inactive(variable) ? activate(variable) : deactivate(variable);
  }
}

void PricedRows::activate(Variable variable) {
  assert(is_current_ && is_inactive(variable));
  is_inactive_[variable] = 0;
  --inactive_count_;
  rows_->unpark(variable);
  count_in(variable);
}

void PricedRows::deactivate(Variable variable) {
  assert(is_held(variable));
  is_inactive_[variable] = 1;
  ++inactive_count_;
  rows_->park(variable);
  count_out(variable);
}

void PricedRows::activate_all() {
  if (!has_inactive()) return;
  has_columns_ = false;
  for (const Variable variable : lp_.variables()) {
    if (std::exchange(is_inactive_[variable], 0) != 0) count_in(variable);
  }
  inactive_count_ = 0;
  if (is_current_) rows_->unpark_all();
}

void PricedRows::follow_exchange(Variable leaving, Variable entering) {
  if (!is_current_) return;
  if (!lp_.shape.is_fixed(entering)) {
    if (is_inactive(entering)) activate(entering);
    rows_->remove(entering);
    count_out(entering);
  }
  if (!lp_.shape.is_fixed(leaving)) {
    rows_->add(leaving);
    count_in(leaving);
  }
}

void PricedRows::count_in(Variable variable) {
  if (has_columns_) columns_->add(variable);
  ++column_count_;
  entry_count_ += lp_.matrix.length(variable);
}

void PricedRows::count_out(Variable variable) {
  if (has_columns_) columns_->remove(variable);
  --column_count_;
  entry_count_ -= lp_.matrix.length(variable);
}

}  // namespace rowfold
