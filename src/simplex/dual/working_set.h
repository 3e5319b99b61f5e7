// Keeps the columns that are far from entering out of the dual simplex's pivot rows. This is
// partial pricing for the dual: the reduced costs of the inactive columns go stale between reviews.
#pragma once

#include "simplex/state/state.h"

namespace rowfold {

/// Now and then the dual recomputes all reduced costs. How far they moved since the last time
/// tells how far they may move until the next, and a column with more margin than that is inactive.
/// One that turns out wrong is treated as any dual infeasibility is.
class WorkingSet {
 public:
  explicit WorkingSet(State& state) : state_(state) {}

  void note_pivot(std::int64_t pricing_work) {
    pricing_work_ += pricing_work;
    ++pivots_;
  }
  /// Whether a dual step along `row` is short enough to take without the inactive columns.
  bool admits(double step, const SparseVector<Variable>& row);
  /// Whether the reduced costs should be recomputed, for `review`.
  bool is_due() const;
  /// Needs current reduced costs.
  void review();
  /// Activates all columns; their reduced costs must then be recomputed. Returns false if all were
  /// active.
  bool activate_all();
  /// Tells that a cost had to be shifted.
  void note_shift(double size);

 private:
  std::int64_t review_work() const;
  double choose_margin() const;

  State& state_;
  VariableVector<float> reduced_costs_;  // As of the last review; empty before the first.
  std::int64_t pricing_work_ = 0;
  std::int64_t work_at_review_ = 0;
  std::int32_t pivots_ = 0;
  std::int32_t interval_ = 0;
  bool has_shifted_ = false;
  double caution_ = 1.0;  // A factor on the margin.
  double margin_ = 0.0;   // That every inactive column had at the last review.
  double drift_ = 0.0;    // The square of a typical change since.
};

}  // namespace rowfold
