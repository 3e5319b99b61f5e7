#include "io/common/cost_points.h"
#include "io/common/format_writers.h"
#include "io/mps/mps_reader.h"
#include "io/mps/mps_record.h"
#include "io/stream/name_table.h"

namespace rowfold {
namespace {

/// A free row is a G row without a limit, because readers drop further N rows. A range is added to
/// the limit nearer to zero, so that the sum loses least.
MpsRow mps_row_of(double lower, double upper) {
  if (lower == upper) return {'E', lower, std::nullopt};
  if (upper == kInfinity) return {'G', std::max(lower, -kWrittenInfinity), std::nullopt};
  if (lower == -kInfinity) return {'L', upper, std::nullopt};
  const bool from_lower = std::abs(lower) <= std::abs(upper);
  return {from_lower ? 'G' : 'L', from_lower ? lower : upper, upper - lower};
}

/// With more digits than a double has, if no double gives the limits back.
std::string range_text(const MpsRow& row, double lower, double upper) {
  if (row.bounds() == std::pair(lower, upper)) return format_number(upper - lower);
  return format_with_extra_digits(static_cast<long double>(upper) - lower);
}

class MpsWriter {
 public:
  MpsWriter(const Model& model, const WrittenNames& names, OutputFile& file)
      : model_(model), names_(names), file_(file), integer_(model.column_count(), 0) {
    for (const Column column : model.integer_columns) integer_[column] = 1;
  }

  void write() {
    file_.write(names_.model.empty() ? "NAME\n" : "NAME          " + names_.model + "\n");
    if (model_.sense == Sense::kMaximize) file_.write("OBJSENSE\n    MAX\n");
    write_rows();
    write_columns();
    write_rhs();
    write_ranges();
    header_ = "BOUNDS\n";
    bounds_set_ = set_name("BND", names_.columns);
    for (const Column column : model_.columns()) write_bounds(column);
    write_cost_points();
    file_.write("ENDATA\n");
  }

 private:
  MpsRow row_of(Row row) const { return mps_row_of(model_.row_lower[row], model_.row_upper[row]); }

  /// Writes the section's header before its first record, so that none is empty.
  void record(std::string_view code, std::string_view name, std::string_view key,
              std::string_view number) {
    file_.write(std::exchange(header_, {}));
    write_record(file_, code, name, key, number);
  }

  /// Some readers take a set with the name of a row or column for an omitted set.
  template <typename I>
  std::string set_name(std::string name, const NameList<I>& taken) const {
    const NameTable<I> table(taken);
    while (table.find(name).valid() || name == names_.objective) name += '1';
    return name;
  }

  void write_rows() {
    file_.write("ROWS\n");
    write_record(file_, "N", names_.objective);
    for (const Row row : model_.rows()) {
      const char type = row_of(row).type;
      write_record(file_, {&type, 1}, names_.rows[row]);
    }
  }

  void write_columns() {
    file_.write("COLUMNS\n");
    bool marked = false;
    const auto mark = [&](bool integer) {
      if (std::exchange(marked, integer) == integer) return;
      record("", "MARKER", "'MARKER'",
             integer ? "               'INTORG'" : "               'INTEND'");
    };
    for (const Column column : model_.columns()) {
      mark(integer_[column] != 0);
      const std::string_view name = names_.columns[column];
      if (model_.cost[column] != 0.0 || model_.matrix.length(column) == 0) {
        record("", name, names_.objective, format_number(model_.cost[column]));
      }
      for (const Entry<Row>& entry : model_.matrix[column]) {
        record("", name, names_.rows[entry.index], format_number(entry.value));
      }
    }
    mark(false);
  }

  void write_rhs() {
    file_.write("RHS\n");
    const std::string set = set_name("RHS", names_.rows);
    if (model_.objective_constant != 0.0) {
      record("", set, names_.objective, format_number(-model_.objective_constant));
    }
    for (const Row row : model_.rows()) {
      const double rhs = row_of(row).rhs;
      if (rhs != 0.0) record("", set, names_.rows[row], format_number(rhs));
    }
  }

  void write_ranges() {
    header_ = "RANGES\n";
    const std::string set = set_name("RNG", names_.rows);
    for (const Row row : model_.rows()) {
      const MpsRow written = row_of(row);
      if (!written.range) continue;
      record("", set, names_.rows[row],
             range_text(written, model_.row_lower[row], model_.row_upper[row]));
    }
  }

  /// Leaves nothing to the defaults on which readers differ.
  void write_bounds(Column column) {
    const double lower = model_.column_lower[column];
    const double upper = model_.column_upper[column];
    const auto bound = [&](std::string_view type, double value) {
      record(type, bounds_set_, names_.columns[column],
             std::isinf(value) ? "" : format_number(value));
    };
    if (lower == upper) return bound("FX", lower);
    if (lower == -kInfinity && upper == kInfinity) return bound("FR", upper);
    if (lower != 0.0 || upper < 0.0) bound(lower == -kInfinity ? "MI" : "LO", lower);
    if (upper != kInfinity || integer_[column] != 0) bound(upper == kInfinity ? "PL" : "UP", upper);
  }

  void write_cost_points() {
    header_ = "PWLOBJ\n";
    for (const Column column : model_.columns()) {
      if (!model_.column_pieces.has(column)) continue;
      for (const CostPoint& point : points_of(model_.column_pieces[column])) {
        record("", names_.columns[column], format_number(point.x),
               format_with_extra_digits(point.y));
      }
    }
  }

  const Model& model_;
  const WrittenNames& names_;
  OutputFile& file_;
  ColumnVector<Flag> integer_;
  std::string_view header_;
  std::string bounds_set_;
};

}  // namespace

std::string mps_spelling(std::string_view name) {
  std::string spelling(name);
  std::replace_if(spelling.begin(), spelling.end(), is_separator, '_');
  for (std::size_t at = 0; (at = spelling.find(kNoBreakSpace, at)) != std::string::npos;) {
    spelling.replace(at, kNoBreakSpace.size(), "_");
  }
  // HiGHS takes these words for headers even on an indented line with more fields.
  const bool reserved =
      is_any_word(name, {"'marker'", "name", "objsense", "qcmatrix", "qsection", "csection"});
  if (name.empty() || name.front() == '$' || name.front() == '*' || reserved) return "_" + spelling;
  return spelling;
}

void write_mps(const Model& model, const WrittenNames& names, OutputFile& file) {
  MpsWriter(model, names, file).write();
}

}  // namespace rowfold
