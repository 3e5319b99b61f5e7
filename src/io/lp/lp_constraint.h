// One constraint in LP format, as a user types it on a command line.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rowfold {

struct LpConstraint {
  struct NamedTerm {
    std::string name;
    double coefficient = 0.0;
  };

  std::string name;              ///< Empty if there was no label.
  std::vector<NamedTerm> terms;  ///< In order of appearance, with repeated names summed.
  double lower = 0.0;
  double upper = 0.0;
};

/// Parses "[label:] 2 a - b >= 1", "0 <= a + b <= 1" or "a <= b". A name in double quotes may hold
/// any character. Throws UsageError, whose message quotes the text and gives the cause.
LpConstraint parse_lp_constraint(std::string_view text);

}  // namespace rowfold
