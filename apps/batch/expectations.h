// The table that --expect names.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "batch/record.h"
#include "io/stream/input.h"

namespace rowfold {

class Expectations {
 public:
  /// Reads a table with a header, or an earlier batch's JSON Lines.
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

  void read_json_lines(LineReader& input);
  void read_table(LineReader& input, Context& context);
  /// Returns what is wrong with the line, or nothing.
  std::string add(const BatchRecord& line, char decimal_mark);
  const Expectation* find(const std::string& model_path) const;

  std::multimap<std::string, Expectation> by_stem_;
};

}  // namespace rowfold
