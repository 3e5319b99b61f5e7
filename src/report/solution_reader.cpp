#include "report/solution_reader.h"

#include <fmt/core.h>

#include <cmath>

#include "io/stream/byte_source.h"
#include "io/stream/number.h"
#include "io/stream/text.h"
#include "model/words.h"
#include "report/json_reader.h"
#include "report/text.h"
#include "support/errors.h"

namespace rowfold {
namespace {

double stated_number(std::string_view text) {
  if (text == "null" || text == "nan" || text == "-nan") return NAN;
  const std::optional<double> number = parse_number(text);
  if (!number) throw SourceError(excerpt(text) + " is not a number");
  return *number;
}

template <typename T>
T stated_word(const std::optional<T>& found, std::string_view text, const char* what) {
  if (!found) throw SourceError(fmt::format("{} is not {}", excerpt(text), what));
  return *found;
}

/// Takes one fact about the whole solution, by its name in the JSON format.
void store_claim(StatedSolution& stated, std::string_view key, std::string_view text) {
  if (key == "status") stated.status = stated_word(status_named(text), text, "a status");
  if (key == "sense") stated.sense = stated_word(sense_named(text), text, "a sense");
  if (key == "objective" && text != "null" && !text.empty()) stated.objective = stated_number(text);
  if (key == "allowed_gap") stated.allowed_gap = stated_number(text);
}

void add_stated_entry(StatedEntries& list) {
  list.names.emplace_back();
  list.entries.emplace_back();
}

/// Takes one field of the last entry.
void store_field(StatedEntries& list, std::string_view key, std::string_view text) {
  StatedEntry& entry = list.entries.back();
  if (key == "name") {
    list.names.back() = text;
  } else if (key == "status") {
    entry.status = stated_word(basis_status_named(text), text, "a basis status");
  } else if (key == "value" || key == "activity") {
    entry.value = stated_number(text);
  } else if (key == "reduced_cost" || key == "dual") {
    entry.price = stated_number(text);
  } else if (key == "ray" || key == "farkas") {
    entry.certificate = stated_number(text);
  }
}

void read_json_solution(LineReader& input, StatedSolution& stated) {
  read_json(input, [&](const JsonScalar& scalar) {
    if (scalar.path.size() == 1) store_claim(stated, scalar.path[0], scalar.text);
    if (scalar.path.size() != 3 || scalar.index < 0) return;
    if (scalar.path[0] != "columns" && scalar.path[0] != "rows") return;
    StatedEntries& list = scalar.path[0] == "rows" ? stated.rows : stated.columns;
    if (scalar.index == std::ssize(list.entries)) add_stated_entry(list);
    if (scalar.index + 1 != std::ssize(list.entries)) {
      throw SourceError(fmt::format("an entry of \"{}\" is empty or repeated", scalar.path[0]));
    }
    store_field(list, scalar.path[2], scalar.text);
  });
}

void read_csv_solution(LineReader& input, StatedSolution& stated) {
  std::vector<std::string> header;
  for (std::string_view line; input.next(line);) {
    const std::vector<std::string> cells = split_csv(line);
    if (header.empty()) {
      header = cells;
    } else if (cells.size() != header.size() || cells.size() < 4) {
      throw SourceError(fmt::format("expected {} fields", std::max<std::size_t>(header.size(), 4)));
    } else if (cells[0] == "column" || cells[0] == "row") {
      StatedEntries& list = cells[0] == "row" ? stated.rows : stated.columns;
      add_stated_entry(list);
      for (std::size_t k = 1; k < cells.size(); ++k) {
        if (!cells[k].empty()) store_field(list, header[k], cells[k]);
      }
    } else if (cells[0] == "gap") {
      store_claim(stated, "allowed_gap", cells[3]);
    } else if (cells[0] != "feasible" && cells[0] != "relaxed_integer_columns") {
      store_claim(stated, "sense", cells[0]);
      store_claim(stated, "status", cells[2]);
      store_claim(stated, "objective", cells[3]);
    }
  }
}

/// Removes the last word of `line`, and the blanks before it.
std::string_view take_last_word(std::string_view& line) {
  const std::size_t start = line.rfind(' ') + 1;
  const std::string_view word = line.substr(start);
  line = without_margins(line.substr(0, start));
  return word;
}

/// Reads a heading and the lines up to an empty one. Fields are taken from the right, because a
/// name may hold blanks.
void read_text_listing(LineReader& input, std::string_view kind, StatedEntries& list) {
  std::string_view line;
  if (!input.next(line)) throw SourceError(fmt::format("the list of {}s is missing", kind));
  std::vector<std::string> keys;
  for (line = without_margins(line); !line.empty();) keys.emplace_back(take_last_word(line));
  if (keys.empty() || keys.back() != kind) {
    throw SourceError(fmt::format("expected the heading of the {}s", kind));
  }
  keys.pop_back();
  while (input.next(line) && !(line = without_margins(line)).empty()) {
    add_stated_entry(list);
    for (const std::string& key : keys) store_field(list, key, take_last_word(line));
    store_field(list, "name", line);
  }
}

void read_text_solution(LineReader& input, StatedSolution& stated) {
  for (std::string_view line; input.next(line) && !line.empty();) {
    const std::string_view label = line.substr(0, line.find(' '));
    const std::string_view text = without_margins(line.substr(label.size()));
    if (!is_any_word(label,
                     {"model", "status", "sense", "objective", "gap", "feasible", "relaxed"})) {
      throw SourceError("this is not a solution file: it has " + excerpt(line));
    }
    for (const char* key : {"status", "sense", "objective"}) {
      if (is_word(label, key)) store_claim(stated, key, text);
    }
    if (is_word(label, "gap")) store_claim(stated, "allowed_gap", text);
  }
  read_text_listing(input, "column", stated.columns);
  read_text_listing(input, "row", stated.rows);
}

}  // namespace

StatedSolution read_solution(LineReader& input) {
  constexpr std::string_view kCsvStart = "kind,name,status,";
  while (input.buffered().size() < kCsvStart.size() && input.fill()) continue;
  const std::string_view start = without_margins(input.buffered());
  if (start.empty()) throw FileError(input.path(), "the file is empty");
  StatedSolution stated;
  try {
    if (start.starts_with('{')) {
      stated.format = SolutionFormat::kJson;
      read_json_solution(input, stated);
    } else if (start.starts_with(kCsvStart)) {
      stated.format = SolutionFormat::kCsv;
      read_csv_solution(input, stated);
    } else {
      read_text_solution(input, stated);
    }
  } catch (const SourceError& error) {
    input.fail(error.what());
  }
  input.finish();
  if (!stated.status) throw FileError(input.path(), "the solution states no status");
  return stated;
}

}  // namespace rowfold
