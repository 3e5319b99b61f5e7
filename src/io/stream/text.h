// Small operations on ASCII text, free of the locale.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>

namespace rowfold {

inline constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

/// Blanks, tabs and all other control characters separate fields.
constexpr bool is_separator(char c) { return static_cast<unsigned char>(c) <= ' '; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char to_lower_case(char c) { return c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c; }

/// Whether `text` is `word`, which is in lower case, in any letter case.
constexpr bool is_word(std::string_view text, std::string_view word) {
  if (text.size() != word.size()) return false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (to_lower_case(text[k]) != word[k]) return false;
  }
  return true;
}

constexpr bool same_but_for_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return to_lower_case(x) == to_lower_case(y); });
}

constexpr bool is_any_word(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::any_of(words.begin(), words.end(), [&](auto word) { return is_word(text, word); });
}

/// Like `is_word`, for the start and the end of `text`.
constexpr bool has_prefix(std::string_view text, std::string_view word) {
  return is_word(text.substr(0, word.size()), word);
}
constexpr bool has_suffix(std::string_view text, std::string_view word) {
  return text.size() >= word.size() && is_word(text.substr(text.size() - word.size()), word);
}

constexpr std::string_view without_margins(std::string_view text) {
  while (!text.empty() && is_separator(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_separator(text.back())) text.remove_suffix(1);
  return text;
}

/// Text from a file, made fit for a message: quoted, short and without control characters.
inline std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 64;
  std::string shown(text.substr(0, kLongest));
  std::replace_if(shown.begin(), shown.end(), is_separator, ' ');
  return "'" + shown + (text.size() > kLongest ? "...'" : "'");
}

}  // namespace rowfold
