// Prices all columns of a problem with GUB rows, and cuts out its core: the few variables that are
// close to gaining, and only their sets.
#pragma once

#include "simplex/state.h"
#include "simplex/subproblem.h"

namespace rowfold {

/// How many nonbasic variables a core needs where the multipliers are good.
double usual_core_size(const Problem& problem);

class CorePricing {
 public:
  /// Borrows the first two, and places the variables at `vertex`, whose first basics are the keys.
  CorePricing(const Problem& problem, VariableStates& variables, Vertex vertex);

  const Vertex& vertex() const { return vertex_; }
  /// Moves to a vertex of a core, whose first basics are its keys.
  void move_to(const Subproblem& core, const Vertex& part);

  /// Returns how many variables gain more than `tolerance` at the explicit rows' multipliers.
  std::int32_t price(std::span<const double> multipliers, double tolerance);
  /// The `count` nonbasic variables that the least change of those multipliers would make gainful,
  /// and the basic ones that they can move.
  Subproblem cut_out(double count);

 private:
  Row set_of(Variable variable) const {
    return arc_of(problem_.matrix, variable, problem_.factored_count).tail;
  }

  const Problem& problem_;
  VariableStates& variables_;
  Vertex vertex_;
  std::vector<std::pair<float, Variable>> distances_;
};

}  // namespace rowfold
