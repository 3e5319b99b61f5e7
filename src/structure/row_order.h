// The orders in which the heuristics offer rows to a set. None depends on a row's sign or name.
#pragma once

#include <cstdint>
#include <vector>

#include "model/model.h"

namespace rowfold {

/// What the orders know of a row.
struct RowProfile {
  std::int32_t length = 0;
  /// The entries that its columns have beyond one, and beyond two.
  float beyond_one = 0.0F;
  float beyond_two = 0.0F;
  bool equation = false;
  bool uniform = false;  ///< All entries have one absolute value.
  bool mixed_signs = false;
};

RowVector<RowProfile> profile_rows(const Model& model, const RowMatrix& by_row);

enum class RowOrder {
  /// Rows that look like flow balances or choices, then those that look like shared capacities;
  /// within each kind as kFewestConflicts.
  kNatural,
  /// By the entries that the row's columns have in excess. This favours a large set.
  kFewestConflicts,
  /// By that excess for each entry. This favours a set that covers many columns.
  kFewestConflictsPerEntry,
};

/// All rows, for a set that may hold `capacity` entries a column. Takes linear time.
std::vector<Row> order_rows(const RowVector<RowProfile>& profiles, RowOrder order, int capacity);

}  // namespace rowfold
