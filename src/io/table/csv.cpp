#include "io/table/csv.h"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <cmath>

#include "io/stream/text.h"
#include "io/table/csv_layout.h"
#include "support/errors.h"

namespace rowfold {
namespace {

// Often enough to stop within a moment, and seldom enough to cost nothing.
constexpr std::int64_t kRecordsBetweenStopChecks = 1024;

class CsvBodyReader {
 public:
  CsvBodyReader(const std::string& path, const CsvHeader& header, std::vector<std::size_t> chosen,
                const CsvOptions& options, Context& context)
      : path_(path),
        header_(header),
        chosen_(std::move(chosen)),
        drop_missing_(options.drop_missing),
        context_(context),
        cursor_(header.body),
        decimal_mark_(options.decimal_mark != 0
                          ? options.decimal_mark
                          : find_decimal_mark(path, header, chosen_, context)),
        is_chosen_(header.names.size(), 0),
        values_(header.names.size()) {
    for (const std::size_t column : chosen_) is_chosen_[column] = 1;
  }

  NumericTable read() {
    reserve();
    for (std::int64_t count = 0; !cursor_.rest.empty(); ++count) {
      if (count % kRecordsBetweenStopChecks == 0) context_.throw_if_stopped();
      const CsvCursor start = cursor_;
      if (!take_plain_record() && !take_any_record()) continue;
      for (std::size_t k = 0; k < chosen_.size(); ++k) {
        table_.columns[k].push_back(values_[chosen_[k]]);
      }
      table_.lines.push_back(start.line);
      last_kept_ = start;
    }
    check_result();
    return std::move(table_);
  }

 private:
  void reserve() {
    // A row needs a line, and two bytes for each of its numbers.
    const std::string_view text = cursor_.rest;
    std::size_t rows = 0;
    for (std::size_t at = 0; at < text.size(); at = text.find('\n', at) + 1) ++rows;
    rows = std::min(rows, text.size() / (2 * std::max<std::size_t>(chosen_.size(), 1)));
    table_.lines.reserve(rows);
    for (const std::size_t column : chosen_) {
      table_.names.push_back(header_.names[column]);
      table_.columns.emplace_back().reserve(rows);
    }
  }

  /// The common record: bare numbers in the chosen columns, no quotes, and as many cells as the
  /// header. Leaves any other record untaken.
  bool take_plain_record() {
    const char separator = cursor_.separator;
    if (separator == decimal_mark_) return false;
    const fast_float::parse_options format(fast_float::chars_format::general, decimal_mark_);
    const char* at = cursor_.rest.data();
    const char* const end = at + cursor_.rest.size();
    for (std::size_t column = 0; column < values_.size(); ++column) {
      const char closer = column + 1 == values_.size() ? '\n' : separator;
      if (is_chosen_[column] == 0) {
        while (*at != separator && *at != '\n' && *at != '"') ++at;
      } else if (is_digit(*at) && at[1] == closer) {
        values_[column] = *at++ - '0';
      } else {
        const auto [stop, error] =
            fast_float::from_chars_advanced(at, end, values_[column], format);
        if (error != std::errc() || !std::isfinite(values_[column])) return false;
        at = stop;
      }
      if (*at++ != closer) return false;
    }
    cursor_.rest = {at, end};
    ++cursor_.line;
    return true;
  }

  /// Returns false for a record that is empty or dropped.
  bool take_any_record() {
    const std::int64_t line = cursor_.line;
    cursor_.take_record(cells_);
    if (cursor_.has_open_quote) throw FileError(path_, line, "a quote is never closed");
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    if (cells_.empty()) return false;
    if (cells_.size() > values_.size()) {
      throw FileError(path_, line,
                      fmt::format("{} cells, but the header on line {} has {}; a cell that holds "
                                  "the separator needs quotes",
                                  cells_.size(), header_.line, values_.size()));
    }
    cells_.resize(values_.size());
    for (std::size_t column = 0; column < values_.size(); ++column) {
      if (is_chosen_[column] == 0) continue;
      const std::optional<double> value = cell_number(cells_[column], decimal_mark_);
      if (!value) {
        drop_or_fail(line, column);
        return false;
      }
      values_[column] = *value;
    }
    return true;
  }

  void drop_or_fail(std::int64_t line, std::size_t column) {
    const std::string_view cell = cells_[column];
    const bool has_other_mark = is_numeric_cell(cell);
    if (drop_missing_ && !has_other_mark && table_.dropped_rows++ > 0) return;
    const std::string place =
        fmt::format("column {} ({})", column + 1, excerpt(header_.names[column]));
    if (has_other_mark) {
      throw FileError(path_, line,
                      fmt::format("{}: {} is not a number with a decimal {} (see --decimal)", place,
                                  excerpt(cell), decimal_mark_ == '.' ? "point" : "comma"));
    }
    const std::string cause = cell.empty()
                                  ? place + " is empty"
                                  : fmt::format("{}: {} is not a number", place, excerpt(cell));
    if (!drop_missing_) {
      throw FileError(path_, line,
                      cause + "; --drop-missing leaves out such rows, and --columns picks columns");
    }
    first_drop_ = fmt::format("on line {}, where {}", line, cause);
  }

  void check_result() {
    if (table_.lines.empty()) {
      throw FileError(path_, header_.line,
                      table_.dropped_rows == 0 ? "there are no rows below the header"
                                               : "every row is dropped, the first " + first_drop_);
    }
    if (table_.dropped_rows > 0) {
      context_.warn(
          "dropped rows",
          fmt::format("{}: dropped {} of {} rows, the first {}", path_, table_.dropped_rows,
                      table_.dropped_rows + std::ssize(table_.lines), first_drop_));
    }
    last_kept_.take_record(cells_);
    for (const std::string_view cell : cells_) {
      if (!is_any_word(cell, {"total", "totals", "grand total", "sum", "average", "mean"}))
        continue;
      context_.warn("totals", fmt::format("{}:{}: the row {} is read as data like any other", path_,
                                          table_.lines.back(), excerpt(cell)));
    }
  }

  const std::string& path_;
  const CsvHeader& header_;
  const std::vector<std::size_t> chosen_;
  const bool drop_missing_;
  Context& context_;
  CsvCursor cursor_;
  CsvCursor last_kept_;
  const char decimal_mark_;
  /// By column of the file.
  std::vector<char> is_chosen_;
  std::vector<double> values_;
  std::vector<std::string_view> cells_;
  std::string first_drop_;
  NumericTable table_;
};

void warn_about_guessed_names(const std::string& path, const CsvHeader& header, Context& context) {
  for (const std::string& name : header.names) {
    if (std::none_of(name.begin(), name.end(), [](char byte) { return (byte & 0x80) != 0; })) {
      continue;
    }
    context.warn("encoding", fmt::format("{}:{}: the file is not UTF-8; Windows-1252 is assumed, "
                                         "which gives the name {} (see --encoding)",
                                         path, header.line, excerpt(name)));
    return;
  }
}

}  // namespace

NumericTable read_csv(const std::string& path, const CsvOptions& options,
                      const ColumnChoice& choice, Context& context) {
  const CsvText loaded = load_csv_text(path, options.encoding, context);
  const CsvHeader header = find_csv_header(path, loaded.text, options, choice.known_name, context);
  if (loaded.encoding_is_guessed) warn_about_guessed_names(path, header, context);
  return CsvBodyReader(path, header, choice.choose(header.names, header.line), options, context)
      .read();
}

}  // namespace rowfold
