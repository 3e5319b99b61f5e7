#include "batch/expectations.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batch/model_list.h"
#include "io/stream/input.h"
#include "io/stream/text.h"
#include "model/words.h"
#include "report/text.h"
#include "support/errors.h"

namespace rowfold {
namespace {

// Relative to 1 + |expected|. Published optima have eight to eleven digits.
constexpr double kExpectedTolerance = 1e-7;

std::vector<std::string> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells = split_csv(line, separator);
  for (std::string& cell : cells) cell = std::string(without_margins(cell));
  return cells;
}

bool names_the_model(const std::string& heading) {
  return is_any_word(heading, {"path", "model", "name"});
}

}  // namespace

Expectations::Expectations(const std::string& path) {
  const Context context;
  LineReader reader(path, context);
  std::vector<std::string> header;
  char separator = ',';
  for (std::string_view line; reader.next(line);) {
    if (without_margins(line).empty() || line.starts_with('#')) continue;
    std::string fault;
    if (line.starts_with('{')) {
      fault = add(BatchRecord::from_json(line, fmt::format("{}:{}", path, reader.line_number())));
    } else if (header.empty()) {
      const std::size_t first_separator = line.find_first_of("\t,;");
      if (first_separator != std::string_view::npos) separator = line[first_separator];
      header = split_cells(line, separator);
      if (std::none_of(header.begin(), header.end(), names_the_model)) {
        fault = "expected a header such as name,status,objective";
      }
    } else if (const std::vector<std::string> cells = split_cells(line, separator);
               cells != header) {
      fault = add(BatchRecord::from_cells(header, cells));
    }
    if (!fault.empty()) reader.fail(fault);
  }
  if (by_stem_.empty()) throw FileError(path, "expected a header and a line for each model");
}

std::string Expectations::add(const BatchRecord& line) {
  const std::string& path = line.text(line.text("path").empty() ? "model" : "path");
  const std::string& name = line.text("name");
  Expectation wanted{path.empty() ? name : path, line.text("status"), line.number("objective")};
  if (wanted.path.empty()) return "the line has no path, model or name";
  if (!wanted.objective && !line.text("objective").empty()) {
    return excerpt(line.text("objective")) + " is not a number";
  }
  if (wanted.status.empty() && !wanted.objective) return "the line has no status or objective";
  if (wanted.status.empty()) wanted.status = word_for(Status::kOptimal);
  if (!status_named(wanted.status) && wanted.status != "error" && wanted.status != "crashed") {
    return excerpt(wanted.status) + " is not a status";
  }
  by_stem_.emplace(model_stem(wanted.path), wanted);
  if (!name.empty() && name != model_stem(wanted.path)) by_stem_.emplace(name, wanted);
  return "";
}

/// Of the lines with the model's stem, the one whose path ends most like the model's.
const Expectations::Expectation* Expectations::find(const std::string& model_path) const {
  const std::string key = path_key(model_path);
  const Expectation* best = nullptr;
  std::ptrdiff_t longest = -1;
  for (auto [at, end] = by_stem_.equal_range(model_stem(key)); at != end; ++at) {
    const std::string path = "/" + at->second.path;
    const std::ptrdiff_t shared =
        std::mismatch(key.rbegin(), key.rend(), path.rbegin(), path.rend()).first - key.rbegin();
    if (shared > longest) {
      longest = shared;
      best = &at->second;
    }
  }
  return best;
}

std::optional<std::string> Expectations::difference(const BatchRecord& result) const {
  const Expectation* wanted = find(result.text("path"));
  if (wanted == nullptr) return std::nullopt;
  if (result.text("status") != wanted->status) {
    return fmt::format("status {}, expected {}", result.text("status"), wanted->status);
  }
  if (!wanted->objective || result.exit_code() != ExitCode::kSuccess) return "";
  const double error = std::abs(result.number("objective").value_or(NAN) - *wanted->objective);
  if (error <= kExpectedTolerance * (1.0 + std::abs(*wanted->objective))) return "";
  return fmt::format("objective {}, expected {}", result.text("objective"), *wanted->objective);
}

}  // namespace rowfold
