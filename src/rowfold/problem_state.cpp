#include "rowfold/problem_state.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "io/stream/limits.h"
#include "runtime/errors.h"

namespace rowfold {
namespace {

/// Of several values for one entry the last holds, and zero removes it.
void merge_entries(Model& model, std::vector<EditableModel::LateEntry>& late) {
  if (late.empty()) return;
  ColumnVector<std::int32_t> ends(model.column_count() + 1, 0);
  for (const auto& edit : late) ++ends[edit.column.next()];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Entry<Row>> sorted(late.size());
  for (const auto& edit : late) sorted[ends[edit.column]++] = edit.entry;

  ColumnMatrix merged;
  merged.reserve(model.column_count(), model.matrix.nonzero_count() + late.size());
  RowVector<double> values(model.row_count(), 0.0);
  std::int32_t start = 0;
  for (const Column column : model.columns()) {
    const std::span<const Entry<Row>> edits(sorted.data() + start, ends[column] - start);
    const std::array parts{std::as_const(model.matrix)[column], edits};
    start = ends[column];
    for (const auto part : parts) {
      for (const Entry<Row>& entry : part) values[entry.index] = entry.value;
    }
    for (const auto part : parts) {
      for (const Entry<Row>& entry : part) {
        const double value = std::exchange(values[entry.index], 0.0);
        if (value != 0.0) merged.add(entry.index, value);
      }
    }
    merged.finish_line();
  }
  model.matrix = std::move(merged);
  late = {};
}

template <typename I>
void merge_pieces(PiecewiseCosts<I>& pieces, std::map<I, PiecewiseCost>& edits,
                  IndexRange<I> indices) {
  if (edits.empty()) return;
  PiecewiseCosts<I> merged;
  for (const I index : indices) {
    const auto edit = edits.find(index);
    if (edit == edits.end()) {
      if (pieces.has(index)) merged.set(index, pieces[index]);
    } else if (const PiecewiseCost& cost = edit->second; !cost.breakpoints.empty()) {
      merged.set(index, {cost.breakpoints, cost.slopes, cost.first_value});
    }
  }
  pieces = std::move(merged);
  edits.clear();
}

/// `wanted`, or else a free name made of the prefix and the count.
template <typename I>
std::string name_or_default(std::string_view wanted, const NameTable<I>& table, char prefix,
                            std::int32_t count) {
  if (!wanted.empty()) return std::string(wanted);
  std::string name = prefix + std::to_string(count + 1);
  while (table.find(name).valid()) name += '_';
  return name;
}

}  // namespace

void EditableModel::apply_edits() {
  merge_entries(model, late_entries);
  merge_pieces(model.column_pieces, column_piece_edits, model.columns());
  merge_pieces(model.row_pieces, row_piece_edits, model.rows());
}

SavedBasis::SavedBasis(VariableVector<BasisStatus> all_statuses,
                       const VariableVector<double>& all_values, std::int32_t columns)
    : statuses(std::move(all_statuses)), column_count(columns) {
  for (const Variable variable : all_values.indices()) {
    if (all_values[variable] != 0.0) values.push_back({variable, all_values[variable]});
  }
}

Basis SavedBasis::extended_to(const Model& model) const {
  Basis result{VariableVector<BasisStatus>(model.variable_count(), BasisStatus::kBasic),
               VariableVector<double>(model.variable_count())};
  for (const Column column :
       IndexRange<Column>(Column(column_count), Column(model.column_count()))) {
    result.statuses[model.variable(column)] =
        std::isfinite(model.column_lower[column])   ? BasisStatus::kLower
        : std::isfinite(model.column_upper[column]) ? BasisStatus::kUpper
                                                    : BasisStatus::kFree;
  }
  const auto renumbered = [&](Variable old) {
    return old.value() < column_count ? old : model.variable(Row(old.value() - column_count));
  };
  for (const Variable old : statuses.indices()) result.statuses[renumbered(old)] = statuses[old];
  for (const Entry<Variable>& old : values) result.values[renumbered(old.index)] = old.value;
  return result;
}

const Model& Problem::Implementation::current_model() {
  apply_edits();
  return model;
}

Model& Problem::Implementation::edit_numbers() {
  last.reset();
  source.clear();
  return model;
}

Model& Problem::Implementation::edit_structure() {
  kept_work.forget_factors();
  return edit_numbers();
}

void Problem::Implementation::check_room(std::size_t rows_or_columns, std::size_t nonzeros) const {
  const auto check = [](std::size_t count, const char* kind) {
    if (count <= kMaxModelItems) return;
    throw UsageError(fmt::format("the problem would have {} {}, {}", count, kind, kBeyondIndices));
  };
  check(model.variable_count() + rows_or_columns, "rows and columns");
  check(model.matrix.nonzero_count() + late_entries.size() + nonzeros, "nonzeros");
}

const NameTable<Column>& Problem::Implementation::named_columns() {
  if (model.column_names.empty()) {
    NameList<Column> names;
    for (const Column column : model.columns()) names.push_back(model.name_of(column));
    model.column_names = std::move(names);
    column_table.update();
  }
  return column_table;
}

Column Problem::Implementation::append_column(double cost, double lower, double upper,
                                              std::span<const Entry<Row>> entries,
                                              std::string_view name) {
  if (name.empty() && model.column_names.empty())
    return edit_numbers().add_column(cost, lower, upper, entries);
  const Column column =
      edit_numbers().add_column(cost, lower, upper, entries,
                                name_or_default(name, named_columns(), 'C', model.column_count()));
  column_table.update();
  return column;
}

Row Problem::Implementation::append_row(double lower, double upper,
                                        std::span<const Entry<Column>> entries,
                                        std::string_view name) {
  const Row row = edit_numbers().add_row(lower, upper,
                                         name_or_default(name, row_table, 'R', model.row_count()));
  row_table.update();
  for (const Entry<Column>& entry : entries) {
    late_entries.push_back({entry.index, {row, entry.value}});
  }
  return row;
}

void Problem::Implementation::start_from(Basis basis) {
  saved.emplace(std::move(basis.statuses), basis.values, model.column_count());
  kept_work.reduction.note_drift(kInfinity);
}

std::optional<Basis> Problem::Implementation::start_for(const Settings& settings) const {
  if (!settings.warm_start || !saved) return std::nullopt;
  return saved->extended_to(model);
}

const LastSolve& Problem::Implementation::last_solve() const {
  if (!last) throw UsageError("the problem has not been solved since its last change");
  return *last;
}

}  // namespace rowfold
