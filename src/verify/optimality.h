// Judges a point by the Lagrangian bound that row duals give.
#pragma once

#include "model/model.h"
#include "verify/point.h"

namespace rowfold {

struct OptimalityCheck {
  /// The largest relative amount by which a price invites a move that the bounds allow.
  double dual_residual = 0.0;
  Variable worst_price;
  /// What the objective could still gain: the sum of the finite complementarity terms.
  double gap = 0.0;
  Variable worst_term;
  /// A variable whose term is infinite, so that the duals give no bound; or none.
  Variable unlimited;
};

/// Reads only the rows' part of `prices`. All numbers must be finite.
OptimalityCheck check_optimality(const Model& model, const Point& point,
                                 const VariableVector<double>& prices);

}  // namespace rowfold
