#pragma once

#include "presolve/presolve.h"

namespace rowfold {

/// A Farkas vector for the original model, from that of an infeasible `solution` of the reduced
/// one. The vector is a ray of the dual, so duals far out along it are undone like any others, and
/// are then a ray themselves. The result needs checking.
RowVector<double> undo_certificate(const Presolve& presolve, const Model& reduced,
                                   Solution solution);

}  // namespace rowfold
