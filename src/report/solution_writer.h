// Solution files. All three formats hold the same fields under the same names.
#pragma once

#include <string>

#include "report/report.h"

namespace rowfold {

enum class SolutionFormat { kText, kJson, kCsv };

/// JSON for the extension .json, CSV for .csv, and readable text otherwise.
SolutionFormat solution_format_of(std::string_view path);

/// Throws FileError.
void write_solution(const std::string& path, SolutionFormat format, const Report& report);
/// The text format on standard output, with only the lines that have a range.
void print_ranges(const Report& report);

}  // namespace rowfold
