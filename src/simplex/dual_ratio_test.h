// Chooses the entering variable of the dual simplex, and makes the moves that a long step passes.
#pragma once

#include <optional>

#include "simplex/breakpoint_walk.h"
#include "simplex/gub_sets.h"
#include "simplex/settings.h"
#include "simplex/state.h"

namespace rowfold {

struct DualStep {
  Position leaving;
  int direction = 0;  ///< +1 if the leaving variable lies above its piece, -1 if below.
  /// The leaving variable itself if it only changes its piece; none if the dual is unbounded.
  Variable entering;
  double length = 0.0;
  double gain = 0.0;
};

/// A boxed variable flips, a kinked one moves on by a breakpoint (Fiedler, Prekopa and Fabian
/// 1995; Pham and Dao 1995), and a GUB set changes its key. Under the shape of dual phase 1 this is
/// the ratio test of GDPO (Maros 2000).
class DualRatioTest {
 public:
  DualRatioTest(State& state, const GubSets& sets, const SimplexSettings& settings);

  /// Keys can change only while the sets have their true bounds.
  void allow_key_changes(bool allowed) {
    changes_keys_ = allowed && settings_.long_steps && !sets_.empty();
  }
  bool changes_keys() const { return changes_keys_; }

  /// Changes nothing. `row` is the leaving variable's row of the tableau.
  DualStep choose(Position leaving, const SparseVector<Variable>& row);
  /// For the last step chosen: changes the keys that it passes, which changes `row`; then moves
  /// the variables that it passes. Both add the change of A x to `moved`.
  void change_keys(SparseVector<Variable>& row, SparseVector<Row>& moved);
  void move_passed(SparseVector<Row>& moved);

  std::span<const Breakpoint> passed() const { return walk_.passed(); }

  // The rules of the walk.
  bool is_void(const Breakpoint& breakpoint) const;
  std::optional<Breakpoint> pass(const Breakpoint& breakpoint);

 private:
  void collect_breakpoints();
  void add_breakpoint(Variable variable, int direction, double distance, double pivot);
  bool may_change_key(Variable variable) const;
  int direction_of(Variable variable) const;

  State& state_;
  VariableStates& variables_;
  const GubSets& sets_;
  const SimplexSettings& settings_;
  BreakpointWalk walk_;

  // Of the last step chosen.
  const SparseVector<Variable>* row_ = nullptr;
  Position leaving_;
  Variable leaving_variable_;
  int direction_ = 0;
  double smallest_pivot_ = 0.0;
  bool changes_keys_ = false;
  std::int64_t step_number_ = 0;
  RowVector<std::int64_t> passed_in_step_;  // The last step that passed a member of each set.
};

}  // namespace rowfold
