// Which models a batch runs.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace rowfold {

/// Each argument is a file, a folder, which is searched to any depth in order of name, or @FILE
/// with one file or folder a line. A model that comes twice is kept once. Throws FileError.
std::vector<std::string> list_models(const std::vector<std::string>& arguments);

/// The same for all spellings of a path, and for its printable form. It does not follow links.
std::string path_key(const std::string& path);

/// "afiro" for "netlib/afiro.mps.gz".
std::string model_stem(const std::string& path);

/// In bytes, or 0.
std::int64_t size_on_disk(const std::string& path);

}  // namespace rowfold
