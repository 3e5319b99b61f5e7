// Ways round the full problem where GUB sets have far more members than there are explicit rows.
#pragma once

#include "simplex/core_pricing.h"
#include "simplex/factored_start.h"

namespace rowfold {

class ColumnSifter {
 public:
  /// Borrows all four, and moves the variables.
  ColumnSifter(const Problem& problem, VariableStates& variables, const SimplexSettings& settings,
               Monitor& monitor);

  /// Ascends on a sample of the sets, and then on the core that its error leaves in doubt. None,
  /// with all variables nonbasic, where the sets are too few, one pass does not solve them, or an
  /// ascent does not level off.
  std::optional<FactoredStart> start_from_sample();

  /// Solves the core of that start, or of another if there was none, and then that of each solution
  /// while some column gains. The result is feasible and nearly always optimal. None where no small
  /// core has an optimum.
  std::optional<Vertex> sift(const FactoredStart& start);

 private:
  bool suits() const;
  std::optional<Vertex> ascend(const Subproblem& part);
  bool ascend_on_cores();
  std::int32_t price();
  Subproblem cut_out(double count);

  const Problem& problem_;
  VariableStates& variables_;
  const SimplexSettings& settings_;
  Monitor& monitor_;
  std::vector<double> multipliers_;
  std::optional<CorePricing> pricing_;  // Has priced at those multipliers.
};

}  // namespace rowfold
