// Offers the library's table of solve options to the commands that solve.
#pragma once

#include "command.h"
#include "options/option_table.h"

namespace rowfold {

struct SolverSettings : SolveRequest {
  /// The program takes the threads that it can get, unlike the library.
  SolverSettings() { options.threads = 0; }

  /// Adds --factorization, which batch declares in its own way.
  void declare_factorization(OptionList& list);
  /// Adds all the others.
  void declare(OptionList& list);
  /// Adds only those that the check of an answer reads.
  void declare_tolerances(OptionList& list);
};

}  // namespace rowfold
