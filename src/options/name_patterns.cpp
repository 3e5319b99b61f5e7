#include "options/name_patterns.h"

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

template <typename I>
class NameSelector {
 public:
  NameSelector(const Model& model, const NameList<I>& names, std::int32_t count, const char* option)
      : model_(model), option_(option), chosen_(count), by_name_(names) {}

  std::vector<I> selection(const std::vector<std::string>& values, const Context& context) {
    for (const std::string& value : values) {
      if (value.starts_with('@')) {
        select_file(value.substr(1), context);
      } else {
        select_value(value);
      }
    }
    std::vector<I> indices;
    for (const I index : chosen_.indices()) {
      if (chosen_[index]) indices.push_back(index);
    }
    return indices;
  }

 private:
  static constexpr const char* kKind = std::is_same_v<I, Row> ? "row" : "column";

  void select_value(std::string_view value) {
    if (select(value)) return;
    for (const std::string_view part : split(value, ',')) {
      if (!select(without_margins(part))) {
        throw UsageError(
            fmt::format("{}: no {} matches '{}'", option_, kKind, without_margins(part)));
      }
    }
  }

  void select_file(const std::string& path, const Context& context) {
    LineReader reader(path, context);
    for (std::string_view line; reader.next(line);) {
      line = without_margins(line);
      if (line.empty() || select_name(line) || line.starts_with('#') || select(line)) continue;
      throw UsageError(
          fmt::format("{}:{}: no {} matches '{}'", path, reader.line_number(), kKind, line));
    }
  }

  bool select(std::string_view pattern) {
    if (pattern.find_first_of("*?") == std::string_view::npos) {
      return select_name(pattern) || select_pattern(std::string(pattern));
    }
    return select_pattern(with_literal_brackets(pattern)) || select_pattern(std::string(pattern));
  }

  bool select_name(std::string_view name) {
    const I index = by_name_.find(name);
    if (index.valid()) chosen_[index] = true;
    return index.valid();
  }

  bool select_pattern(const std::string& pattern) {
    bool matched = false;
    for (const I index : chosen_.indices()) {
      if (fnmatch(pattern.c_str(), model_.name_of(index).c_str(), 0) == 0) {
        chosen_[index] = true;
        matched = true;
      }
    }
    return matched;
  }

  const Model& model_;
  const char* option_;
  IndexedVector<I, Flag> chosen_;
  NameTable<I> by_name_;
};

}  // namespace

std::vector<Row> select_rows(const Model& model, const std::vector<std::string>& values,
                             const Context& context) {
  return NameSelector(model, model.row_names, model.row_count(), "--factored-rows")
      .selection(values, context);
}

std::vector<Column> select_columns(const Model& model, const std::vector<std::string>& values,
                                   const char* option, const Context& context) {
  return NameSelector(model, model.column_names, model.column_count(), option)
      .selection(values, context);
}

}  // namespace rowfold
