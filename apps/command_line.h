#pragma once

#include <string>
#include <vector>

#include "command.h"

namespace rowfold {

/// Parses the arguments after the program's name, and runs the command that they select.
ExitCode run_command_line(std::vector<std::string> arguments);

}  // namespace rowfold
