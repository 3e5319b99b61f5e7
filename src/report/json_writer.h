// Writes JSON as it goes, so that a million entries need no tree.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace rowfold {

/// Appends to a string that it borrows, and that the caller may empty between calls. A `key` is
/// given inside an object and left empty elsewhere.
class JsonWriter {
 public:
  explicit JsonWriter(std::string& out) : out_(out) {}

  JsonWriter& begin_object(std::string_view key = {}) { return open(key, '{'); }
  JsonWriter& end_object() { return close('}'); }
  JsonWriter& begin_array(std::string_view key = {}) { return open(key, '['); }
  JsonWriter& end_array() { return close(']'); }
  /// Starts the next item on a line of its own.
  JsonWriter& new_line();

  /// `value` may hold any bytes; see `valid_utf8`.
  JsonWriter& text(std::string_view key, std::string_view value);
  JsonWriter& texts(std::string_view key, std::span<const std::string> values);
  /// Reads back exactly. What is not finite becomes null.
  JsonWriter& number(std::string_view key, double value);
  JsonWriter& count(std::string_view key, std::int64_t value);
  JsonWriter& boolean(std::string_view key, bool value);
  /// `json` is one valid value.
  JsonWriter& raw(std::string_view key, std::string_view json);

 private:
  JsonWriter& open(std::string_view key, char bracket);
  JsonWriter& close(char bracket);
  void start_item(std::string_view key);
  void append_quoted(std::string_view value);

  std::string& out_;
  bool follows_item_ = false;
  bool breaks_line_ = false;
};

}  // namespace rowfold
