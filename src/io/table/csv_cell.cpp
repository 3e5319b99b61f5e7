#include "io/table/csv_cell.h"

#include <cmath>

#include "io/stream/number.h"
#include "io/stream/text.h"
#include "io/table/comparable.h"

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

std::string_view take_any_suffix(std::string_view& text,
                                 std::initializer_list<std::string_view> suffixes) {
  for (const std::string_view suffix : suffixes) {
    if (!text.ends_with(suffix)) continue;
    text = trimmed_cell(text.substr(0, text.size() - suffix.size()));
    return suffix;
  }
  return {};
}

/// Removes a currency sign from either end, or a percent sign from the last, and returns it.
std::string_view take_unit(std::string_view& cell) {
  if (cell.empty() || (is_digit(cell.front()) && is_digit(cell.back()))) return {};
  for (const std::string_view sign :
       {"$", "€", "£", "¥", "₹", "₽", "₩", "R$", "CHF", "EUR", "USD"}) {
    if (!cell.starts_with(sign)) continue;
    cell = trimmed_cell(cell.substr(sign.size()));
    return sign;
  }
  return take_any_suffix(cell,
                         {"%", "$", "€", "£", "¥", "₽", "zł", "Kč", "kr", "CHF", "EUR", "USD"});
}

std::optional<double> unsigned_number(std::string_view cell, char decimal_mark) {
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
  return size && std::isfinite(*size) ? size : std::nullopt;
}

}  // namespace

void CsvCursor::take_record(std::vector<std::string_view>& cells) {
  cells.clear();
  for (bool ended = false; !ended; rest.remove_prefix(1)) {
    cells.push_back(trimmed_cell(take_cell()));
    if (separator == ' ') {
      // A run of blanks is one separator, and none at the end of a line.
      const std::size_t next = rest.find_first_not_of(" \t");
      rest.remove_prefix(rest[next] == '\n' ? next : next - 1);
    }
    ended = rest.front() == '\n';
  }
  ++line;
}

std::string_view CsvCursor::take_cell() {
  const auto ends_cell = [this](std::size_t at) {
    return rest[at] == separator || rest[at] == '\n' || (separator == ' ' && rest[at] == '\t');
  };
  const auto after_blanks = [&](std::size_t at) {
    while (!ends_cell(at) && (rest[at] == ' ' || rest[at] == '\t')) ++at;
    return at;
  };
  if (separator == ' ') rest.remove_prefix(rest.find_first_not_of(" \t"));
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

std::optional<Amount> cell_amount(std::string_view cell, char decimal_mark) {
  const std::string narrow = cell.find('\xEF') == std::string_view::npos ? "" : narrowed(cell);
  if (!narrow.empty()) cell = narrow;
  // The sign may stand inside the unit, as in "$ (5)", or outside it, as in "-$5".
  std::string_view unit = take_unit(cell);
  const bool is_negative = take_cell_sign(cell);
  if (unit.empty()) unit = take_unit(cell);
  const std::optional<double> size = unsigned_number(cell, decimal_mark);
  if (!size) return std::nullopt;
  return Amount{(is_negative ? -*size : *size) / (unit == "%" ? 100.0 : 1.0), unit};
}

std::optional<double> cell_number(std::string_view cell, char decimal_mark) {
  const std::optional<Amount> amount = cell_amount(cell, decimal_mark);
  return amount ? std::optional(amount->value) : std::nullopt;
}

bool is_dash(std::string_view cell) {
  take_unit(cell);
  return is_bare_dash(cell);
}

bool is_bare_dash(std::string_view cell) {
  return cell == "-" || cell == "\u2013" || cell == "\u2014" || cell == "\u2212";
}

bool is_accounting_zero(std::string_view cell, char separator) {
  if (!is_dash(cell)) return false;
  return !is_bare_dash(cell) || (*(cell.data() + cell.size()) == ' ' && separator != ' ');
}

bool is_missing_value(std::string_view cell) {
  const bool is_error = cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'));
  return is_error || is_any_word(cell, {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "?", "."});
}

bool is_numeric_cell(std::string_view cell) {
  return cell_number(cell, '.') || cell_number(cell, ',');
}

}  // namespace rowfold
