// The log, which goes to standard error.
#pragma once

#include "command.h"
#include "support/context.h"

namespace rowfold {

struct LogSettings {
  bool quiet = false;
  bool verbose = false;

  void declare(OptionList& options);
  /// Connects the context to the log, unless `quiet`.
  void attach(Context& context) const;
};

}  // namespace rowfold
