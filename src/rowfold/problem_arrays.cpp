// Loading, changing and deleting many rows or columns at once. Every argument is checked before
// anything changes.
#include <fmt/format.h>

#include <unordered_set>

#include "rowfold/arguments.h"
#include "rowfold/problem_state.h"

namespace rowfold {
namespace {

using Numbers = std::span<const double>;

/// As `SparseLines`, in arrays that are the caller's.
struct LinesView {
  std::span<const int> starts;
  std::span<const int> indices;
  Numbers values;
};

template <typename T>
Borrowed<T> borrow(const std::vector<T>& items) {
  return {items.data(), items.size()};
}

template <typename T>
std::span<const T> span_of(Borrowed<T> items) {
  return {items.data, items.size};
}

/// Runs `check(k)` for each k, and says which of the `kind` an error is about.
template <typename Check>
void check_each(std::size_t count, const char* kind, Check check) {
  std::size_t k = 0;
  try {
    for (; k < count; ++k) check(k);
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{} {}: {}", kind, k, error.what()));
  }
}

void check_all_bounds(Numbers lower, Numbers upper, std::size_t count, const char* kind) {
  check_length(lower.size(), count, "lower bounds");
  check_length(upper.size(), count, "upper bounds");
  check_each(count, kind, [&](std::size_t k) { checked_bounds(lower[k], upper[k]); });
}

void check_all_costs(Numbers costs, const char* kind) {
  check_each(costs.size(), kind, [&](std::size_t k) { checked_number(costs[k], "a cost"); });
}

void check_starts(const LinesView& lines, std::size_t count) {
  check_length(lines.values.size(), lines.indices.size(), "coefficients");
  if (lines.starts.empty() && lines.indices.empty()) return;
  check_length(lines.starts.size(), count + 1, "starts");
  if (lines.starts.front() != 0 || !std::is_sorted(lines.starts.begin(), lines.starts.end()) ||
      lines.starts.back() != std::ssize(lines.indices)) {
    throw UsageError(
        fmt::format("the starts must rise from 0 to the number of entries{}",
                    overflow_remark(*std::min_element(lines.starts.begin(), lines.starts.end()))));
  }
}

/// Whether these entries have rising indices below `count`, and finite values that are not zero.
bool is_canonical(const LinesView& lines, int first, int end, std::int32_t count) {
  int last = -1;
  for (int at = first; at < end; last = lines.indices[at++]) {
    if (lines.indices[at] <= last || lines.values[at] == 0.0 || !std::isfinite(lines.values[at]))
      return false;
  }
  return last < count;
}

template <typename Major, typename Minor>
SparseMatrix<Major, Minor> checked_lines(const LinesView& lines, std::size_t count,
                                         std::int32_t minor_count) {
  check_starts(lines, count);
  SparseMatrix<Major, Minor> matrix;
  matrix.reserve(count, lines.indices.size());
  std::vector<Entry<Minor>> entries;
  check_each(count, kIndexWord<Major>, [&](std::size_t k) {
    const int first = lines.starts.empty() ? 0 : lines.starts[k];
    const int end = lines.starts.empty() ? 0 : lines.starts[k + 1];
    if (is_canonical(lines, first, end, minor_count)) {
      for (int at = first; at < end; ++at) matrix.add(Minor(lines.indices[at]), lines.values[at]);
    } else {
      entries.clear();
      for (int at = first; at < end; ++at)
        entries.push_back({Minor(lines.indices[at]), lines.values[at]});
      check_entries(entries, minor_count);
      for (const Entry<Minor>& entry : entries) matrix.add(entry.index, entry.value);
    }
    matrix.finish_line();
  });
  return matrix;
}

/// One name that is made up could take a later one that is given, so all or none are given.
template <typename I>
void check_all_names(const std::vector<std::string>& names, std::size_t count,
                     const NameTable<I>& table) {
  if (names.empty()) return;
  check_length(names.size(), count, "names");
  std::unordered_set<std::string_view> seen;
  check_each(count, kIndexWord<I>, [&](std::size_t k) {
    if (names[k].empty()) throw UsageError("the name is empty");
    check_name(names[k], table);
    if (!seen.insert(names[k]).second) throw UsageError("the name " + names[k] + " comes twice");
  });
}

/// One may stand for all.
ColumnVector<double> as_bounds(Numbers given, std::int32_t count) {
  ColumnVector<double> bounds(count, as_bound(given.front()));
  std::transform(given.begin(), given.end(), bounds.begin(),
                 [](double bound) { return as_bound(bound); });
  return bounds;
}

std::string_view name_at(const std::vector<std::string>& names, std::size_t k) {
  return names.empty() ? std::string_view() : names[k];
}

template <typename I>
void check_all_indices(const std::vector<int>& indices, std::int32_t count) {
  for (const int index : indices) checked_index<I>(index, count);
}

void check_all_pieces(const std::vector<PiecewiseCost>& costs, std::size_t count, Sense sense) {
  check_length(costs.size(), count, "piecewise costs");
  check_each(count, "item", [&](std::size_t k) { checked_pieces(costs[k], sense); });
}

template <typename I>
VariableVector<Flag> all_but(const Model& model, const std::vector<int>& deleted,
                             std::int32_t count) {
  VariableVector<Flag> kept(model.variable_count(), 1);
  for (const int index : deleted) kept[model.variable(checked_index<I>(index, count))] = 0;
  return kept;
}

Model model_of_kept(const Model& model, const VariableVector<Flag>& kept) {
  Model part;
  part.name = model.name;
  part.objective_name = model.objective_name;
  part.sense = model.sense;
  part.objective_constant = model.objective_constant;
  RowVector<Row> new_rows(model.row_count());
  for (const Row row : model.rows()) {
    if (!kept[model.variable(row)]) continue;
    new_rows[row] = part.add_row(model.row_lower[row], model.row_upper[row], model.name_of(row));
    if (model.row_pieces.has(row)) part.row_pieces.set(new_rows[row], model.row_pieces[row]);
  }
  ColumnVector<Column> new_columns(model.column_count());
  std::vector<Entry<Row>> entries;
  for (const Column column : model.columns()) {
    if (!kept[model.variable(column)]) continue;
    entries.clear();
    for (const Entry<Row>& entry : model.matrix[column]) {
      if (new_rows[entry.index].valid()) entries.push_back({new_rows[entry.index], entry.value});
    }
    new_columns[column] =
        part.add_column(model.cost[column], model.column_lower[column], model.column_upper[column],
                        entries, model.name_of(column));
    if (model.column_pieces.has(column)) {
      part.column_pieces.set(new_columns[column], model.column_pieces[column]);
    }
  }
  for (const Column column : model.integer_columns) {
    if (new_columns[column].valid()) part.integer_columns.push_back(new_columns[column]);
  }
  return part;
}

Basis basis_of_kept(const Basis& basis, const VariableVector<Flag>& kept) {
  Basis part;
  for (const Variable variable : kept.indices()) {
    if (!kept[variable]) continue;
    part.statuses.push_back(basis.statuses[variable]);
    part.values.push_back(basis.values[variable]);
  }
  return part;
}

}  // namespace

void Problem::Implementation::keep_only(const VariableVector<Flag>& kept) {
  Model part = model_of_kept(current_model(), kept);
  if (saved) {
    Basis basis = basis_of_kept(saved->extended_to(model), kept);
    saved.emplace(std::move(basis.statuses), basis.values, part.column_count());
  }
  edit_structure() = std::move(part);
  column_table = NameTable<Column>(model.column_names);
  row_table = NameTable<Row>(model.row_names);
}

Problem Problem::from_columns(const std::vector<double>& costs, const std::vector<double>& lower,
                              const std::vector<double>& upper,
                              const std::vector<double>& row_lower,
                              const std::vector<double>& row_upper, const SparseLines& columns) {
  Problem problem;
  problem.add_rows(row_lower, row_upper);
  problem.add_columns(costs, lower, upper, columns);
  return problem;
}

Problem Problem::from_rows(const std::vector<double>& costs, const std::vector<double>& lower,
                           const std::vector<double>& upper, const std::vector<double>& row_lower,
                           const std::vector<double>& row_upper, const SparseLines& rows) {
  Problem problem;
  problem.add_columns(costs, lower, upper);
  problem.add_rows(row_lower, row_upper, rows);
  return problem;
}

int Problem::add_columns(const std::vector<double>& costs, const std::vector<double>& lower,
                         const std::vector<double>& upper, const SparseLines& columns,
                         const std::vector<std::string>& names) {
  check_length(lower.size(), costs.size(), "lower bounds");
  check_length(upper.size(), costs.size(), "upper bounds");
  return add_columns({borrow(costs), borrow(lower), borrow(upper), borrow(columns.starts),
                      borrow(columns.indices), borrow(columns.values)},
                     names);
}

int Problem::add_columns(const BorrowedColumns& columns, const std::vector<std::string>& names) {
  Implementation& state = *implementation_;
  const Numbers costs = span_of(columns.costs);
  const Numbers lower = span_of(columns.lower);
  const Numbers upper = span_of(columns.upper);
  const LinesView lines{span_of(columns.starts), span_of(columns.indices), span_of(columns.values)};
  state.check_room(costs.size(), lines.indices.size());
  check_all_costs(costs, "column");
  const auto bounds_at = [&](std::size_t k) {
    return checked_bounds(lower[lower.size() == 1 ? 0 : k], upper[upper.size() == 1 ? 0 : k]);
  };
  if (lower.size() != 1) check_length(lower.size(), costs.size(), "lower bounds");
  if (upper.size() != 1) check_length(upper.size(), costs.size(), "upper bounds");
  check_each(std::min(costs.size(), std::max(lower.size(), upper.size())), "column", bounds_at);
  if (!names.empty()) check_all_names(names, costs.size(), state.named_columns());
  auto matrix = checked_lines<Column, Row>(lines, costs.size(), row_count());
  const int first = column_count();
  if (first == 0 && names.empty() && !costs.empty()) {
    Model& model = state.edit_numbers();
    model.matrix = std::move(matrix);
    model.cost = ColumnVector<double>(model.matrix.line_count());
    std::copy(costs.begin(), costs.end(), model.cost.begin());
    model.column_lower = as_bounds(lower, model.column_count());
    model.column_upper = as_bounds(upper, model.column_count());
    return first;
  }
  for (const Column column : matrix.lines()) {
    const int k = column.value();
    const auto [least, most] = bounds_at(k);
    state.append_column(costs[k], least, most, matrix[column], name_at(names, k));
  }
  return first;
}

int Problem::add_rows(const std::vector<double>& lower, const std::vector<double>& upper,
                      const SparseLines& rows, const std::vector<std::string>& names) {
  Implementation& state = *implementation_;
  state.check_room(lower.size(), rows.indices.size());
  check_all_bounds(lower, upper, lower.size(), "row");
  check_all_names(names, lower.size(), state.row_table);
  const auto matrix = checked_lines<Row, Column>({rows.starts, rows.indices, rows.values},
                                                 lower.size(), column_count());
  const int first = row_count();
  for (const Row row : matrix.lines()) {
    const int k = row.value();
    state.append_row(as_bound(lower[k]), as_bound(upper[k]), matrix[row], name_at(names, k));
  }
  return first;
}

void Problem::delete_columns(const std::vector<int>& columns) {
  implementation_->keep_only(all_but<Column>(implementation_->model, columns, column_count()));
}

void Problem::delete_rows(const std::vector<int>& rows) {
  implementation_->keep_only(all_but<Row>(implementation_->model, rows, row_count()));
}

void Problem::set_costs(const std::vector<int>& columns, const std::vector<double>& costs) {
  check_all_indices<Column>(columns, column_count());
  check_length(costs.size(), columns.size(), "costs");
  check_all_costs(costs, "item");
  for (std::size_t k = 0; k < columns.size(); ++k) set_cost(columns[k], costs[k]);
}

void Problem::set_columns_bounds(const std::vector<int>& columns, const std::vector<double>& lower,
                                 const std::vector<double>& upper) {
  check_all_indices<Column>(columns, column_count());
  check_all_bounds(lower, upper, columns.size(), "item");
  for (std::size_t k = 0; k < columns.size(); ++k)
    set_column_bounds(columns[k], lower[k], upper[k]);
}

void Problem::set_rows_bounds(const std::vector<int>& rows, const std::vector<double>& lower,
                              const std::vector<double>& upper) {
  check_all_indices<Row>(rows, row_count());
  check_all_bounds(lower, upper, rows.size(), "item");
  for (std::size_t k = 0; k < rows.size(); ++k) set_row_bounds(rows[k], lower[k], upper[k]);
}

void Problem::set_columns_piecewise_costs(const std::vector<int>& columns,
                                          const std::vector<PiecewiseCost>& costs) {
  check_all_indices<Column>(columns, column_count());
  check_all_pieces(costs, columns.size(), implementation_->model.sense);
  for (std::size_t k = 0; k < columns.size(); ++k) set_column_piecewise_cost(columns[k], costs[k]);
}

void Problem::set_rows_piecewise_costs(const std::vector<int>& rows,
                                       const std::vector<PiecewiseCost>& costs) {
  check_all_indices<Row>(rows, row_count());
  check_all_pieces(costs, rows.size(), implementation_->model.sense);
  for (std::size_t k = 0; k < rows.size(); ++k) set_row_piecewise_cost(rows[k], costs[k]);
}

SparseLines Problem::matrix() const {
  const ColumnMatrix& matrix = implementation_->current_model().matrix;
  SparseLines columns{{0}, {}, {}};
  columns.indices.reserve(matrix.nonzero_count());
  columns.values.reserve(matrix.nonzero_count());
  for (const Column column : matrix.lines()) {
    for (const Entry<Row>& entry : matrix[column]) {
      columns.indices.push_back(entry.index.value());
      columns.values.push_back(double{entry.value});
    }
    columns.starts.push_back(static_cast<int>(columns.indices.size()));
  }
  return columns;
}

}  // namespace rowfold
