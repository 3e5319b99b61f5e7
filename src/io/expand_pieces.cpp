#include "io/expand_pieces.h"

#include <algorithm>

namespace rowfold {
namespace {

/// Makes `row` say  activity = anchor + (pieces to the right) - (pieces to the left),  each piece
/// cut to [lower, upper]. Convexity makes an optimum fill the pieces nearest the anchor first.
void add_piece_columns(const PiecewiseFunction& function, double lower, double upper, Row row,
                       Model& expanded) {
  const double anchor = std::min(std::max(function.breakpoints[0], lower), upper);
  expanded.row_lower[row] = expanded.row_upper[row] = anchor;
  expanded.objective_constant += function.value_at(anchor);
  const std::string name = expanded.name_of(row) + "_piece";
  if (lower > upper) {
    expanded.add_column(0.0, lower, upper, {}, name);
    return;
  }
  for (std::size_t k = 0; k < function.slopes.size(); ++k) {
    const double left = k == 0 ? lower : std::max(lower, function.breakpoints[k - 1]);
    const double right =
        k == function.breakpoints.size() ? upper : std::min(upper, function.breakpoints[k]);
    if (left >= right) continue;
    const double direction = right <= anchor ? -1.0 : 1.0;
    const Entry<Row> entry{row, -direction};
    expanded.add_column(direction * function.slopes[k], 0.0, right - left, {&entry, 1},
                        name + std::to_string(k + 1));
  }
}

}  // namespace

Model expand_pieces(const Model& model, bool columns_too) {
  Model expanded;
  expanded.name = model.name;
  expanded.objective_name = model.objective_name;
  expanded.sense = model.sense;
  expanded.objective_constant = model.objective_constant;
  expanded.integer_columns = model.integer_columns;
  if (!columns_too) expanded.column_pieces = model.column_pieces;
  for (const Row row : model.rows()) {
    expanded.add_row(model.row_lower[row], model.row_upper[row], model.name_of(row));
  }

  ColumnVector<Row> links(model.column_count());
  std::vector<Entry<Row>> entries;
  for (const Column column : model.columns()) {
    entries.assign(model.matrix[column].begin(), model.matrix[column].end());
    if (columns_too && model.column_pieces.has(column)) {
      links[column] = expanded.add_row(0.0, 0.0, model.name_of(column) + "_cost");
      entries.push_back({links[column], 1.0});
    }
    expanded.add_column(model.cost[column], model.column_lower[column], model.column_upper[column],
                        entries, model.name_of(column));
  }

  for (const Row row : model.rows()) {
    if (!model.row_pieces.has(row)) continue;
    add_piece_columns(model.row_pieces[row], model.row_lower[row], model.row_upper[row], row,
                      expanded);
  }
  for (const Column column : model.columns()) {
    if (!links[column].valid()) continue;
    add_piece_columns(model.column_pieces[column], model.column_lower[column],
                      model.column_upper[column], links[column], expanded);
  }
  return expanded;
}

}  // namespace rowfold
