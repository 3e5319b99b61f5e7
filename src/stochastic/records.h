// The lines of a time or stoch file, split at white space.
#pragma once

#include <string>
#include <string_view>

#include "io/stream/fields.h"
#include "io/stream/input.h"

namespace rowfold {

/// Skips comments and blank lines. Every view lasts until the next line is read.
class RecordReader {
 public:
  RecordReader(const std::string& path, Context& context);

  /// Moves to the next record. Returns false at ENDATA, or with a warning at the end of the file.
  bool next() {
    while (next_line()) {
      if (split()) return true;
    }
    return false;
  }
  /// The two halves of `next`, for callers that can do without the fields of most lines.
  bool next_line() { return !ended_ && (lines_.next(line_) || end_without_marker()); }
  /// Returns false if the line holds no record.
  bool split();

  std::string_view line() const { return line_; }
  std::int64_t line_number() const { return lines_.line_number(); }
  bool is_header() const { return is_header_; }
  std::size_t size() const { return fields_.size(); }
  /// Empty beyond the last field.
  std::string_view operator[](std::size_t field) const {
    return field < size() ? fields_[static_cast<int>(field)] : std::string_view();
  }

  /// The field as a number, which may be infinite.
  double number(std::size_t field) const;
  /// Fails unless there are `least` to `most` fields, quoting the expected `form`.
  void expect_fields(std::size_t least, std::size_t most, std::string_view form) const;
  [[noreturn]] void fail(const std::string& cause) const { lines_.fail(cause); }
  void warn(std::string_view topic, std::string_view cause) const;

 private:
  bool end_without_marker();

  LineReader lines_;
  Context& context_;
  std::string_view line_;
  Fields fields_;
  /// Where headers start; some files are indented as a whole.
  std::size_t margin_ = 0;
  bool is_header_ = false;
  bool started_ = false;
  bool ended_ = false;
};

}  // namespace rowfold
