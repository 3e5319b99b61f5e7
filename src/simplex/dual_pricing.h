// Chooses the leaving variable of the dual simplex, and owns the edge weights.
#pragma once

#include "simplex/merit_tracker.h"
#include "simplex/settings.h"
#include "simplex/state.h"

namespace rowfold {

/// The merit of a basic variable is its squared infeasibility over its weight: the squared norm of
/// its row of the basis inverse (Forrest and Goldfarb 1992), Devex's estimate, or one.
///
/// During the settings' `light_pivots` the weight is squared too. A heavy row is a dense one, and
/// near the optimum the light pivots that go first often make it feasible.
class DualPricing {
 public:
  /// With `explicit_norm` only the explicit rows count in a norm. Changing a key that no nonkey
  /// column crosses then changes no weight.
  DualPricing(State& state, const SimplexSettings& settings, bool explicit_norm);

  /// For when the weights belong to no basis.
  void reset_weights();
  void rate_all();
  void rate(Position position) { merits_.set(position, merit(state_.basic(position))); }
  /// Follows the last exchange or refactoring.
  void rate_swapped();
  /// Passes a variable over until it is rated again.
  void reject(Position position) { merits_.set(position, 0.0); }

  bool is_candidate(Position position) const { return merits_.is_candidate(position); }
  /// None if all basic variables are feasible.
  Position choose() { return merits_.best(); }
  /// Corrects the chosen variable's weight from its row of the inverse. Returns false if the
  /// weight was so far too low that the choice should be made again.
  bool confirm(Position leaving, const SparseVector<Row>& inverse_row);

  /// Solves for what `update` needs; call it before the exchange.
  void prepare_update(Position leaving, const SparseVector<Row>& inverse_row,
                      const SparseVector<Variable>& row, const SparseVector<Position>& column);
  /// Subtracts `step` times `column` from the values, and updates the weights for the exchange.
  void update(Position leaving, const SparseVector<Position>& column, double step);
  /// The same without an exchange.
  void update_values(const SparseVector<Position>& column, double step);

 private:
  double merit(const BasicRecord& record) const {
    const double infeasibility = record.infeasibility();
    const double weight = light_pivots_left_ > 0 ? record.weight * record.weight : record.weight;
    return static_cast<double>(infeasibility > tolerance_) * infeasibility * infeasibility / weight;
  }
  template <typename Change>
  void change_each(const SparseVector<Position>& column, Change change);
  void start_devex();

  State& state_;
  Pricing rule_;
  bool may_give_way_;  // Steepest edge may give way to Devex where it is dear.
  std::int32_t light_pivots_left_;
  double tolerance_;
  std::int32_t first_normed_row_;
  MeritTracker<Position> merits_;
  SparseVector<Row> normed_row_;
  SparseVector<Position> products_;  // Of the leaving row of the inverse with every other.
  VariableVector<Flag> in_reference_;
  std::int64_t weight_work_ = 0;
  std::int64_t work_at_review_ = 0;
  std::int32_t updates_since_review_ = 0;
};

}  // namespace rowfold
