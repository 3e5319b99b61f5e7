// The rows of an MPS file: their names, the choice of the objective, right-hand sides and ranges.
#pragma once

#include <string>
#include <vector>

#include "io/mps/mps_columns.h"
#include "io/mps/mps_reader.h"

namespace rowfold {

/// Stands for an N row that is not the objective.
inline constexpr Row kDroppedRow{-3};

class MpsRows {
 public:
  MpsRows(const ReadSession& session, MpsFile& file)
      : session_(session), file_(file), table_(file.model.row_names), free_table_(free_names_) {}

  /// `type` is 'N', 'E', 'L' or 'G'.
  void declare(char type, std::string_view name);
  /// Declares a row that is neither a constraint nor a candidate for the objective.
  void declare_ignored(std::string_view name);
  /// Ends the declarations. An empty `objective` chooses the first N row.
  void close(const std::string& objective);
  std::int64_t size() const { return std::int64_t{file_.rows.size()} + free_names_.size(); }

  /// A constraint, kObjectiveRow, kDroppedRow or Row(). `name` is a view from the LineReader.
  Row find(std::string_view name) const { return find(name, NameKey::of_padded(name)); }
  [[gnu::always_inline]] Row find(std::string_view name, NameKey key) const {
    if (key == objective_key_ && (key.exact() || name == file_.model.objective_name)) {
      return kObjectiveRow;
    }
    const Row row = table_.find(name, key);
    return row.valid() || !free_table_.find(name).valid() ? row : kDroppedRow;
  }
  [[gnu::always_inline]] void prefetch(NameKey key) const { table_.prefetch(key); }

  void set_rhs(Row row, double value);
  void set_range(Row row, std::string_view number);
  /// Gives the model its row bounds.
  void finish();

 private:
  using FreeRow = Index<struct FreeRowTag>;

  [[noreturn]] void fail_on_duplicate(std::string_view name, std::int64_t line) const;
  void index_names();
  void choose_objective(const std::string& objective);
  double repeated_value(Row row, std::string_view kind, double earlier, double later) const;

  const ReadSession& session_;
  MpsFile& file_;
  NameTable<Row> table_;
  NameList<FreeRow> free_names_;
  NameTable<FreeRow> free_table_;
  RowVector<std::int64_t> lines_;
  IndexedVector<FreeRow, std::int64_t> free_lines_;
  NameKey objective_key_{0, NameKey::kHashed};
  RowVector<Flag> has_rhs_;
  std::optional<double> objective_rhs_;
};

}  // namespace rowfold
