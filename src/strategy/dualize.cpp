#include "strategy/dualize.h"

#include <fmt/core.h>

#include "lp/dual_lp.h"
#include "presolve/presolve.h"
#include "strategy/simplex_run.h"

namespace rowfold {
namespace {

// A smaller model is solved in the time that forming its dual takes.
constexpr std::int32_t kLeastDualizedRows = 1000;

/// A column with one or two entries becomes a row that presolve removes.
bool has_network_dual(const Model& model) {
  RowVector<std::int32_t> long_counts(model.row_count(), 0);
  RowVector<std::int32_t> short_counts(model.row_count(), 0);
  for (const Column column : model.columns()) {
    const bool is_short = model.matrix.length(column) <= 2;
    for (const Entry<Row>& entry : model.matrix[column]) {
      if (is_short ? ++short_counts[entry.index] > 1 : ++long_counts[entry.index] > 2) return false;
    }
  }
  return true;
}

Solution solve_dual(const Model& dual, const SolveOptions& options, Monitor& monitor) {
  if (options.presolve) {
    Presolve presolve(dual, PresolveOptions(), monitor.context());
    if (presolve.outcome() == Presolve::Outcome::kReduced)
      return presolve.undo(run_simplex(presolve.take_reduced_model(), options, nullptr, monitor));
  }
  return run_simplex(dual, options, nullptr, monitor);
}

}  // namespace

bool should_dualize(const Model& model, const SolveOptions& options,
                    const RowStructure& structure) {
  if (options.dualize != Dualize::kAuto) return options.dualize == Dualize::kOn;
  return options.leaves_simplex_open() && options.gap == 0.0 && !options.linking_columns &&
         (structure.rows.empty() || structure.kind == FactorizationKind::kVub) &&
         model.row_count() >= std::max(kLeastDualizedRows, model.column_count()) &&
         has_network_dual(model);
}

StartingPoint start_from_dual(const ScaledLp& lp, SolveOptions options, Monitor& monitor) {
  const DualLp dual(lp);
  options.dualize = Dualize::kOff;
  options.factored_rows.reset();
  options.linking_columns.reset();
  options.gap = 0.0;
  monitor.context().info(fmt::format("solving the dual LP, which has {} rows and {} columns",
                                     dual.model().row_count(), dual.model().column_count()));
  const Monitor::ObjectiveSign sign(monitor, -lp.objective_factor * monitor.objective_sign());
  const Solution solution = solve_dual(dual.model(), options, monitor);
  monitor.statistics().linking_columns.clear();
  monitor.statistics().method = "dualized";
  return {dual.primal_vertex(solution)};
}

}  // namespace rowfold
