// The text of --help.
#pragma once

#include <string>

#include "command.h"

namespace rowfold {

std::string program_help();
std::string command_help(const CommandEntry& entry);

/// "rowfold NAME ARGUMENTS [OPTIONS]".
std::string usage_line(const CommandEntry& entry, const OptionList& options);
/// The option with its value, and its help with its choices.
std::string option_label(const Option& option);
std::string option_description(const Option& option);

/// One line for each exit code: the code, two blanks and the meaning.
inline constexpr const char* kExitCodeHelp =
    "0  optimal, verified on the original model; or within the gap\n"
    "1  a file cannot be read or written, or memory ran out\n"
    "2  a wrong command line\n"
    "3  infeasible, with a verified certificate\n"
    "4  unbounded, with a verified point and ray\n"
    "5  stopped by the time limit, the iteration limit or a signal\n"
    "6  an answer failed its check\n";

}  // namespace rowfold
