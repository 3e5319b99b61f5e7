// Matching the names that a user types with those of a file.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace rowfold {

/// The position of `wanted`, or else of the only name that is spelled much like it.
/// Throws UsageError, which lists the names and calls one of them a `kind`.
std::size_t position_of_name(std::span<const std::string> names, std::string_view wanted,
                             std::string_view kind);

/// "'a', 'b', 'c'", cut short if they are many.
std::string quoted_names(std::span<const std::string> names);

}  // namespace rowfold
