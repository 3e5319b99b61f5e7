#include "simplex/factored_start.h"

#include "simplex/network_simplex.h"

namespace rowfold {

Vertex slack_vertex(const Problem& problem) {
  Vertex vertex{{}, VariableVector<double>(problem.variable_count(), 0.0)};
  for (const Row row : problem.rows()) vertex.basics.push_back(problem.logical(row));
  return vertex;
}

void load_factored_start(State& state, const GubSets& sets, Monitor& monitor) {
  const Problem& problem = state.problem();
  Vertex vertex = slack_vertex(problem);
  if (!sets.empty()) {
    VariableVector<double> costs(problem.variable_count());
    for (const Variable variable : problem.variables()) costs[variable] = problem.shape.slope(variable, 0);
    sets.choose_keys(costs, vertex);
  } else if (problem.factored_count > 0 && problem.kind != FactorizationKind::kVub) {
    const auto network = make_network_simplex(problem, state.variables(), monitor);
    network->solve(RowVector<double>(problem.row_count, 0.0));
    network->get_values(vertex.values);
    vertex.basics = network->basics();
    monitor.context().detail("network done at " + std::to_string(monitor.iterations()));
  }
  state.load(vertex);
}

}  // namespace rowfold
