// The chosen columns of a table as they are written, before any row is left out.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "io/table/csv.h"
#include "io/table/csv_file.h"

namespace rowfold {

/// A cell that holds no number.
struct TextCell {
  std::size_t row = 0;
  std::string_view text;
};

struct RawColumn {
  ChosenColumn chosen;
  /// For each row. Not a number where there is a text.
  std::vector<double> values = {};
  std::vector<TextCell> texts = {};
  /// The first currency or percent sign on a number.
  std::string_view unit = {};
};

struct RawTable {
  const CsvFile& file;
  char decimal_mark = '.';
  std::vector<RawColumn> columns = {};
  /// For each row, where it starts.
  std::vector<std::int64_t> lines = {};
  std::vector<const char*> starts = {};

  std::size_t row_count() const { return lines.size(); }
  /// All cells of a row, also of the columns that are not chosen.
  std::vector<std::string_view> cells(std::size_t row) const;
  /// "column 2 ('age')".
  std::string place(const RawColumn& column) const;
};

/// Throws FileError if the decimal mark is in doubt, or if a column mixes currencies.
RawTable read_raw_table(const CsvFile& file, const std::vector<ChosenColumn>& chosen,
                        const CsvOptions& options, Context& context);

}  // namespace rowfold
