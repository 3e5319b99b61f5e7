// What a problem keeps from one solve to the next.
//
// Presolve takes little time, but a pivot on the LP that it leaves may be several times as cheap as
// one on the whole. So a change that needs many pivots is presolved anew, which keeps no reduction
// that has become false, and the simplex goes on from the basis of the last presolved LP.
#pragma once

#include "presolve/presolve.h"
#include "solve/warm_start.h"

namespace rowfold {

/// The last presolved LP's basis, and its factors for as long as presolve leaves the same matrix.
class KeptReduction {
 public:
  /// The work that the old basis may take on the whole model, before this one is the better start.
  /// Nothing if there is none that is near the problem's own.
  std::optional<double> budget_for(const Model& whole) const;
  /// The problem's basis has moved away from this one by so much work.
  void note_drift(double work) { drift_ += work; }
  /// Keeps the basis, if the reduction is worth it.
  void keep(const Presolve& presolve, const Model& reduced, const Solution& solution);
  /// Makes `reduced` its model, and returns the start. A row or column that the last presolve had
  /// removed stands as it does in `whole_start`.
  Basis follow(const Presolve& presolve, const Model& reduced, const Basis& whole_start);

  const Model& model() const { return model_; }

  KeptSimplex simplex;
  TrackRecord record;

 private:
  Model model_;
  RowVector<Row> original_rows_;
  ColumnVector<Column> original_columns_;
  Basis basis_;
  double drift_ = kInfinity;
};

struct KeptWork {
  KeptSimplex simplex;
  TrackRecord record;
  KeptReduction reduction;
  ColumnVector<float> costs;  ///< Only a guess needs them, so they take little room.

  /// How many differ from those of the last call; zero at the first.
  std::int32_t take_costs(const Model& model);
  /// After a change of the model that `KeptSimplex` does not allow.
  void forget_factors();
};

}  // namespace rowfold
