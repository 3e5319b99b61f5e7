#include "strategy/linking_choice.h"

#include <fmt/core.h>

#include <algorithm>

#include "start/linking/linking_start.h"
#include "structure/linking_columns.h"

namespace rowfold {
namespace {

// In a smaller model even dense pivots are cheap.
constexpr std::int32_t kLeastLinkedRows = 4000;
// The rest is simpler than the whole if this share of the rows become bounds, or if no block has
// more than this share of them.
constexpr double kBoundRowShare = 0.1;
constexpr double kLargestBlockShare = 0.25;
// With one block the method takes about five steps a column, each of which reads the whole rest.
// The simplex takes a pivot a row, each of which reads a linking column. So these must be long.
constexpr double kLengthPerColumn = 100.0;

bool is_likely_to_pay(const Model& model, std::span<const Column> columns, const LinkedRest& rest) {
  const double rows = model.row_count();
  if (rest.bound_rows + rest.other_rows < kLeastLinkedRows) return false;
  if (rest.largest_block <= kLargestBlockShare * rows) return true;
  double entries = 0.0;
  for (const Column column : columns) entries += model.matrix.length(column);
  const auto count = static_cast<double>(columns.size());
  return rest.bound_rows >= kBoundRowShare * rows && entries / count >= kLengthPerColumn * count;
}

bool may_find_columns(const Model& model, const SolveOptions& options) {
  return options.linking == Linking::kAuto && options.leaves_simplex_open() &&
         model.row_count() >= kLeastLinkedRows;
}

/// The reduced model's columns that are among these ascending ones of the original.
std::vector<Column> survivors(std::span<const Column> columns,
                              const ColumnVector<Column>& originals) {
  std::vector<Column> left;
  if (columns.empty()) return left;
  for (const Column column : originals.indices()) {
    if (std::binary_search(columns.begin(), columns.end(), originals[column]))
      left.push_back(column);
  }
  return left;
}

}  // namespace

void pass_on_linking_columns(const Model& original, const Model& reduced,
                             const ColumnVector<Column>& originals, SolveOptions& options) {
  if (options.linking_columns) {
    std::sort(options.linking_columns->begin(), options.linking_columns->end());
    options.linking_columns = survivors(*options.linking_columns, originals);
  } else if (may_find_columns(reduced, options)) {
    options.inherited_linking_columns = survivors(find_linking_columns(original), originals);
    std::erase_if(options.inherited_linking_columns,
                  [&](Column column) { return reduced.column_pieces.has(column); });
  }
}

void consider_linking(const Model& model, const SolveOptions& options, const Context& context,
                      Plan& plan) {
  const auto adopts = [&](const std::vector<Column>& columns) {
    if (columns.empty()) return false;
    const LinkedRest rest = describe_rest(model, columns);
    if (!options.linking_columns && !is_likely_to_pay(model, columns, rest)) return false;
    context.info(
        fmt::format("{} linking columns turn {} rows into bounds, and leave {}; blocks: {}",
                    columns.size(), rest.bound_rows, rest.other_rows, rest.blocks));
    plan.settings.linking_columns = columns;
    plan.settings.requires_linking = options.linking_columns.has_value();
    plan.starts.insert(plan.starts.begin(), linking_start);
    return true;
  };
  if (options.linking_columns) {
    adopts(*options.linking_columns);
  } else if (may_find_columns(model, options) && !plan.settings.factors_only_start) {
    if (!adopts(find_linking_columns(model))) adopts(options.inherited_linking_columns);
  }
}

}  // namespace rowfold
