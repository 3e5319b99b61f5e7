// The order in which the primal network simplex prices its candidates.
#pragma once

#include "methods/network/flow_forest.h"

namespace rowfold {

/// The candidates lie in parts, each of whole connected components, so that a pivot changes nothing
/// in other parts and its own stays in the cache.
struct CandidateLayout {
  struct Part {
    std::int32_t first = 0;
    std::int32_t end = 0;
  };

  struct Place {
    std::int32_t first_candidate = 0;
    std::int32_t part : 29 = 0;
    std::int32_t candidate_count : 3 =
        0;  ///< One for a plain arc, two if it has a kink or no bound.
  };

  std::int32_t longest_part() const {
    std::int32_t largest = 0;
    for (const Part& part : parts) largest = std::max(largest, part.end - part.first);
    return largest;
  }

  std::vector<Part> parts;
  std::vector<Variable> variables;  ///< Of each candidate.
  VariableVector<Place> places;
};

/// Numbers the connected components of the factored rows in order of their first rows. The ground
/// gets the last number. A fixed arc joins none.
RowVector<std::int32_t> number_components(const ScaledLp& lp);

/// Gives each variable but the explicit rows' logicals room for its candidates.
CandidateLayout lay_out_candidates(const ScaledLp& lp, const FlowForest& basis);

}  // namespace rowfold
