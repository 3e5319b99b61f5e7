// Reads numeric columns from delimited text, as spreadsheets save it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "support/context.h"

namespace rowfold {

struct CsvOptions {
  /// `--separator`; 0 detects a comma, semicolon, tab or bar.
  char separator = 0;
  /// `--decimal`: '.' or ','; 0 lets the numbers tell.
  char decimal_mark = 0;
  /// `--header-line`: the line of the column names; 0 detects it.
  std::int64_t header_line = 0;
  /// `--encoding`: the code page of text that is not UTF-8; empty assumes Windows-1252 and warns.
  std::string encoding;
  /// `--drop-missing`: leave out the rows that lack a number in a chosen column.
  bool drop_missing = false;
};

struct NumericTable {
  /// The chosen columns' names, in UTF-8.
  std::vector<std::string> names;
  /// One vector for each chosen column. All values are finite.
  std::vector<std::vector<double>> columns;
  /// The line of the file on which each row starts.
  std::vector<std::int64_t> lines;
  std::int64_t dropped_rows = 0;
};

struct ColumnChoice {
  /// A name that the header should hold, which tells it from a title; may be empty.
  std::string known_name;
  /// Given the header's names and line, returns the positions of the columns to read.
  std::function<std::vector<std::size_t>(const std::vector<std::string>&, std::int64_t)> choose;
};

/// Columns that are not chosen may hold anything. Throws FileError.
NumericTable read_csv(const std::string& path, const CsvOptions& options,
                      const ColumnChoice& choice, Context& context);

}  // namespace rowfold
