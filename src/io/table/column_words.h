// What the cells that hold no number mean: zeros, truth values, levels of a category, or faults.
#pragma once

#include <string>
#include <vector>

#include "io/table/raw_table.h"

namespace rowfold {

struct ColumnReading {
  /// The column names its rows, and is of no use.
  bool holds_labels = false;
  /// Of a category, in order.
  std::vector<std::string> levels;
};

/// Gives a value to each text of `column` that has one, and leaves the others in `column.texts`.
/// Rows that are `left_out` play no part. Throws FileError for words that make no category.
ColumnReading interpret_words(const RawTable& table, RawColumn& column,
                              const std::vector<char>& left_out, const CsvOptions& options,
                              Context& context);

}  // namespace rowfold
