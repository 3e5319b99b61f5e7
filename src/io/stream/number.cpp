#include "io/stream/number.h"

#include <fast_float/fast_float.h>

#include <charconv>
#include <cmath>
#include <iomanip>
#include <locale>
#include <sstream>

namespace rowfold {
namespace {

std::optional<double> parse_unsigned(std::string_view text) {
  double value = 0.0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = fast_float::from_chars(text.data(), end, value);
  if (error == std::errc::invalid_argument || std::isnan(value)) return std::nullopt;
  if (stop == end) return value;
  if (*stop != 'D' && *stop != 'd') return std::nullopt;
  std::string respelled(text);
  respelled[stop - text.data()] = 'e';
  return parse_unsigned(respelled);
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view kMinusSign = "\xE2\x88\x92";
  const std::size_t minus = text.starts_with('-') ? 1 : text.starts_with(kMinusSign) ? 3 : 0;
  text.remove_prefix(text.starts_with('+') ? 1 : minus);
  if (text.empty() || text.front() == '-') return std::nullopt;
  const std::optional<double> size = parse_unsigned(text);
  if (size && minus > 0) return -*size;
  return size;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::int64_t value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

std::string format_number(double value) {
  char text[32];
  return {text, std::to_chars(text, text + sizeof text, value).ptr};
}

long double with_extra_digits(std::string_view text, double value) {
  constexpr std::size_t kLongestDouble = 24;
  if (text.size() <= kLongestDouble || std::isinf(value)) return value;
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  long double precise = value;
  return stream >> precise && stream.eof() ? precise : value;
}

std::string format_with_extra_digits(long double value) {
  if (static_cast<double>(value) == value) return format_number(static_cast<double>(value));
  constexpr int kDecimals = 20;
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  stream << std::scientific << std::setprecision(kDecimals) << value;
  return stream.str();
}

}  // namespace rowfold
