// The CPLEX LP format.
#pragma once

#include "io/common/read_options.h"
#include "io/stream/input.h"

namespace rowfold {

/// Comments at the top of a file that carry what the format has no place for. The second gives the
/// prefix of columns that stand for a row's two limits: "row: terms - column = 0".
inline constexpr std::string_view kLpNameComment = "Problem name:";
inline constexpr std::string_view kLpRangeComment = "Row limits are the bounds of the columns:";

/// Columns are in the order of their first mention. Throws FileError and Stopped.
Model read_lp(LineReader& input, const ReadOptions& options, Context& context);

}  // namespace rowfold
