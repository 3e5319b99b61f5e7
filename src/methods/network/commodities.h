// A network whose components are tied only by explicit rows, as the commodities of a flow are.
// With those rows priced in, each component is solved on its own, and so threads can share them.
#pragma once

#include "methods/network/relaxation.h"

namespace rowfold {

/// Borrows both. Null unless the network falls into several parts that are worth a thread. The
/// parts do not depend on the number of threads, so neither does the result.
std::unique_ptr<Relaxation> make_commodity_relaxation(const ScaledLp& lp, Monitor& monitor);

}  // namespace rowfold
