// The data lines of an MPS file, each read in the format that makes sense of it.
#pragma once

#include <array>
#include <span>
#include <string>

#include "io/common/column_bounds.h"
#include "io/common/cost_points.h"
#include "io/mps/mps_record.h"
#include "io/mps/mps_rows.h"

namespace rowfold {

/// A line is split at blanks. It is read by position if that fails, or if a name with a blank has
/// been declared and its columns fit.
class MpsData {
 public:
  MpsData(const ReadSession& session, MpsFile& file);

  void read_row(std::string_view line, Fields& fields, bool ignored);
  void read_column(std::string_view line, Fields& fields);
  /// Takes lines of COLUMNS from the input for as long as they are buffered and ordinary.
  void read_plain_columns();
  void read_rhs(std::string_view line, Fields& fields);
  void read_range(std::string_view line, Fields& fields);
  void read_bound(std::string_view line, Fields& fields);
  void read_cost_point(std::string_view line, Fields& fields);

  void close_rows(const std::string& objective) { rows_.close(objective); }
  void open_columns() { columns_.open(); }
  void close_columns();
  /// Completes the model, whose sense must be final.
  void finish();
  ItemCounts counts() const;

 private:
  /// Which of the sets of one section counts.
  struct SetChoice {
    std::string_view section;
    std::string_view flag;
    const std::string& asked;
    std::string& used;
    std::string last_skipped;
  };

  /// A line of COLUMNS that is parsed but not yet looked up.
  struct PlainLine {
    std::size_t length = 0;
    std::string_view column;
    int pair_count = 0;
    std::string_view rows[2];
    NameKey keys[2];
    double values[2] = {};
  };

  std::span<const PlainLine> scan_plain_lines();
  bool read_marker(const Fields& fields);
  std::optional<MpsRecord> row_record(std::string_view line, Fields& fields, bool needs_name);
  bool resolves(const MpsRecord& record) const;
  void check_name_for_blanks(const Fields& fields) const;
  [[noreturn]] void fail_on_blanks(const Fields& fields, int first, int end) const;
  Row declared_row(std::string_view name) const;
  void report_undeclared(std::string_view kind, std::string_view name) const;
  bool accepts(SetChoice& choice, std::string_view set) const;
  std::optional<MpsRecord> free_bound(Fields& fields);
  void apply_bound(const MpsRecord& record, Column column);

  const ReadSession& session_;
  MpsFile& file_;
  MpsRows rows_;
  MpsColumns columns_;
  ColumnBounds bounds_;
  CostPoints points_;
  SetChoice rhs_set_;
  SetChoice ranges_set_;
  SetChoice bounds_set_;
  std::array<PlainLine, 32> batch_;
  Fields batch_fields_;
  bool names_have_blanks_ = false;
};

}  // namespace rowfold
