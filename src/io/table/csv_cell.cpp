#include "io/table/csv_cell.h"

#include <cmath>

#include "io/stream/number.h"
#include "io/stream/text.h"

namespace rowfold {
namespace {

constexpr std::string_view kHardBlank = "\u00A0";

std::string_view trimmed_cell(std::string_view cell) {
  cell = without_margins(cell);
  while (cell.starts_with(kHardBlank)) cell = without_margins(cell.substr(kHardBlank.size()));
  while (cell.ends_with(kHardBlank)) {
    cell = without_margins(cell.substr(0, cell.size() - kHardBlank.size()));
  }
  return cell;
}

/// Removes from the start of `text` the first of `prefixes` that it has.
bool take_any_prefix(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (!text.starts_with(prefix)) continue;
    text.remove_prefix(prefix.size());
    return true;
  }
  return false;
}

/// Removes the cell's sign, however it is written, and returns whether that was negative.
bool take_cell_sign(std::string_view& cell) {
  if (take_any_prefix(cell, {"-", "\u2212"})) return true;
  if (take_any_prefix(cell, {"+"})) return false;
  const bool in_brackets = cell.starts_with('(') && cell.ends_with(')');
  if (!in_brackets && !cell.ends_with('-')) return false;
  cell.remove_suffix(1);
  if (in_brackets) cell.remove_prefix(1);
  return true;
}

std::size_t move_digits(std::string_view& from, std::string& to) {
  std::size_t count = 0;
  while (count < from.size() && is_digit(from[count])) to += from[count++];
  from.remove_prefix(count);
  return count;
}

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

}  // namespace

void CsvCursor::take_record(std::vector<std::string_view>& cells) {
  cells.clear();
  for (bool ended = false; !ended; rest.remove_prefix(1)) {
    cells.push_back(trimmed_cell(take_cell()));
    ended = rest.front() == '\n';
  }
  ++line;
}

std::string_view CsvCursor::take_cell() {
  const auto after_blanks = [this](std::size_t at) {
    while (rest[at] != separator && (rest[at] == ' ' || rest[at] == '\t')) ++at;
    return at;
  };
  const auto ends_cell = [this](std::size_t at) {
    return rest[at] == separator || rest[at] == '\n';
  };
  std::size_t end = after_blanks(0);
  if (rest[end] == '"') {
    std::size_t close = rest.find('"', end + 1);
    while (close != std::string_view::npos && rest[close + 1] == '"') {
      close = rest.find('"', close + 2);
    }
    if (close == std::string_view::npos) {
      has_open_quote = true;
    } else if (const std::size_t next = after_blanks(close + 1); ends_cell(next)) {
      const std::string_view cell = rest.substr(end + 1, close - end - 1);
      line += std::count(cell.begin(), cell.end(), '\n');
      rest.remove_prefix(next);
      return cell;
    }
  }
  while (!ends_cell(end)) ++end;
  const std::string_view cell = rest.substr(0, end);
  rest.remove_prefix(end);
  return cell;
}

std::string cell_name(std::string_view cell) {
  std::string name;
  for (std::size_t k = 0; k < cell.size(); ++k) {
    if (cell.substr(k).starts_with("\"\"")) ++k;
    name += is_separator(cell[k]) ? ' ' : cell[k];
  }
  return name;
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

std::optional<double> cell_number(std::string_view cell, char decimal_mark) {
  const bool is_negative = take_cell_sign(cell);
  std::string plain;
  const std::size_t leading = move_digits(cell, plain);
  if (leading >= 1 && leading <= 3 && plain.front() != '0') {
    const std::string_view other_mark = decimal_mark == '.' ? "," : ".";
    while (take_any_prefix(cell, {other_mark, " ", "'", kHardBlank, "\u202F", "\u2019"})) {
      if (move_digits(cell, plain) != 3) return std::nullopt;
    }
  }
  if (take_any_prefix(cell, {{&decimal_mark, 1}})) move_digits(cell, plain += '.');
  if (!cell.empty() && (plain.empty() || to_lower_case(cell.front()) != 'e')) return std::nullopt;
  const std::optional<double> size = parse_number(plain.append(cell));
  if (!size || !std::isfinite(*size)) return std::nullopt;
  return is_negative ? -*size : *size;
}

bool is_numeric_cell(std::string_view cell) {
  return cell_number(cell, '.') || cell_number(cell, ',');
}

}  // namespace rowfold
