#include "model/model.h"

namespace rowfold {

std::optional<PiecewiseFunction> Model::pieces(Variable variable) const {
  if (is_logical(variable)) {
    if (row_pieces.has(row_of(variable))) return row_pieces[row_of(variable)];
  } else if (column_pieces.has(column_of(variable))) {
    return column_pieces[column_of(variable)];
  }
  return std::nullopt;
}

std::string Model::name_of(Row row) const {
  return row_names.empty() ? "R" + std::to_string(row.value() + 1) : std::string(row_names[row]);
}

std::string Model::name_of(Column column) const {
  return column_names.empty() ? "C" + std::to_string(column.value() + 1)
                              : std::string(column_names[column]);
}

std::string Model::name_of(Variable variable) const {
  return is_logical(variable) ? name_of(row_of(variable)) : name_of(column_of(variable));
}

Row Model::add_row(double lower, double upper, std::string_view row_name) {
  if (!row_name.empty()) row_names.push_back(row_name);
  row_lower.push_back(lower);
  return row_upper.push_back(upper);
}

Column Model::add_column(double linear_cost, double lower, double upper,
                         std::span<const Entry<Row>> entries, std::string_view column_name) {
  if (!column_name.empty()) column_names.push_back(column_name);
  cost.push_back(linear_cost);
  column_lower.push_back(lower);
  column_upper.push_back(upper);
  for (const Entry<Row>& entry : entries) {
    if (entry.value != 0.0) matrix.add(entry.index, entry.value);
  }
  return matrix.finish_line();
}

}  // namespace rowfold
