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
  /// A blank stands for any run of blanks and tabs.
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

struct Amount {
  double value = 0.0;
  /// A currency sign, "%" or nothing. A percentage's value is in hundredths.
  std::string_view unit;
};

/// The finite number in a cell. Thousands may be grouped by the other mark, by blanks or by
/// apostrophes, and a negative number may stand in brackets or end with its sign.
std::optional<Amount> cell_amount(std::string_view cell, char decimal_mark);
std::optional<double> cell_number(std::string_view cell, char decimal_mark);

/// A lone dash, with or without a currency sign, as accounting formats write zero.
bool is_dash(std::string_view cell);
bool is_bare_dash(std::string_view cell);
/// A dash that is padded or has a currency. The cell must point into the table's text.
bool is_accounting_zero(std::string_view cell, char separator);

/// Whether the cell is empty, a spreadsheet's error, or a word such as NA.
bool is_missing_value(std::string_view cell);

/// Whether the cell is a number under either decimal mark.
bool is_numeric_cell(std::string_view cell);

}  // namespace rowfold
