#include "row_patterns.h"

#include <fmt/core.h>
#include <fnmatch.h>

#include "io/stream/input.h"
#include "io/stream/name_table.h"
#include "io/stream/text.h"
#include "report/text.h"
#include "support/errors.h"

namespace rowfold {
namespace {

/// Names like flow[1,2] are common, so only * and ? are special unless that matches nothing.
std::string with_literal_brackets(std::string_view pattern) {
  std::string escaped;
  for (const char c : pattern) {
    if (c == '[' || c == '\\') escaped += '\\';
    escaped += c;
  }
  return escaped;
}

class RowSelector {
 public:
  explicit RowSelector(const Model& model)
      : model_(model), chosen_(model.row_count()), by_name_(model.row_names) {}

  void select_value(std::string_view value) {
    if (select(value)) return;
    for (const std::string_view part : split(value, ',')) {
      if (!select(without_margins(part))) {
        throw UsageError(
            fmt::format("--factored-rows: no row matches '{}'", without_margins(part)));
      }
    }
  }

  void select_file(const std::string& path, const Context& context) {
    LineReader reader(path, context);
    for (std::string_view line; reader.next(line);) {
      line = without_margins(line);
      if (line.empty() || select_name(line) || line.starts_with('#') || select(line)) continue;
      throw UsageError(fmt::format("{}:{}: no row matches '{}'", path, reader.line_number(), line));
    }
  }

  std::vector<Row> rows() const {
    std::vector<Row> rows;
    for (const Row row : model_.rows()) {
      if (chosen_[row]) rows.push_back(row);
    }
    return rows;
  }

 private:
  bool select(std::string_view pattern) {
    if (pattern.find_first_of("*?") == std::string_view::npos) {
      return select_name(pattern) || select_pattern(std::string(pattern));
    }
    return select_pattern(with_literal_brackets(pattern)) || select_pattern(std::string(pattern));
  }

  bool select_name(std::string_view name) {
    const Row row = by_name_.find(name);
    if (row.valid()) chosen_[row] = true;
    return row.valid();
  }

  bool select_pattern(const std::string& pattern) {
    bool matched = false;
    for (const Row row : model_.rows()) {
      if (fnmatch(pattern.c_str(), model_.name_of(row).c_str(), 0) == 0) {
        chosen_[row] = true;
        matched = true;
      }
    }
    return matched;
  }

  const Model& model_;
  RowVector<Flag> chosen_;
  NameTable<Row> by_name_;
};

}  // namespace

std::vector<Row> select_rows(const Model& model, const std::vector<std::string>& values,
                             const Context& context) {
  RowSelector selector(model);
  for (const std::string& value : values) {
    if (value.starts_with('@')) {
      selector.select_file(value.substr(1), context);
    } else {
      selector.select_value(value);
    }
  }
  return selector.rows();
}

}  // namespace rowfold
