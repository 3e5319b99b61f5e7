// Sifting of VUB pairs: a row x <= u y together with its child x, which is in no other VUB row.
//
// A pair is inactive while the child sits at a bound at which the row holds whatever the parent y
// does. Both row and child can then be left out, until the child's reduced cost says that it gains.
#pragma once

#include "start/lagrangian/lagrangian_start.h"
#include "start/start.h"

namespace rowfold {

/// The result is feasible and nearly always optimal. None where few pairs are inactive, or the
/// first restricted LP has no optimum.
std::optional<Vertex> sift_vub_pairs(const ScaledLp& lp, const LagrangianStart& start,
                                     const StartSettings& settings, Monitor& monitor);

}  // namespace rowfold
