// --options FILE: a command's options in CLI11's configuration format, which is TOML or INI.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "command.h"

namespace rowfold {

inline constexpr const char* kOptionsFileFlag = "--options";

/// Offers the flag in a command. The parser acts on it.
void declare_options_file(OptionList& options);

/// One `name = value` of a file.
struct FileOption {
  std::string flag;  ///< Spelt as on the command line.
  std::vector<std::string> values;
  std::string place;  ///< "FILE:LINE"
};

/// The entries before any section, and those in the section named after `command`. Throws
/// FileError.
std::vector<FileOption> read_options_file(const std::string& path, const std::string& command);

}  // namespace rowfold
