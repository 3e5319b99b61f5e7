// One model through the simplex: the plan, the scaled LP, a start and the phase loop.
#pragma once

#include "model/model.h"
#include "model/options.h"
#include "runtime/monitor.h"
#include "solve/plan.h"
#include "solve/shared_translation.h"

namespace rowfold {

class State;

/// Goes on from the same basis whenever the simplex drops its factored rows or takes some up. The
/// status is only a claim. Nothing if the plan has a rival, and its start has failed. It changes
/// nothing but the monitor, so several plans can run on one model at once.
std::optional<Solution> run_plan(const Model& model, const SolveOptions& options, Plan plan,
                                 const Basis* start, Monitor& monitor,
                                 const SharedTranslation& shared);

/// Runs the plan that leads.
Solution run_simplex(const Model& model, const SolveOptions& options, const Basis* start,
                     Monitor& monitor, const SharedTranslation& shared = {});

/// The same from crossover's basis.
Solution finish_crossover(const Model& model, const SolveOptions& options, const Basis& basis,
                          Monitor& monitor, const SharedTranslation& shared = {});

/// The steps of those that `KeptSimplex` shares.
Plan leading_plan(const Model& model, const SolveOptions& options, bool is_cold,
                  const Context& context);
void set_tolerances(const SolveOptions& options, const ScaledLp& lp, SimplexSettings& settings);
void record_factorization(const State& state, const RowStructure& structure, Monitor& monitor);

}  // namespace rowfold
