#include "stochastic/records.h"

#include <fmt/core.h>

#include "io/number.h"
#include "io/text.h"
#include "support/errors.h"

namespace rowfold {

RecordReader::RecordReader(const std::string& path, Context& context)
    : lines_(path, context), context_(context) {}

bool RecordReader::next_line() {
  if (ended_) return false;
  if (lines_.next(line_)) return true;
  if (!started_) throw FileError(lines_.path(), "the file is empty");
  warn("ENDATA", "the file ends without ENDATA; it may be cut short");
  ended_ = true;
  return false;
}

bool RecordReader::split() {
  size_ = 0;
  std::size_t position = 0;
  while (size_ < fields_.size()) {
    while (position < line_.size() && is_separator(line_[position])) ++position;
    if (position == line_.size()) break;
    const std::size_t start = position;
    while (position < line_.size() && !is_separator(line_[position])) ++position;
    fields_[size_++] = line_.substr(start, position - start);
  }
  if (size_ == 0) return false;

  const std::string_view first = fields_[0];
  const auto indent = static_cast<std::size_t>(first.data() - line_.data());
  if (first.front() == '*' && (indent <= margin_ || !started_)) return false;
  if (!started_) margin_ = indent;
  started_ = true;
  is_header_ = indent <= margin_;
  ended_ = first == "ENDATA" && (is_header_ || size_ == 1);
  if (ended_) lines_.finish();
  return !ended_;
}

double RecordReader::number(std::size_t field) const {
  const std::optional<double> value = parse_number((*this)[field]);
  if (!value) fail(excerpt((*this)[field]) + " is not a number");
  return *value;
}

void RecordReader::expect_fields(std::size_t least, std::size_t most, std::string_view form) const {
  if (size_ < least || size_ > most) {
    fail(fmt::format("too {} fields; expected '{}'", size_ < least ? "few" : "many", form));
  }
}

void RecordReader::warn(std::string_view topic, std::string_view cause) const {
  context_.warn(topic, fmt::format("{}:{}: {}", lines_.path(), line_number(), cause));
}

}  // namespace rowfold
