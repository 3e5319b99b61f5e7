// Turns the options and a choice of factored rows into the settings and starts of one simplex run.
#pragma once

#include "methods/start.h"
#include "model/options.h"
#include "runtime/context.h"
#include "solve/structure_choice.h"

namespace rowfold {

struct Plan {
  RowStructure structure;
  StartSettings settings;
  /// They are tried in order, and the last never fails.
  std::vector<StartMethod> starts;
  /// Whether the optimum of the dual LP is the start instead.
  bool dualizes = false;
  /// Whether the plain simplex runs beside it, so that it may give up if its start fails.
  bool has_rival = false;
  /// Whether it may take up a network on its way.
  bool may_take_up = false;
  /// Whether the basis that it is given comes from crossover.
  bool follows_crossover = false;
  /// The estimate of its work.
  double passes = kPlainPasses;
};

/// The kinds of factored rows that the options leave open. A run `is_cold` unless it is given a
/// basis. Nothing where they name the rows or their kind.
std::optional<StructureChoice> open_structures(const Model& model, const SolveOptions& options,
                                               bool is_cold, bool linking_leads = false);

/// Takes the structure that leads, or else the one that the options name, and logs why.
Plan make_plan(const Model& model, const SolveOptions& options,
               std::optional<StructureChoice>& structures, const Context& context);

/// With no factored rows.
Plan make_plain_plan(const Model& model, const SolveOptions& options);

/// For a run that goes on from its basis with these rows, which may be none. It takes up no others.
Plan make_later_plan(const Model& model, const SolveOptions& options, RowStructure structure);

/// For rows that do not lead. They are dropped unless their own start succeeds.
Plan make_factored_plan(const Model& model, const SolveOptions& options, RowStructure structure);

/// Puts the start on linking columns first. Unless the user has named them, the run ends likewise
/// if that fails.
Plan with_linking_columns(Plan plan, std::vector<Column> columns, const SolveOptions& options);

/// The result of the plan's first start that has one. It may change the simplex's settings to suit.
StartingPoint find_start(const ScaledLp& lp, Plan& plan, Monitor& monitor);

}  // namespace rowfold
