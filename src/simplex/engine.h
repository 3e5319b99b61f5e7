// Runs the primal and the dual simplex, phase by phase, until one of them proves a status.
#pragma once

#include <optional>

#include "simplex/dual_simplex.h"
#include "simplex/factored_start.h"
#include "simplex/primal_simplex.h"

namespace rowfold {

class Engine {
 public:
  /// Borrows the problem and the monitor.
  Engine(const Problem& problem, const SimplexSettings& settings, Monitor& monitor);

  /// Starts as the settings say, or from `start`. Afterwards the state has the true shape, no
  /// shifts, and current values and duals. kDerailed means that no status could be reached.
  Outcome run(const Vertex* start = nullptr);

  /// The same from a factored start that was found elsewhere.
  Outcome run(const FactoredStart& start);

  const State& state() const { return state_; }
  /// After kInfeasible and after kUnbounded.
  const RowVector<double>& farkas() const { return farkas_; }
  const VariableVector<double>& ray() const { return ray_; }
  std::int64_t piece_change_count() const { return dual_ ? dual_->piece_change_count() : 0; }

 private:
  Outcome run_factored();
  std::pair<FactoredStart, std::optional<Vertex>> find_start();
  Outcome run_from_slack();
  Outcome run_rounds(bool is_warm);
  bool starts_with_primal(bool is_warm) const;
  bool is_feasible() const;
  void note_end(std::string_view what) const;
  Outcome run_dual(bool is_first_round);
  Outcome run_primal();
  Outcome run_primal_phase_one();
  DualSimplex& dual();
  PrimalSimplex& primal();
  void change_shape(std::optional<CostShape> auxiliary, State::Keep keep);

  const Problem& problem_;
  SimplexSettings settings_;
  Monitor& monitor_;
  State state_;
  std::optional<GubSets> sets_;
  std::optional<DualSimplex> dual_;
  std::optional<PrimalSimplex> primal_;
  RowVector<double> farkas_;
  VariableVector<double> ray_;
};

}  // namespace rowfold
