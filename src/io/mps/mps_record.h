// One data line of an MPS file, read by blanks (free format) or by position (fixed format).
#pragma once

#include <optional>
#include <string_view>

#include "io/stream/fields.h"
#include "io/stream/output_file.h"

namespace rowfold {

/// The six fields: a code, a name, and up to two pairs of a key and a number. Absent ones are
/// empty.
struct MpsRecord {
  struct Pair {
    std::string_view key;
    std::string_view number;
  };

  std::string_view code;
  std::string_view name;
  Pair pairs[2];
};

/// The record, if the code and the first two names keep to columns 2-3, 5-12 and 15-22. Numbers may
/// overrun their columns, and a card number in columns 73-80 is dropped.
std::optional<MpsRecord> fixed_record(std::string_view line);

/// For COLUMNS, RHS and RANGES: an optional name and one or two pairs.
std::optional<MpsRecord> free_record(const Fields& fields);

/// Writes a line whose fields keep to their columns as far as their lengths allow.
void write_record(OutputFile& file, std::string_view code, std::string_view name,
                  std::string_view key = {}, std::string_view number = {});

}  // namespace rowfold
