// The table that --expect names.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "batch/record.h"

namespace rowfold {

class Expectations {
 public:
  /// Reads CSV or tab-separated text with a header, or an earlier batch's JSON Lines.
  /// Throws FileError.
  explicit Expectations(const std::string& path);

  /// Nothing if the table does not list the model; else how the result differs, which is empty
  /// if it is as expected.
  std::optional<std::string> difference(const BatchRecord& result) const;
  bool lists(const std::string& model_path) const { return find(model_path) != nullptr; }

 private:
  struct Expectation {
    std::string path;
    std::string status;
    std::optional<double> objective;
  };

  /// Returns what is wrong with the line, or nothing.
  std::string add(const BatchRecord& line);
  const Expectation* find(const std::string& model_path) const;

  std::multimap<std::string, Expectation> by_stem_;
};

}  // namespace rowfold
