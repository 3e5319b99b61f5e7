#include "batch/record.h"

#include <algorithm>
#include <array>

#include "io/stream/number.h"
#include "model/words.h"
#include "report/json_reader.h"
#include "report/text.h"
#include "solve_run.h"

namespace rowfold {
namespace {

struct RecordColumn {
  const char* name;
  const char* json_path;
};

constexpr std::array<RecordColumn, 16> kRecordColumns = {{
    {"path", "path"},
    {"model", "model"},
    {"requested", "requested"},
    {"status", "status"},
    {"objective", "objective"},
    {"iterations", "iterations"},
    {"seconds", "seconds.total"},
    {"rows", "size.rows"},
    {"columns", "size.columns"},
    {"nonzeros", "size.nonzeros"},
    {"factorization", "factorization.kind"},
    {"factored_rows", "factorization.factored_rows"},
    {"kernel_dimension_max", "factorization.kernel_dimension_max"},
    {"as_expected", "as_expected"},
    {"error", "error"},
    {"warning", "warnings."},
}};

}  // namespace

BatchRecord BatchRecord::from_json(std::string_view line, const std::string& label) {
  BatchRecord record;
  const Context context;
  LineReader reader(line, label, context);
  read_json(reader, [&](const JsonScalar& scalar) {
    if (scalar.text != "null") record.fields_.emplace(join(scalar.path, "."), scalar.text);
  });
  for (const RecordColumn& column : kRecordColumns) {
    record.fields_.emplace(column.name, record.text(column.json_path));
  }
  return record;
}

BatchRecord BatchRecord::from_cells(const std::vector<std::string>& header,
                                    const std::vector<std::string>& cells) {
  BatchRecord record;
  for (std::size_t k = 0; k < std::min(header.size(), cells.size()); ++k) {
    // The apostrophe is the one that `spreadsheet_safe` added.
    record.fields_[header[k]] = cells[k].substr(cells[k].starts_with('\'') ? 1 : 0);
  }
  return record;
}

std::vector<std::string> BatchRecord::csv_header() {
  std::vector<std::string> names;
  names.reserve(kRecordColumns.size());
  for (const RecordColumn& column : kRecordColumns) names.emplace_back(column.name);
  return names;
}

const std::string& BatchRecord::text(const std::string& name) const {
  static const std::string absent;
  const auto found = fields_.find(name);
  return found == fields_.end() ? absent : found->second;
}

std::optional<double> BatchRecord::number(const std::string& name) const {
  return parse_number(text(name));
}

std::string BatchRecord::to_csv() const {
  std::vector<std::string> cells = csv_header();
  for (std::string& cell : cells) cell = cell == "objective" ? text(cell) : csv_field(text(cell));
  return join(cells, ",") + '\n';
}

ExitCode BatchRecord::exit_code() const {
  const std::optional<Status> status = status_named(text("status"));
  return status ? exit_code_of(*status) : ExitCode::kFileError;
}

}  // namespace rowfold
