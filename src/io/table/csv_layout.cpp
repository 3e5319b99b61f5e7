#include "io/table/csv_layout.h"

#include <fmt/core.h>

#include <tuple>

#include "io/stream/text.h"
#include "support/errors.h"

namespace rowfold {
namespace {

// Records that decide the layout: more than any title has, and few enough to cost nothing.
constexpr std::size_t kSampledRecords = 100;

/// A record that is not empty.
struct SampledRecord {
  CsvCursor start;
  std::size_t filled_cells = 0;
  std::size_t numeric_cells = 0;
  bool has_known_name = false;
};

std::vector<SampledRecord> sample_records(CsvCursor cursor, std::string_view known_name) {
  const std::string wanted = folded_name(known_name);
  std::vector<SampledRecord> sample;
  std::vector<std::string_view> cells;
  while (!cursor.rest.empty() && sample.size() < kSampledRecords) {
    SampledRecord record{cursor};
    cursor.take_record(cells);
    for (const std::string_view cell : cells) {
      if (cell.empty()) continue;
      ++record.filled_cells;
      if (is_numeric_cell(cell)) ++record.numeric_cells;
      if (folded_name(cell_name(cell)) == wanted) record.has_known_name = true;
    }
    if (record.filled_cells > 0) sample.push_back(record);
  }
  return sample;
}

/// One that sets the known name apart; among those, the one that yields the most numbers, and then
/// the most cells. A comma comes last, because it may also be a decimal mark.
char find_separator(CsvCursor cursor, std::string_view known_name) {
  char best = ',';
  std::tuple<bool, std::size_t, std::size_t> best_score;
  for (const char separator : {',', '|', ';', '\t'}) {
    cursor.separator = separator;
    decltype(best_score) score;
    auto& [has_name, numbers, cells] = score;
    for (const SampledRecord& record : sample_records(cursor, known_name)) {
      has_name = has_name || record.has_known_name;
      numbers += record.numeric_cells;
      cells += record.filled_cells;
    }
    if (score < best_score) continue;
    best = separator;
    best_score = score;
  }
  return best;
}

/// The count of numbers that marks a record as data: the median of the records that have any.
std::size_t typical_number_count(const std::vector<SampledRecord>& sample) {
  std::vector<std::size_t> counts;
  for (const SampledRecord& record : sample) {
    if (record.numeric_cells > 0) counts.push_back(record.numeric_cells);
  }
  std::sort(counts.begin(), counts.end());
  return counts.empty() ? 1 : counts[counts.size() / 2];
}

/// The last of the fullest records above the data, of those with the known name if there are any.
CsvCursor header_position(const std::string& path, const std::vector<SampledRecord>& sample,
                          Context& context) {
  if (sample.empty()) throw FileError(path, "the file is empty");
  const std::size_t typical = typical_number_count(sample);
  const bool name_occurs = std::any_of(sample.begin(), sample.end(),
                                       [](const SampledRecord& r) { return r.has_known_name; });
  const SampledRecord* best = nullptr;
  for (const SampledRecord& record : sample) {
    if (record.numeric_cells >= typical && (best != nullptr || !name_occurs)) break;
    if (name_occurs && !record.has_known_name) continue;
    if (best == nullptr || record.filled_cells >= best->filled_cells) best = &record;
  }
  if (best == nullptr) {
    throw FileError(path, sample.front().start.line,
                    "the first line holds numbers, but it must name the columns");
  }
  const auto looks_like_data = [&](const SampledRecord& record) {
    return record.numeric_cells >= typical && record.filled_cells >= best->filled_cells;
  };
  if (best != sample.data()) {
    std::string message = fmt::format("{}:{}: this is the header; the lines above it are skipped",
                                      path, best->start.line);
    if (std::any_of(sample.data(), best, looks_like_data)) {
      context.warn("header", message + ", though some hold numbers (see --header-line)");
    } else {
      context.info(message);
    }
  }
  return best->start;
}

void skip_line(CsvCursor& cursor) {
  cursor.rest.remove_prefix(cursor.rest.find('\n') + 1);
  ++cursor.line;
}

/// Takes a first line like "sep=;", by which a file tells a spreadsheet its separator.
char take_declared_separator(CsvCursor& cursor) {
  std::string_view line = cursor.rest.substr(0, cursor.rest.find('\n'));
  if (line.size() > 2 && line.front() == '"' && line.back() == '"') {
    line = line.substr(1, line.size() - 2);
  }
  if (line.size() != 5 || !has_prefix(line, "sep=")) return 0;
  skip_line(cursor);
  return line.back();
}

}  // namespace

CsvHeader find_csv_header(const std::string& path, std::string_view text, const CsvOptions& options,
                          std::string_view known_name, Context& context) {
  CsvCursor cursor{text};
  const char declared = take_declared_separator(cursor);
  while (cursor.line < options.header_line && !cursor.rest.empty()) skip_line(cursor);
  cursor.separator = options.separator != 0 ? options.separator : declared;
  if (cursor.separator == 0) cursor.separator = find_separator(cursor, known_name);
  if (options.header_line == 0) {
    cursor = header_position(path, sample_records(cursor, known_name), context);
  } else if (cursor.rest.empty()) {
    throw FileError(path, fmt::format("the file ends before line {}", options.header_line));
  }

  CsvHeader header{{}, cursor.line, cursor};
  std::vector<std::string_view> cells;
  header.body.take_record(cells);
  header.body.has_open_quote = false;
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  if (cells.empty()) throw FileError(path, header.line, "the header line is empty");
  for (const std::string_view cell : cells) header.names.push_back(cell_name(cell));
  return header;
}

char find_decimal_mark(const std::string& path, const CsvHeader& header,
                       std::span<const std::size_t> chosen, Context& context) {
  CsvCursor cursor = header.body;
  // In a comma-separated file, only a quoted cell can hold a comma.
  if (cursor.separator == ',' && cursor.rest.find('"') == std::string_view::npos) return '.';
  std::string_view doubtful;
  std::int64_t doubtful_line = 0;
  std::vector<std::string_view> cells;
  while (!cursor.rest.empty()) {
    const std::int64_t line = cursor.line;
    cursor.take_record(cells);
    for (const std::size_t column : chosen) {
      if (column >= cells.size() || cells[column].find_first_of(".,") == std::string_view::npos) {
        continue;
      }
      const bool fits_point = cell_number(cells[column], '.').has_value();
      const bool fits_comma = cell_number(cells[column], ',').has_value();
      if (fits_point != fits_comma) return fits_point ? '.' : ',';
      const bool is_usual = cursor.separator == ',' && cells[column].find(',') == std::string::npos;
      if (!fits_point || is_usual || !doubtful.empty()) continue;
      doubtful = cells[column];
      doubtful_line = line;
    }
  }
  if (doubtful.empty()) return '.';
  const std::string cause =
      fmt::format("the mark in {} may set off decimals or thousands", excerpt(doubtful));
  if (cursor.separator == ';' || doubtful.find(',') != std::string_view::npos) {
    throw FileError(path, doubtful_line, cause + "; give --decimal point or --decimal comma");
  }
  context.warn("decimal mark", fmt::format("{}:{}: {}; decimals are assumed (see --decimal)", path,
                                           doubtful_line, cause));
  return '.';
}

}  // namespace rowfold
