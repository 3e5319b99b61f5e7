// DIMACS minimum-cost flow files.
#pragma once

#include "io/common/read_options.h"
#include "io/stream/input.h"

namespace rowfold {

/// Node k becomes the row "nk", outflow - inflow = supply, and the k-th arc the column "ak".
Model read_dimacs(LineReader& input, const ReadOptions& options, Context& context);

}  // namespace rowfold
