// A stand-in for the cbc command, as PuLP, Pyomo and linopy call it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "command.h"

namespace rowfold {

/// Whether the program is named cbc, or has an argument that only a caller of cbc would pass.
bool is_cbc_call(std::string_view program, const std::vector<std::string>& arguments);

/// Succeeds, and writes the solution file, for every outcome of the solver.
ExitCode run_as_cbc(const std::vector<std::string>& arguments);

}  // namespace rowfold
