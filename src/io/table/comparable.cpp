#include "io/table/comparable.h"

#include "io/stream/text.h"

namespace rowfold {
namespace {

/// For the code points that take two bytes in UTF-8.
unsigned lower_case_code_point(unsigned code) {
  const auto within = [code](unsigned first, unsigned last) {
    return code >= first && code <= last;
  };
  if ((within(U'À', U'Þ') && code != U'×') || within(U'Α', U'Ϋ') || within(U'А', U'Я')) {
    return code + 0x20;
  }
  if (within(U'Ѐ', U'Џ')) return code + 0x50;
  // Here each capital is followed by its small letter.
  if (within(U'Ā', U'į') || within(U'Ŋ', U'ŷ')) return code | 1U;
  if (within(U'Ĺ', U'ň') || within(U'Ź', U'ž')) return code + code % 2;
  return code;
}

/// Writes the small letters from U+00E0 to U+00FF as a base letter and a combining accent.
std::string decomposed(std::string_view text) {
  constexpr std::string_view kBases = "aaaaaa ceeeeiiii nooooo  uuuuy y";
  constexpr std::string_view kAccents =
      "\x80\x81\x82\x83\x88\x8A \xA7\x80\x81\x82\x88\x80\x81\x82\x88"
      " \x83\x80\x81\x82\x83\x88  \x80\x81\x82\x88\x81 \x88";
  std::string result;
  for (const char byte : text) {
    const std::size_t letter = static_cast<unsigned char>(byte) - std::size_t{0xA0};
    if (result.ends_with('\xC3') && letter < kBases.size() && kBases[letter] != ' ') {
      result.back() = kBases[letter];
      result += {'\xCC', kAccents[letter]};
    } else {
      result += byte;
    }
  }
  return result;
}

}  // namespace

std::string narrowed(std::string_view text) {
  std::string narrow;
  while (!text.empty()) {
    const bool has_three = text.size() >= 3 && text[0] == '\xEF';
    const int offset = has_three ? (text[1] & 0x3F) << 6 | (text[2] & 0x3F) : 0;
    const bool is_wide = offset >= 0xF01 && offset <= 0xF5E;
    const bool is_blank = text.starts_with(kNoBreakSpace);
    narrow += is_wide ? static_cast<char>(offset - 0xF01 + '!') : is_blank ? ' ' : text[0];
    text.remove_prefix(is_wide ? 3 : is_blank ? 2 : 1);
  }
  return narrow;
}

std::string folded_name(std::string_view name) {
  std::string folded(name);
  for (std::size_t k = 0; k < folded.size(); ++k) {
    folded[k] = to_lower_case(folded[k]);
    if ((folded[k] & 0xE0) != 0xC0 || k + 1 == folded.size()) continue;
    const unsigned code = lower_case_code_point((folded[k] & 0x1F) << 6 | (folded[k + 1] & 0x3F));
    folded[k] = static_cast<char>(0xC0 | code >> 6);
    folded[++k] = static_cast<char>(0x80 | (code & 0x3F));
  }
  return folded;
}

std::string comparable(std::string_view name) {
  const std::string plain = decomposed(folded_name(narrowed(name)));
  std::string_view text = without_margins(plain);
  if (text.size() > 1 && text.front() == '#') text = without_margins(text.substr(1));
  if (text.size() > 1 && (text.back() == '.' || text.back() == ':')) text.remove_suffix(1);
  std::string key;
  for (const char c : text) {
    if (!is_separator(c) && c != '_') {
      key += c;
    } else if (!key.ends_with('_')) {
      key += '_';
    }
  }
  return key;
}

}  // namespace rowfold
