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

  struct Place {
    std::int32_t first_offer = 0;
    std::int32_t part : 29 = 0;
    std::int32_t offer_count : 3 = 0;  ///< One for a plain arc, two if it has a kink or no bound.
  };

  std::int32_t longest_part() const {
    std::int32_t largest = 0;
    for (const Part& part : parts) largest = std::max(largest, part.end - part.first);
    return largest;
  }

  std::vector<Part> parts;
  std::vector<Variable> variables;  ///< Of each offer.
  VariableVector<Place> places;
};

/// Gives each variable but the explicit rows' logicals room for its offers.
OfferLayout lay_out_offers(const Problem& problem, const FlowForest& basis);

}  // namespace rowfold
