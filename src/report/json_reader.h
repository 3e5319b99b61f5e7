// Reads JSON as a stream of values, so that a million entries need no tree.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "io/stream/input.h"

namespace rowfold {

struct JsonScalar {
  /// The keys that lead to the value. An array adds an empty one.
  std::span<const std::string> path;
  /// The position in the innermost array, or -1.
  std::int64_t index = -1;
  /// A string's content, a number as written, "true", "false" or "null".
  std::string_view text;
};

/// Visits each scalar of the one JSON value in `input`. Throws FileError for anything else, and
/// turns a SourceError from `visit` into one.
void read_json(LineReader& input, const std::function<void(const JsonScalar&)>& visit);

}  // namespace rowfold
