// One model through the simplex: the plan, the scaled LP, a start and the phase loop.
#pragma once

#include <memory>

#include "model/model.h"
#include "model/options.h"
#include "support/monitor.h"

namespace rowfold {

/// The status is only a claim. It touches nothing but the monitor, so each thread of a race can run
/// it on the same model.
Solution run_simplex(const Model& model, SolveOptions options, const Basis* start,
                     Monitor& monitor);

/// Runs the simplex again and again on a model of which only bounds and linear costs change.
///
/// Finding the structure, scaling and the first factorization cost more than the few pivots that
/// such a change needs, so they stay from one run to the next.
class KeptSimplex {
 public:
  KeptSimplex();
  ~KeptSimplex();

  /// As `run_simplex`. Until `forget`, the model must be the same object, and of the options only
  /// the limits may change.
  Solution run(const Model& model, SolveOptions options, const Basis& start, Monitor& monitor);
  void forget();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace rowfold
