#include "driver/plan.h"

#include <fmt/core.h>

namespace rowfold {

Plan make_plan(const Model& model, const SolveOptions& options, const Context& context) {
  Plan plan;
  const StructureDetector detector(model);
  if (options.factored_rows && options.factorization != FactorizationKind::kNone) {
    plan.structure = detector.adopt(options.factorization, *options.factored_rows, options.enlarge_factored_rows);
  } else if (options.factorization != FactorizationKind::kAuto && options.factorization != FactorizationKind::kNone) {
    plan.structure = detector.find(options.factorization);
  }
  context.detail(fmt::format("{} x {}, {} nonzeros, {} factored", model.row_count(), model.column_count(), model.matrix.nonzero_count(), plan.structure.rows.size()));
  plan.settings.algorithm = options.algorithm;
  plan.settings.pricing = options.pricing;
  plan.settings.start = options.start;
  plan.settings.kernel_ordering = options.kernel_ordering;
  plan.settings.long_steps = options.ratio_test == RatioTest::kLong;
  plan.settings.perturb = options.degeneracy == Degeneracy::kPerturb;
  plan.settings.ascent_steps = 100;
  return plan;
}

}  // namespace rowfold
