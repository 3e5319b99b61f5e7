// What a Problem holds. This header is not installed.
#pragma once

#include <map>
#include <vector>

#include "io/stream/name_table.h"
#include "model/model.h"
#include "model/solution.h"
#include "rowfold/rowfold.h"

namespace rowfold {

/// A model whose costly edits wait for `apply_edits`, so that each call of the interface takes time
/// in proportion to its arguments.
struct EditableModel {
  struct LateEntry {
    Column column;
    Entry<Row> entry;
  };

  Model model;
  /// The entries of added rows, which a matrix stored by columns cannot take in place.
  std::vector<LateEntry> late_entries;
  std::map<Column, PiecewiseCost> column_piece_edits;
  std::map<Row, PiecewiseCost> row_piece_edits;

  void apply_edits();
};

/// The end of the last solve.
struct SavedBasis {
  Basis basis;
  std::int32_t column_count = 0;

  /// For a model that has grown since: new columns are nonbasic and new rows do not bind.
  Basis extended_to(const Model& model) const;
};

struct Problem::Implementation : EditableModel {
  explicit Implementation(EditableModel start) : EditableModel(std::move(start)) {}
  Implementation(const Implementation&) = delete;
  Implementation& operator=(const Implementation&) = delete;

  NameTable<Column> column_table{model.column_names};
  NameTable<Row> row_table{model.row_names};
  std::optional<SavedBasis> saved;
  std::vector<std::string> reader_warnings;
};

}  // namespace rowfold
