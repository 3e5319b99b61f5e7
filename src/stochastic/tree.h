// The scenario tree of a stochastic program, and its deterministic equivalent.
#pragma once

#include <string>
#include <vector>

#include "stochastic/program.h"
#include "stochastic/smps.h"

namespace rowfold {

using TreeNodeId = Index<struct TreeNodeTag>;

/// One copy of a period's rows and columns.
struct TreeNode {
  TreeNodeId parent;
  Period period;
  /// The weight of the node's costs: 1 at the root.
  double probability = 1.0;
  /// Tells the copy's names from those of the period's other nodes; empty keeps the core file's
  /// names.
  std::string label;
  /// How the period's elements differ from the core. No element occurs twice.
  std::vector<Change> changes;
};

/// The root comes first, and every node after its parent.
using ScenarioTree = IndexedVector<TreeNodeId, TreeNode>;

double log10_scenario_count(const StochasticProgram& program);
/// All digits while they are few, and otherwise like 1.02e+70.
std::string format_count(double log10_count);

/// Throws FileError, with the counts, if the deterministic equivalent would exceed `size_limit`.
void require_listable(const StochasticProgram& program, double size_limit);

ScenarioTree build_tree(const StochasticProgram& program, std::optional<Inheritance> inheritance,
                        Context& context);

/// The rows and columns come node by node, and within a node in the core file's order.
Model deterministic_equivalent(const StochasticProgram& program, const ScenarioTree& tree,
                               const Context& context);

}  // namespace rowfold
