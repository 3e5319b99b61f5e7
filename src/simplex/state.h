// The basis and the values that the primal and the dual simplex share.
#pragma once

#include <optional>

#include "basis/basis_factorization.h"
#include "simplex/problem.h"
#include "simplex/variable_states.h"

namespace rowfold {

/// What the loops over a solved column need of each basic variable, in one place.
struct BasicRecord {
  double value = 0.0;
  double lower = 0.0;
  double upper = 0.0;
  double weight = 1.0;  ///< The dual simplex's edge weight.

  double infeasibility() const { return std::max(lower - value, value - upper); }
};

class State {
 public:
  /// How a basic variable finds its piece in a new shape. It keeps it while the shape stays true.
  enum class Keep { kValues, kDuals };

  /// Borrows the problem. Call `load` first.
  State(const Problem& problem, KernelOrdering ordering);

  const Problem& problem() const { return problem_; }
  BasisFactorization& basis() { return basis_; }
  const BasisFactorization& basis() const { return basis_; }
  VariableStates& variables() { return variables_; }
  const VariableStates& variables() const { return variables_; }
  BasicRecord& basic(Position position) { return basics_[position]; }
  const BasicRecord& basic(Position position) const { return basics_[position]; }
  bool is_basic(Variable variable) const { return basis_.position_of(variable).valid(); }
  double value(Variable variable) const {
    return is_basic(variable) ? basics_[basis_.position_of(variable)].value
                              : variables_.value(variable);
  }
  /// As of the last `compute_duals`, unless the caller has kept them up.
  RowVector<double>& duals() { return duals_; }
  const RowVector<double>& duals() const { return duals_; }
  std::span<const double> explicit_duals() const {
    return {duals_.data() + problem_.factored_count, duals_.data() + duals_.size()};
  }
  /// The nonbasic variables that are neither fixed nor asleep, by row. Built on first use.
  const RowSubmatrix& priced_rows();
  /// Marks nonbasic variables that pivot rows leave out, so that their reduced costs go stale.
  /// An empty vector marks none.
  void set_sleepers(VariableVector<Flag> sleeps) {
    sleeps_ = std::move(sleeps);
    priced_rows_are_current_ = false;
  }
  bool has_sleepers() const { return !sleeps_.empty(); }

  /// Takes a basis under the true shape, and computes its values and duals.
  void load(const Vertex& vertex);
  Vertex vertex() const;
  /// Changes to an auxiliary shape, or back without one, and drops all shifts. Values and duals
  /// must then be computed.
  void set_shape(std::optional<CostShape> auxiliary, Keep keep);

  void compute_values();
  void compute_duals();
  /// One step of iterative refinement on both, with compensated residuals.
  void refine();
  /// Whether recomputing both would cost little beside the work done since.
  bool is_due_for_recomputing(bool refactored) const;
  /// Returns false if the basis had to be reloaded: then the variables have other positions, the
  /// basis may have been repaired, and values and duals must be computed.
  bool refactor();
  /// The same, but chooses the keys anew and takes more stable pivots from now on.
  void stabilize();
  std::int32_t repair_count() const { return repair_count_; }

  /// The leaving variable goes to the end of its piece in `direction`. The entering one keeps the
  /// piece that it has and gets `value`. The caller has updated all other values.
  void pivot(Position leaving, int direction, Variable entering, double value, double pivot);
  /// The same for a key that no nonkey column crosses; the entering variable keeps its value.
  void exchange_uncrossed_key(Position leaving, int direction, Variable entering);
  /// Takes a basic variable into the neighbouring piece, and returns the change of its cost.
  double step_piece(Position position, int direction);
  /// Gives a basic variable this piece, unshifted.
  void seat_basic(Position position, std::int32_t piece);
  void shift_bound(Position position, int direction, double bound);

  double largest_primal_infeasibility() const;
  double largest_dual_infeasibility() const;
  /// The model's objective at the present values.
  double objective() const;

  std::int64_t work() const { return work_ + basis_.work(); }
  void add_work(std::int64_t work) { work_ += work; }

 private:
  void hand_over(Position leaving, int direction, Variable entering, double value);
  void follow_swaps();
  void compute_reduced_costs();

  const Problem& problem_;
  BasisFactorization basis_;
  VariableStates variables_;
  PositionVector<BasicRecord> basics_;
  RowVector<double> duals_;
  std::optional<RowSubmatrix> priced_rows_;
  bool priced_rows_are_current_ = false;
  VariableVector<Flag> sleeps_;

  SparseVector<Row> by_row_;
  SparseVector<Position> by_position_;
  std::int32_t repair_count_ = 0;
  std::int64_t work_ = 0;
  std::int64_t work_at_recomputing_ = 0;
};

}  // namespace rowfold
