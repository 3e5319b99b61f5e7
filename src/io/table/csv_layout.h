// What a CSV file does not declare: its encoding, separator, header line and decimal mark.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/table/csv.h"
#include "io/table/csv_cell.h"

namespace rowfold {

struct CsvText {
  /// UTF-8, with a '\n' after every line.
  std::string text;
  bool encoding_is_guessed = false;
};

CsvText load_csv_text(const std::string& path, const std::string& encoding, const Context& context);

struct CsvHeader {
  /// Without the empty ones at the end.
  std::vector<std::string> names;
  std::int64_t line = 0;
  /// At the first record after the header.
  CsvCursor body;
};

/// `known_name` is a name that the header should hold, or empty.
CsvHeader find_csv_header(const std::string& path, std::string_view text, const CsvOptions& options,
                          std::string_view known_name, Context& context);

/// The mark of the first number in the chosen columns that only one mark can explain. Throws
/// FileError if there is none and it matters, unless the separator suggests a point.
char find_decimal_mark(const std::string& path, const CsvHeader& header,
                       std::span<const std::size_t> chosen, Context& context);

}  // namespace rowfold
