// One model through the simplex: the plan, the scaled LP, a start and the phase loop.
#pragma once

#include <optional>

#include "model/model.h"
#include "model/options.h"
#include "support/monitor.h"

namespace rowfold {

/// One run of the simplex. Those after the first answer a failed verification.
struct Attempt {
  const char* description;
  double tolerance;
  bool equilibrate;
  bool keeps_factorization;
  bool keeps_basis;
  std::optional<Algorithm> algorithm;  // In place of the user's.
};

inline constexpr Attempt kFirstAttempt{"", 1e-7, true, true, true, std::nullopt};

/// The status is only a claim. It touches nothing but the monitor, so each thread of a race can run
/// it on the same model.
Solution run_simplex(const Model& model, SolveOptions options, const Attempt& attempt,
                     const Basis* start, Monitor& monitor);

}  // namespace rowfold
