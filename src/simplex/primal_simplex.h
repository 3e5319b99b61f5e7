// The primal simplex method, for whichever shape the state has.
#pragma once

#include "simplex/gap_bound.h"
#include "simplex/monitor.h"
#include "simplex/primal_pricing.h"
#include "simplex/primal_ratio_test.h"
#include "support/random.h"

namespace rowfold {

class PrimalSimplex {
 public:
  PrimalSimplex(State& state, const SimplexSettings& settings, Monitor& monitor,
                std::unique_ptr<PrimalPricing> pricing);

  /// Call it when other methods have changed the basis.
  void reset_weights() { pricing_->reset_weights(); }
  /// Needs current values and duals. A variable outside its piece has its bound shifted, so the
  /// optimum may be that of other bounds.
  Outcome run();

  /// After kUnbounded: a direction in which the cost falls for ever.
  VariableVector<double> ray() const;

 private:
  std::optional<Outcome> iterate();
  Variable choose_entering();
  Variable choose_largest_step(Variable best);
  bool solve_column(Variable entering);
  PrimalStep test_ratios(Variable entering);
  bool solve_row(const PrimalStep& step);
  void pass_kinks(const PrimalStep& step);
  void move_to_breakpoint(const PrimalStep& step);
  void exchange(const PrimalStep& step);
  void move_values(double step);
  void watch_for_stall(const PrimalStep& step);
  void perturb_bounds();
  void maintain();
  void refresh();
  void recompute();
  void restore_feasibility();

  State& state_;
  VariableStates& variables_;
  BasisFactorization& basis_;
  const SimplexSettings& settings_;
  Monitor& monitor_;
  std::unique_ptr<PrimalPricing> pricing_;
  PrimalRatioTest ratio_test_;
  GapWatch gap_watch_;
  Random random_;

  SparseVector<Position> column_;
  SparseVector<Row> inverse_row_;
  SparseVector<Position> cost_changes_;
  SparseVector<Row> dual_changes_;

  PrimalStep unbounded_step_;
  Variable unblocked_;  // Nested subproblems have shown that it can enter with a gain.
  bool is_fresh_ = false;           // No pivot since factors, values and duals were computed.
  bool was_rejected_ = false;  // The last variable chosen could not enter.
  std::int32_t blocked_count_ = 0;  // Steps in a row that gained nothing.
  std::int32_t disagreement_count_ = 0;
};

}  // namespace rowfold
