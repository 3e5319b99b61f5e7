// Starting bases.
#pragma once

#include "simplex/monitor.h"
#include "simplex/multiplier_ascent.h"
#include "simplex/settings.h"
#include "simplex/state.h"

namespace rowfold {

/// All logicals, each at its row's place, with the columns as near to zero as they can be.
Vertex slack_vertex(const Problem& problem);

/// The optimum of the factored rows alone, with the explicit rows priced in (Olson 1989, ch. IV C).
struct FactoredStart {
  Vertex vertex;
  std::vector<double> multipliers;  ///< Of the last rows, which were the explicit ones.
  MultiplierAscent::Result result = MultiplierAscent::Result::kLevelled;
  std::vector<Variable> movers = {};  ///< Of a network, the variables that the ascent has moved.

  bool is_usable() const {
    return result == MultiplierAscent::Result::kLevelled ||
           result == MultiplierAscent::Result::kRising;
  }
};

/// Its vertex for given multipliers. None if that is unbounded or one pass does not find it.
std::optional<Vertex> solve_gub_rows(const Problem& problem, std::span<const double> multipliers);

/// Takes `settings.ascent_steps` steps on the multipliers first. Moves the variables, which must
/// all be nonbasic.
FactoredStart find_factored_start(const Problem& problem, VariableStates& variables,
                                  const SimplexSettings& settings, Monitor& monitor);

/// Gives the state a shape in which each explicit logical is basic in a piece of no width whose
/// slope is minus its multiplier. That basis is dual feasible, and the dual simplex moves on from
/// those pieces as from any other.
void load_factored_start(State& state, const FactoredStart& start, const SimplexSettings& settings);

}  // namespace rowfold
