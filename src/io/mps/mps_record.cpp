#include "io/mps/mps_record.h"

namespace rowfold {
namespace {

/// Columns `first` to `last`, counted from 1, without margins.
std::string_view card_columns(std::string_view line, std::size_t first, std::size_t last) {
  return without_margins(line.substr(std::min(first - 1, line.size()), last - first + 1));
}

}  // namespace

std::optional<MpsRecord> fixed_record(std::string_view line) {
  constexpr std::size_t kCardWidth = 80;
  if (line.find('\t') != std::string_view::npos) return std::nullopt;
  if (line.size() <= kCardWidth && card_columns(line, 62, 72).empty()) line = line.substr(0, 72);
  for (const std::size_t gap : {1, 4, 13, 14, 23}) {
    if (!card_columns(line, gap, gap).empty()) return std::nullopt;
  }
  MpsRecord record{card_columns(line, 2, 3), card_columns(line, 5, 12), {}};
  record.pairs[0].key = card_columns(line, 15, 22);
  std::string_view rest = without_margins(line.substr(std::min<std::size_t>(23, line.size())));
  if (rest.starts_with('$')) return record;
  record.pairs[0].number = rest.substr(0, rest.find(' '));
  rest = without_margins(rest.substr(record.pairs[0].number.size()));
  if (rest.empty() || rest.starts_with('$')) return record;
  const std::size_t blank = rest.rfind(' ');
  if (blank == std::string_view::npos) return std::nullopt;
  record.pairs[1] = {without_margins(rest.substr(0, blank)), rest.substr(blank + 1)};
  if (record.pairs[1].key.size() > 8) return std::nullopt;
  return record;
}

std::optional<MpsRecord> free_record(const Fields& fields) {
  if (fields.size() < 2 || fields.size() > 5) return std::nullopt;
  MpsRecord record;
  int at = 0;
  if (fields.size() % 2 == 1) record.name = fields[at++];
  for (MpsRecord::Pair* pair = record.pairs; at < fields.size(); at += 2) {
    *pair++ = {fields[at], fields[at + 1]};
  }
  return record;
}

void write_record(OutputFile& file, std::string_view code, std::string_view name,
                  std::string_view key, std::string_view number) {
  constexpr std::string_view kBlanks = "          ";
  const auto pad = [&](std::string_view field) {
    file.write(kBlanks.substr(std::min<std::size_t>(field.size(), 8)));
  };
  file.write(" ");
  file.write(code);
  file.write(kBlanks.substr(0, 3 - code.size()));
  file.write(name);
  if (!key.empty()) {
    pad(name);
    file.write(key);
  }
  if (!number.empty()) {
    pad(key);
    file.write(number);
  }
  file.write("\n");
}

}  // namespace rowfold
