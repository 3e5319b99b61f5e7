// Chooses the factorization, the algorithm and the start from cheap measurements of a model.
#pragma once

#include "model/options.h"
#include "simplex/settings.h"
#include "structure/row_structure.h"
#include "support/context.h"

namespace rowfold {

struct Plan {
  RowStructure structure;
  SimplexSettings settings;
};

/// Decides what the options leave to `auto`, and logs why. Their factored rows are `model`'s.
/// A run `is_cold` unless it is given a basis.
Plan make_plan(const Model& model, const SolveOptions& options, bool is_cold,
               const Context& context);

}  // namespace rowfold
