// Finds sets of rows that have a graph structure.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/model.h"
#include "model/options.h"
#include "structure/row_order.h"

namespace rowfold {

/// A set of factored rows.
///   kGub   no column has two entries in `rows`
///   kNet   after multiplying each row by its `row_factors`, a column has at most two entries in
///          `rows`, and two have equal size and opposite signs
///   kGnet  no column has three entries in `rows`
///   kVub   no row of `rows` has three entries
///   kMixed `rows` are as for kVub, and `inner_rows` as for kGnet
struct RowStructure {
  FactorizationKind kind = FactorizationKind::kNone;
  std::vector<Row> rows;             ///< Ascending.
  std::vector<double> row_factors;   ///< For kNet only, parallel to `rows`; +-1 where possible.
  std::vector<Row> inner_rows = {};  ///< For kMixed only; ascending.
};

/// Holds what the heuristics share, and builds it on first use, so it serves one thread at a time.
/// Borrows the model.
class StructureDetector {
 public:
  explicit StructureDetector(const Model& model);

  /// The heuristic's set of `kind`, which is not kAuto. Takes near-linear time.
  RowStructure find(FactorizationKind kind) const;

  /// The modeller's own set, with more rows if `enlarge`. For kAuto the kind is the first of gub,
  /// net, vub and gnet that fits. Throws UsageError, naming a row and a column, if it does not fit.
  RowStructure adopt(FactorizationKind kind, std::span<const Row> given, bool enlarge) const;

 private:
  struct RowData {
    RowMatrix by_row;
    RowVector<RowProfile> profiles;
  };

  const RowData& row_data() const;
  RowStructure find_mixed(std::span<const Row> given, bool enlarge) const;
  bool all_rows_fit(FactorizationKind kind) const;

  const Model& model_;
  std::int32_t longest_column_ = 0;
  mutable std::optional<RowData> row_data_;
};

}  // namespace rowfold
