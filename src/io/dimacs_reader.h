// DIMACS minimum-cost flow files.
#pragma once

#include "io/input.h"
#include "io/read_model.h"

namespace rowfold {

/// Node k becomes the row "nk", outflow - inflow = supply, and the k-th arc the column "ak".
Model read_dimacs(LineReader& input, const ReadOptions& options, Context& context);

}  // namespace rowfold
