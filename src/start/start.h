// The one interface of all starts.
//
// A start is any way to a vertex near the optimum. Nothing rests on its result: the phase loop
// finishes from there, and only that proves a status.
#pragma once

#include <optional>

#include "lp/vertex.h"
#include "simplex/state/settings.h"
#include "support/monitor.h"

namespace rowfold {

struct StartSettings {
  /// Those of the run that follows.
  SimplexSettings simplex;
  /// The most steps of a Lagrangian ascent.
  std::int32_t ascent_steps = 0;
  /// Whether the user asked for this start, so that it stands even where it turns out poor.
  bool is_required = false;
  /// Whether the factored rows serve only the start: its restricted LPs may leave them explicit,
  /// and the whole LP does if it fails.
  bool factors_only_start = false;
  /// Whether another run waits for this one, which should then give up early.
  bool is_turn = false;
  /// The columns that the linking start holds fixed, and whether the user has named them.
  std::vector<Column> linking_columns = {};
  bool requires_linking = false;

  /// For a run on a restricted LP, which leaves a change of the factorization to the whole.
  SimplexSettings for_restricted_lp() const;
};

/// Returns nothing where the LP or the settings do not suit it, or where it has failed.
using StartMethod = std::optional<StartingPoint> (*)(const ScaledLp& lp,
                                                     const StartSettings& settings,
                                                     Monitor& monitor);

/// The basis of all logicals. It suits every LP.
std::optional<StartingPoint> slack_start(const ScaledLp& lp, const StartSettings& settings,
                                         Monitor& monitor);

/// The dual network simplex, where all rows form a pure network.
std::optional<StartingPoint> dual_network_start(const ScaledLp& lp, const StartSettings& settings,
                                                Monitor& monitor);

}  // namespace rowfold
