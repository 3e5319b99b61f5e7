// Recognises simple recourse, and builds its model from the marginal distributions alone.
#pragma once

#include <optional>

#include "stochastic/tree.h"

namespace rowfold {

/// The second stage of a two-stage program, element by element.
struct Marginals {
  /// By increasing value, each value once, with probabilities that sum to 1. An element of the
  /// first stage, and any other that is not really random, has one outcome.
  IndexedVector<ElementId, std::vector<Realization>> outcomes;
  /// The sum of all scenarios' probabilities as written, which weighs the whole second stage.
  double weight = 1.0;
};

Marginals marginals_of_vectors(const StochasticProgram& program);
/// For the tree of a two-stage program.
Marginals marginals_of_tree(const StochasticProgram& program, const ScenarioTree& tree);

/// Succeeds if only right-hand sides are random and each second-stage column of a random row
/// occurs in no other row. Those columns become the row's cost; the rest of the second stage is the
/// same in every scenario and stays in the model once. Sets only the layout's recourse fields.
std::optional<StochasticModel> simple_recourse_model(const StochasticProgram& program,
                                                     Marginals marginals, const Context& context);

}  // namespace rowfold
