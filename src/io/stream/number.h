// Numbers as text, whatever the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace rowfold {

/// The correctly rounded value of the whole text, which may have a sign (also U+2212) and an
/// exponent after E or D. "inf", "infinity" and overflows give an infinity; "nan" is no number.
std::optional<double> parse_number(std::string_view text);

/// The whole text as a decimal integer with an optional sign.
std::optional<std::int64_t> parse_integer(std::string_view text);

/// The shortest text that reads back to `value`; "inf" and "-inf" for the infinities.
std::string format_number(double value);

/// Formats state some doubles as differences, and not every double is the difference of two others.
/// So a number written with more digits than any double needs keeps them: this gives `value`, which
/// was parsed from `text`, with those digits.
long double with_extra_digits(std::string_view text, double value);
/// Like `format_number`, with extra digits if `value` is no double.
std::string format_with_extra_digits(long double value);

}  // namespace rowfold
