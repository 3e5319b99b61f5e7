// The one place where bytes become text.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "support/context.h"

namespace rowfold {

/// The lines of a file, or of standard input for "-", in bounded memory. It undoes gzip, bzip2, xz
/// and zstd, byte-order marks and UTF-16, and takes any line end. Bytes that are not UTF-8 pass
/// unchanged. Throws FileError, and Stopped when the context says so.
class LineReader {
 public:
  LineReader(const std::string& path, const Context& context);
  ~LineReader();

  /// Gives the next line without its end, or returns false. The view lasts until the next call.
  bool next(std::string_view& line);
  /// The number of the last line given, from 1.
  std::int64_t line_number() const;
  const std::string& path() const;
  /// Throws a FileError for the last line given.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace rowfold
