#include "rowfold/problem_state.h"

#include <algorithm>
#include <cmath>

namespace rowfold {
namespace {

void merge_entries(ColumnMatrix& matrix, std::vector<EditableModel::LateEntry>& late) {
  if (late.empty()) return;
  std::stable_sort(late.begin(), late.end(),
                   [](const auto& a, const auto& b) { return a.column < b.column; });
  ColumnMatrix merged;
  merged.reserve(matrix.line_count(), matrix.nonzero_count() + late.size());
  auto next = late.begin();
  for (const Column column : matrix.lines()) {
    for (const Entry<Row>& entry : matrix[column]) merged.add(entry.index, entry.value);
    for (; next != late.end() && next->column == column; ++next) {
      merged.add(next->entry.index, next->entry.value);
    }
    merged.finish_line();
  }
  matrix = std::move(merged);
  late.clear();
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

}  // namespace

void EditableModel::apply_edits() {
  merge_entries(model.matrix, late_entries);
  merge_pieces(model.column_pieces, column_piece_edits, model.columns());
  merge_pieces(model.row_pieces, row_piece_edits, model.rows());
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
  for (const Variable old : basis.statuses.indices()) {
    const Variable now =
        old.value() < column_count ? old : model.variable(Row(old.value() - column_count));
    result.statuses[now] = basis.statuses[old];
    result.values[now] = basis.values[old];
  }
  return result;
}

}  // namespace rowfold
