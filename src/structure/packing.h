// Sets of rows that grow one row at a time and keep a structure.
#pragma once

#include <cstdint>
#include <vector>

#include "model/index.h"
#include "model/sparse_matrix.h"

namespace rowfold {

/// Rows in which no column has more than `capacity` entries: 1 for GUB, 2 for a generalized
/// network.
class CountPacking {
 public:
  CountPacking(const RowMatrix& by_row, std::int32_t column_count, std::uint8_t capacity)
      : by_row_(&by_row), room_(column_count, capacity) {}

  /// Adds the row and returns none, or returns a column that keeps it out.
  Column try_add(Row row) {
    const auto entries = (*by_row_)[row];
    for (const Entry<Column>& entry : entries) {
      if (room_[entry.index] == 0) return entry.index;
    }
    for (const Entry<Column>& entry : entries) --room_[entry.index];
    return {};
  }

 private:
  const RowMatrix* by_row_;
  ColumnVector<std::uint8_t> room_;
};

/// Rows that form a pure network once each is multiplied by a factor. Rows that share a column fix
/// each other's factors, so a union-find structure keeps each factor relative to its parent's.
class NetworkPacking {
 public:
  NetworkPacking(const RowMatrix& by_row, std::int32_t column_count);

  /// Adds the row and returns none, or returns a column that keeps it out. After scaling, the
  /// largest entries of connected rows must lie within a factor `spread_limit` of each other.
  Column try_add(Row row, double spread_limit);
  /// Whether the row would join two components that each have at least `size` rows.
  bool would_join(Row row, std::int32_t size);
  /// The factor of a row that was added. It may change when more rows are.
  double factor(Row row) { return locate(row).factor; }

 private:
  struct Link {
    Row parent;
    double factor = 1.0;
  };
  /// Valid at roots. The extremes of the rows' largest entries are for a root factor of 1.
  struct Component {
    std::int32_t size = 1;
    Row visitor;          ///< The last candidate that touched it.
    double demand = 0.0;  ///< The root's factor that lets the visitor have factor 1.
    double smallest = 0.0;
    double largest = 0.0;
  };

  Link locate(Row row);
  void join(Row row, const Component& joined);

  const RowMatrix* by_row_;
  ColumnVector<std::uint8_t> counts_;
  ColumnVector<Entry<Row>> first_entries_;
  RowVector<Link> links_;
  RowVector<Component> components_;
  std::vector<Row> touched_;
};

}  // namespace rowfold
