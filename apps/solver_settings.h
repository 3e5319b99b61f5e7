// The options that steer the solver, shared by solve, fit and batch.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "command.h"
#include "model/model.h"
#include "model/options.h"
#include "support/context.h"

namespace rowfold {

/// The words for FactorizationKind, in its order.
std::vector<std::string> factorization_words();

struct SolverSettings {
  SolveOptions options;
  std::vector<std::string> factored_rows;
  std::optional<double> time_limit;

  /// Adds --factorization, which batch declares in its own way.
  void declare_factorization(OptionList& list);
  /// Adds all the others.
  void declare(OptionList& list);
  /// With the patterns turned into rows. Throws UsageError.
  SolveOptions options_for(const Model& model, const Context& context) const;
};

}  // namespace rowfold
