// The inner loops of the line-based readers: splitting a line, and reading plain numbers.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "io/stream/number.h"
#include "io/stream/text.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace rowfold {

/// The first few blank-separated fields of a line.
class Fields {
 public:
  /// Lines with more fields show this many.
  static constexpr int kMost = 8;

  /// `line` must come from a LineReader, whose padding is read.
  [[gnu::always_inline]] void split(std::string_view line) {
    int count = 0;
    std::uint64_t carry = 0;
    for (std::size_t at = 0; at <= line.size() && count < 2 * kMost; at += kBlock) {
      std::uint64_t text = text_mask(line.data() + at);
      if (line.size() - at < kBlock) text &= (std::uint64_t{1} << (line.size() - at)) - 1;
      const char* const block = line.data() + at;
      for (std::uint64_t edges = text ^ (text << 1 | carry); edges != 0; edges &= edges - 1) {
        edges_[count++] = block + static_cast<unsigned>(std::countr_zero(edges));
      }
      carry = text >> (kBlock - 1);
    }
    size_ = std::min(count / 2, kMost);
  }

  int size() const { return size_; }
  std::string_view operator[](int index) const {
    return {edges_[2 * index], edges_[2 * index + 1]};
  }
  void truncate(int size) { size_ = size; }

 private:
  static constexpr std::size_t kBlock = 64;

  /// Bit k is set if byte k is no separator.
  static std::uint64_t text_mask(const char* block) {
    std::uint64_t mask = 0;
#ifdef __SSE2__
    const __m128i least = _mm_set1_epi8(' ' + 1);
#pragma GCC unroll 4
    for (std::size_t at = 0; at < kBlock; at += 16) {
      const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block + at));
      const __m128i text = _mm_cmpeq_epi8(_mm_max_epu8(bytes, least), bytes);
      mask |= static_cast<std::uint64_t>(_mm_movemask_epi8(text)) << at;
    }
#else
    for (std::size_t at = 0; at < kBlock; ++at) {
      mask |= std::uint64_t{!is_separator(block[at])} << at;
    }
#endif
    return mask;
  }

  const char* edges_[2 * kMost + kBlock] = {};  // the start and the end of each field
  int size_ = 0;
};

/// `parse_number` with a short cut for up to 15 digits and no exponent. There the digits and the
/// power of ten are exact doubles, so their quotient is correctly rounded (Clinger 1990).
[[gnu::always_inline]] inline bool scan_number(std::string_view text, double& value) {
  static constexpr double kPowers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
  if (!text.empty() && text.size() <= std::size(kPowers)) {
    const bool negative = text.front() == '-';
    const char* const first = text.data() + (negative ? 1 : 0);
    const char* const end = text.data() + text.size();
    const char* at = first;
    std::int64_t digits = 0;
    while (at < end && is_digit(*at)) digits = 10 * digits + (*at++ - '0');
    if (at == end && at > first) {
      value = static_cast<double>(negative ? -digits : digits);
      return true;
    }
    if (end - first > 1 && *at == '.') {
      const char* const fraction = ++at;
      while (at < end && is_digit(*at)) digits = 10 * digits + (*at++ - '0');
      value = static_cast<double>(negative ? -digits : digits) / kPowers[at - fraction];
      if (at == end) return true;
    }
  }
  const std::optional<double> parsed = parse_number(text);
  value = parsed.value_or(0.0);
  return parsed.has_value();
}

/// `scan_number` for a field of a LineReader's line. An integer of up to eight digits is read as
/// one word, without a branch on its length.
[[gnu::always_inline]] inline bool scan_field(std::string_view field, double& value) {
  const bool negative = field.front() == '-';
  const std::size_t count = field.size() - (negative ? 1 : 0);
  if (std::endian::native != std::endian::little || count - 1 >= 8)
    return scan_number(field, value);
  std::uint64_t word = 0;
  std::memcpy(&word, field.data() + (negative ? 1 : 0), sizeof word);
  // Each byte becomes its digit, and the shift makes leading zeros of the bytes past the field.
  word = (word ^ 0x3030303030303030) << (64 - 8 * count);
  const bool all_below_ten = (((word + 0x7676767676767676) | word) & 0x8080808080808080) == 0;
  if (!all_below_ten) return scan_number(field, value);
  word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
  word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
  const auto size = static_cast<std::int32_t>(word * 10000 + (word >> 32));
  value = negative ? -size : size;
  return true;
}

}  // namespace rowfold
