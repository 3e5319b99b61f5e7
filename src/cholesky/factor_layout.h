// Where the entries of a triangular factor L are stored.
#pragma once

#include "cholesky/symbolic.h"

namespace rowfold {

/// Adjacent columns that share their rows, stored as a dense matrix by column.
struct Panel {
  std::int32_t first = 0;  ///< Its first column, which is also its first row.
  std::int32_t width = 0;
  std::int32_t height = 0;
  std::int32_t row_start = 0;
  std::int64_t value_start = 0;

  std::int32_t end() const { return first + width; }
};

/// A column of L is either in a panel or *thin*, and then stored alone without its diagonal. Most
/// columns of an LP's factor are thin, and most of the flops are in panels. Rows and columns are
/// numbered as in `order`, and the rows of a column ascend.
struct FactorLayout {
  PivotOrder order;
  std::vector<std::int32_t> thin_starts;  ///< For every column; one in a panel is empty here.
  std::vector<std::int32_t> thin_rows;
  std::vector<Panel> panels;  ///< Ascending.
  std::vector<std::int32_t> panel_rows;
  std::int64_t panel_value_count = 0;

  std::int32_t size() const { return static_cast<std::int32_t>(order.size()); }
  const std::int32_t* rows_of(const Panel& panel) const {
    return panel_rows.data() + panel.row_start;
  }
};

FactorLayout lay_out_factor(const Supernodes& supernodes);

}  // namespace rowfold
