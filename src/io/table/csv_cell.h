// The cells of delimited text, and the ways in which spreadsheets write numbers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rowfold {

/// Walks through the records of a text whose every line ends with '\n'.
struct CsvCursor {
  std::string_view rest;
  char separator = ',';
  /// The line on which `rest` starts.
  std::int64_t line = 1;
  /// Set by a quote that is never closed, whose cell is then read as if it had none.
  bool has_open_quote = false;

  /// Takes one record. The cells lack their outer quotes and blanks; inner quotes stay doubled.
  void take_record(std::vector<std::string_view>& cells);

 private:
  std::string_view take_cell();
};

/// A cell's text as a name: quotes undoubled, and line breaks made blanks.
std::string cell_name(std::string_view cell);

/// The UTF-8 name with its Latin, Greek and Cyrillic letters in lower case, for comparisons.
std::string folded_name(std::string_view name);

/// The finite number in a cell. Thousands may be grouped by the other mark, by blanks or by
/// apostrophes, and a negative number may stand in brackets or end with its sign.
std::optional<double> cell_number(std::string_view cell, char decimal_mark);

/// Whether the cell is a number under either decimal mark.
bool is_numeric_cell(std::string_view cell);

}  // namespace rowfold
