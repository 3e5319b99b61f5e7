// Chooses the factorization, the algorithm and the starts from cheap measurements of a model.
#pragma once

#include "model/options.h"
#include "start/start.h"
#include "strategy/turns.h"
#include "support/context.h"

namespace rowfold {

struct Plan {
  RowStructure structure;
  StartSettings settings;
  /// They are tried in order, and the last never fails.
  std::vector<StartMethod> starts;
  /// Whether the optimum of the dual LP is the start instead.
  bool dualizes = false;
  /// They get their turns while the plain simplex runs.
  Prospects prospects;
};

/// Decides what the options leave to `auto`, and logs why. Their factored rows are `model`'s.
/// A run `is_cold` unless it is given a basis. Unless `is_users_choice`, the solver itself has
/// changed their factorization.
Plan make_plan(const Model& model, const SolveOptions& options, bool is_cold,
               const Context& context, bool is_users_choice = true);

/// For a turn, which ends with `Outcome::kFactorizationDropped` unless its own start succeeds.
Plan make_turn_plan(const Model& model, const SolveOptions& options, Turn turn);

/// The result of the plan's first start that has one. It may change the simplex's settings to suit.
StartingPoint find_start(const ScaledLp& lp, Plan& plan, Monitor& monitor);

}  // namespace rowfold
