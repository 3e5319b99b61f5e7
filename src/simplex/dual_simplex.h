// The dual simplex method, for whichever shape the state has.
#pragma once

#include "simplex/dual_pricing.h"
#include "simplex/dual_ratio_test.h"
#include "simplex/gap_bound.h"
#include "simplex/monitor.h"
#include "simplex/working_set.h"
#include "support/random.h"

namespace rowfold {

class DualSimplex {
 public:
  /// A clean-up is perturbed only if it stalls.
  enum class Phase { kOne, kTwo, kCleanUp };

  DualSimplex(State& state, const GubSets& sets, const SimplexSettings& settings, Monitor& monitor);

  /// Call it when other methods have changed the basis.
  void reset_weights() { pricing_.reset_weights(); }
  /// Needs current duals. Wrong signs that no move cures are removed by shifting the costs, so the
  /// optimum may be that of other costs.
  Outcome run(Phase phase);

  /// After kInfeasible: row multipliers that prove it.
  RowVector<double> farkas() const;
  /// Steps in which the leaving variable only changed its piece.
  std::int64_t piece_change_count() const { return piece_change_count_; }

 private:
  std::optional<Outcome> iterate();
  Position choose_leaving();
  Position choose_largest_step();
  DualStep test_ratios(Position leaving);
  bool solve_column(const DualStep& step);
  void apply_moves();
  void change_piece(const DualStep& step);
  void exchange(const DualStep& step);
  void watch_for_stall(const DualStep& step);
  void perturb_costs();
  void maintain();
  void refresh();
  void recompute();
  void restore_dual_feasibility();

  State& state_;
  VariableStates& variables_;
  BasisFactorization& basis_;
  const GubSets& sets_;
  const SimplexSettings& settings_;
  Monitor& monitor_;
  DualPricing pricing_;
  DualRatioTest ratio_test_;
  WorkingSet working_set_;
  GapWatch gap_watch_;
  Random random_;

  SparseVector<Row> inverse_row_;
  SparseVector<Variable> row_;
  SparseVector<Position> column_;
  SparseVector<Row> moved_;  // The change of A x by the moves of a long step.
  SparseVector<Position> solved_moves_;

  bool is_fresh_ = false;  // No pivot since factors, values and duals were computed.
  bool is_perturbed_ = false;
  Variable unblocked_;  // Nested subproblems have shown that it can leave with a gain.
  int farkas_sign_ = 0;
  std::int32_t blocked_count_ = 0;  // Steps in a row that gained nothing.
  std::int32_t disagreement_count_ = 0;
  std::int64_t piece_change_count_ = 0;
};

}  // namespace rowfold
