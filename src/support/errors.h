// Faults of the input. An infeasible model is a result, not one of these; a bug is an assert.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace rowfold {

/// A file cannot be read or written. The message is "FILE:LINE: cause", or "FILE: cause".
class FileError : public std::runtime_error {
 public:
  FileError(const std::string& file, std::int64_t line, const std::string& cause)
      : std::runtime_error(file + ":" + std::to_string(line) + ": " + cause) {}
  FileError(const std::string& file, const std::string& cause)
      : std::runtime_error(file + ": " + cause) {}
};

/// An option or argument does not fit the model.
class UsageError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace rowfold
