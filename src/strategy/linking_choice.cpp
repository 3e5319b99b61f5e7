#include "strategy/linking_choice.h"

#include <fmt/core.h>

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

}  // namespace

void consider_linking(const Model& model, const SolveOptions& options, const Context& context,
                      Plan& plan) {
  std::vector<Column> columns;
  if (options.linking_columns) {
    columns = *options.linking_columns;
  } else if (options.linking == Linking::kAuto && options.leaves_simplex_open() &&
             !plan.settings.factors_only_start && model.row_count() >= kLeastLinkedRows) {
    columns = find_linking_columns(model);
  }
  if (columns.empty()) return;
  const LinkedRest rest = describe_rest(model, columns);
  if (!options.linking_columns && !is_likely_to_pay(model, columns, rest)) return;
  context.info(fmt::format("{} linking columns turn {} rows into bounds, and leave {}; blocks: {}",
                           columns.size(), rest.bound_rows, rest.other_rows, rest.blocks));
  plan.settings.linking_columns = std::move(columns);
  plan.settings.requires_linking = options.linking_columns.has_value();
  plan.starts.insert(plan.starts.begin(), linking_start);
}

}  // namespace rowfold
