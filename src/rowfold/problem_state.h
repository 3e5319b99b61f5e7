// What a Problem holds. This header is not installed.
#pragma once

#include <map>
#include <vector>

#include "io/stream/name_table.h"
#include "model/model.h"
#include "model/solution.h"
#include "options/option_table.h"
#include "rowfold/rowfold.h"
#include "solve/kept_work.h"
#include "solve/solve.h"

namespace rowfold {

/// A model whose costly edits wait for `apply_edits`, so that each call of the interface takes time
/// in proportion to its arguments.
struct EditableModel {
  struct LateEntry {
    Column column;
    Entry<Row> entry;
  };

  Model model;
  /// The file that holds just this model, and all digits of its numbers; empty after any change.
  std::string source;
  /// New and changed entries, which a matrix stored by columns cannot take in place.
  std::vector<LateEntry> late_entries;
  std::map<Column, PiecewiseCost> column_piece_edits;
  std::map<Row, PiecewiseCost> row_piece_edits;

  void apply_edits();
};

/// Where the next solve starts.
struct SavedBasis {
  /// `all_values` may be empty.
  SavedBasis(VariableVector<BasisStatus> all_statuses, const VariableVector<double>& all_values,
             std::int32_t columns);

  VariableVector<BasisStatus> statuses;
  /// Those that are not zero, which in a wide model are few.
  std::vector<Entry<Variable>> values;
  std::int32_t column_count;

  /// For a model that has grown since: new columns are nonbasic and new rows do not bind.
  Basis extended_to(const Model& model) const;
};

/// What the reports and analyses of a solve need.
struct LastSolve {
  SolveResult result;
  double allowed_gap = 0.0;
  std::vector<std::string> warnings;
};

/// The settings that say how to solve, and not when to stop.
struct MethodChoices {
  Settings::Factorization factorization = {};
  Settings::Algorithm algorithm = {};
  std::vector<int> factored_rows;
  std::vector<std::pair<std::string, std::string>> options;

  bool operator==(const MethodChoices&) const = default;
};

/// Connects a context to the log, the callback and the limits. Borrows `settings`. Returns the
/// options, with `factored_rows` still to be added.
SolveRequest connect(const Settings& settings, Context& context);
/// The same, and the options are complete.
SolveOptions connected_options(const Settings& settings, const Model& model, Context& context);
Result::Status public_status(Status status);

struct [[gnu::visibility("hidden")]] Problem::Implementation : EditableModel {
  explicit Implementation(EditableModel start) : EditableModel(std::move(start)) {}
  Implementation(const Implementation&) = delete;
  Implementation& operator=(const Implementation&) = delete;

  /// With all edits applied.
  const Model& current_model();
  /// Every change goes through one of these, after its checks. The first is for bounds, linear
  /// costs, and new rows and columns.
  Model& edit_numbers();
  Model& edit_structure();
  /// The arguments are checked already. An empty name is made up.
  /// Throws UsageError if this many more would be too many for the indices.
  void check_room(std::size_t rows_or_columns, std::size_t nonzeros) const;
  Column append_column(double cost, double lower, double upper, std::span<const Entry<Row>> entries,
                       std::string_view name);
  Row append_row(double lower, double upper, std::span<const Entry<Column>> entries,
                 std::string_view name);
  /// Keeps the marked rows and columns, and their places in the basis.
  void keep_only(const VariableVector<Flag>& kept);
  /// Takes a basis of the model as it is now.
  void start_from(Basis basis);
  std::optional<Basis> start_for(const Settings& settings) const;
  /// Throws UsageError if there is none.
  const LastSolve& last_solve() const;

  /// Columns get their names only once one is given or looked up, since there may be millions.
  const NameTable<Column>& named_columns();

  NameTable<Column> column_table{model.column_names};
  NameTable<Row> row_table{model.row_names};
  std::optional<SavedBasis> saved;
  /// Until a coefficient or the settings that it was made for change, or something is deleted.
  KeptWork kept_work;
  MethodChoices kept_choices;
  /// Until the next change.
  std::optional<LastSolve> last;
  std::vector<std::string> reader_warnings;
};

}  // namespace rowfold
