// Checks the certificates of infeasibility and unboundedness, whatever their scale.
#pragma once

#include <string>

#include "model/units.h"

namespace rowfold {

/// Says why `farkas` does not prove the model infeasible; empty if it does.
std::string farkas_failure(const Model& model, const Units& units, const RowVector<double>& farkas);

/// Says why the objective does not improve for ever along `ray`; empty if it does.
std::string ray_failure(const Model& model, const Units& units, const ColumnVector<double>& ray);

}  // namespace rowfold
