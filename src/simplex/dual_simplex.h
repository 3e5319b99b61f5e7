// The dual simplex method, for whichever shape the state has.
#pragma once

#include "simplex/cycle_watch.h"
#include "simplex/dual_pricing.h"
#include "simplex/dual_ratio_test.h"
#include "simplex/method.h"
#include "simplex/working_set.h"

namespace rowfold {

class DualSimplex final : private Method {
 public:
  /// Phase 2 is perturbed from the start, the others only if they stall.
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
  void watch_for_stall(double gain);
  void perturb_costs();
  void perturb_cost(Variable variable);
  void recompute() override;
  void follow_swaps() override { pricing_.rate_swapped(); }
  void restore_dual_feasibility();

  const GubSets& sets_;
  DualPricing pricing_;
  DualRatioTest ratio_test_;
  WorkingSet working_set_;
  CycleWatch cycle_watch_;

  SparseVector<Row> inverse_row_;
  SparseVector<Variable> row_;
  SparseVector<Position> column_;
  SparseVector<Row> moved_;  // The change of A x by the moves of a long step.
  SparseVector<Position> solved_moves_;

  std::int32_t false_end_count_ = 0;  // Optima that were checked on fresh factors.
  bool is_perturbed_ = false;
  double least_perturbed_cost_ = 1.0;  // Smaller costs are perturbed as much as this one.
  int farkas_sign_ = 0;
  std::int64_t piece_change_count_ = 0;
};

}  // namespace rowfold
