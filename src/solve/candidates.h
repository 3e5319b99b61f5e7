// The candidates that the options allow for a model without a basis, and what each may spend.
#pragma once

#include <vector>

#include "model/model.h"
#include "model/options.h"
#include "portfolio/candidate.h"

namespace rowfold {

inline bool demands_barrier(const SolveOptions& options) {
  return options.barrier == BarrierUse::kOn || !options.crossover;
}

/// Whether the options ask for one simplex alone.
bool names_a_simplex(const SolveOptions& options);

/// The `wait` of a candidate that is to start only if the favourite needs twice this much work.
double wait_for_overrun(const Candidate& favourite, double work, const SolveOptions& options);

/// The method that has solved this problem before. It leads, and the others wait until it overruns
/// its `work`.
struct Precedent {
  enum class Method { kNone, kFactoredRows, kBarrier };

  Method method = Method::kNone;
  double work = 0.0;
};

/// They borrow the model and the options, whose `threads` is a count. The favourite is first.
std::vector<Candidate> propose_candidates(const Model& model, const SolveOptions& options,
                                          Monitor& monitor, Precedent precedent = {});

}  // namespace rowfold
