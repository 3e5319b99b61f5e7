// The arguments of a cbc call: keywords with optional dashes, in any case, perhaps abbreviated.
#pragma once

#include <string>
#include <vector>

#include "model_input.h"
#include "solver_settings.h"

namespace rowfold {

/// One model and at most one solve, whatever the order of the keywords.
struct CbcRequest {
  std::string model_path;
  std::string solution_path;
  std::string read_basis_path;
  std::string write_basis_path;
  ModelInput input;
  SolverSettings solver;
  bool solves = false;
  /// The caller asked for the LP relaxation, so integer columns may take any value.
  bool relaxes = false;
  std::vector<std::string> unknown_keywords;
  /// The first wrong argument. The rest are still read, to learn where the refusal is to go.
  std::string usage_error;
};

/// Also takes rowfold's own options for the solver and the reader as keywords.
CbcRequest parse_cbc_request(const std::vector<std::string>& arguments);

}  // namespace rowfold
