#include "simplex/network_core.h"

#include <fmt/core.h>

namespace rowfold {
namespace {

Subproblem cut_out_paths(const Problem& problem, const Vertex& vertex,
                         std::span<const Variable> wanted) {
  VariableVector<Flag> keeps(problem.variable_count(), 0);
  RowVector<Flag> is_reached(problem.factored_count, 0);
  const auto keep_path = [&](Row node) {
    while (node.valid() && std::exchange(is_reached[node], 1) == 0) {
      const Variable key = vertex.basics[node.value()];
      keeps[problem.logical(node)] = keeps[key] = 1;
      const Arc arc = arc_of(problem.matrix, key, problem.factored_count);
      node = arc.tail == node ? arc.head : arc.tail;
    }
  };
  const auto keep = [&](Variable variable) {
    keeps[variable] = 1;
    const Arc arc = arc_of(problem.matrix, variable, problem.factored_count);
    keep_path(arc.tail);
    keep_path(arc.head);
  };
  for (const Variable variable : wanted) keep(variable);
  for (const Row row : problem.explicit_rows()) {
    keep(problem.logical(row));
    keep(vertex.basics[row.value()]);
  }
  return Subproblem::around(problem, keeps, vertex.values);
}

}  // namespace

NetworkCore::NetworkCore(const Problem& whole, const Vertex& vertex,
                         std::span<const Variable> wanted)
    : part_(cut_out_paths(whole, vertex, wanted)), chains_(part_.problem(), part_.narrow(vertex)) {}

NetworkCore cut_out_core(const Problem& whole, const Vertex& vertex,
                         std::span<const Variable> wanted, Monitor& monitor) {
  const Monitor::Timer timer = monitor.time(Step::kSifting);
  NetworkCore core(whole, vertex, wanted);
  monitor.context().detail(fmt::format("a core of {} nodes and {} arcs",
                                       core.problem().factored_count,
                                       core.problem().column_count()));
  return core;
}

}  // namespace rowfold
