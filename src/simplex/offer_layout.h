// The order in which the primal network simplex prices its offers.
#pragma once

#include "simplex/flow_forest.h"

namespace rowfold {

/// The offers lie in parts, each of whole connected components, so that a pivot changes nothing in
/// other parts and its own stays in the cache.
struct OfferLayout {
  struct Part {
    std::int32_t first = 0;
    std::int32_t end = 0;
  };

  std::int32_t longest_part() const {
    std::int32_t largest = 0;
    for (const Part& part : parts) largest = std::max(largest, part.end - part.first);
    return largest;
  }

  std::vector<Part> parts;
  bool has_pairs = false;                     ///< Whether any variable has two offers.
  std::vector<Variable> variables;            ///< Of each offer.
  VariableVector<std::int32_t> first_offers;  ///< Negative for a variable that has none.
  VariableVector<std::int32_t> part_numbers;
};

/// Gives each variable but the explicit rows' logicals room for its offers.
OfferLayout lay_out_offers(const Problem& problem, const FlowForest& basis);

}  // namespace rowfold
