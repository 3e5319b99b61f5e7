// The hot kernels, at the optimal basis of a seeded problem of each kind.
#include <benchmark/benchmark.h>

#include "simplex/engine.h"
#include "simplex/pivot_row.h"
#include "support/planted_problem.h"

namespace rowfold {
namespace {

struct SolvedProblem {
  explicit SolvedProblem(const benchmark::State& run)
      : problem(planted_problem(static_cast<FactorizationKind>(run.range(0)),
                                {2000, 300, 8000, 0.005}, 1)),
        state(problem, KernelOrdering::kMarkowitz),
        by_row(problem.row_count),
        by_position(problem.row_count),
        by_variable(problem.variable_count()) {
    const Context context;
    Statistics statistics;
    Monitor monitor(context, SolveOptions().iteration_limit, statistics);
    Engine engine(problem, SimplexSettings(), monitor);
    engine.run();
    state.load(engine.state().vertex());
  }

  Position next_position() { return Position(++count % problem.row_count); }

  Problem problem;
  State state;
  SparseVector<Row> by_row;
  SparseVector<Position> by_position;
  SparseVector<Variable> by_variable;
  std::int32_t count = 0;
};

void solve_column(benchmark::State& run) {
  SolvedProblem solved(run);
  while (run.KeepRunning()) {
    const Variable column(++solved.count % solved.problem.column_count());
    solved.state.basis().solve_entering(column, solved.by_position);
  }
}

void solve_row(benchmark::State& run) {
  SolvedProblem solved(run);
  while (run.KeepRunning())
    solved.state.basis().solve_leaving(solved.next_position(), solved.by_row);
}

void price(benchmark::State& run) {
  SolvedProblem solved(run);
  solved.state.basis().solve_leaving(Position(solved.problem.row_count - 1), solved.by_row);
  while (run.KeepRunning()) price_row(solved.state, solved.by_row, solved.by_variable);
}

void refactor(benchmark::State& run) {
  SolvedProblem solved(run);
  while (run.KeepRunning()) solved.state.refactor();
}

/// 1 to 5 are none, gub, net, gnet and vub.
void for_each_kind(benchmark::internal::Benchmark* cases) { cases->DenseRange(1, 5); }

BENCHMARK(solve_column)->Apply(for_each_kind);
BENCHMARK(solve_row)->Apply(for_each_kind);
BENCHMARK(price)->Apply(for_each_kind);
BENCHMARK(refactor)->Apply(for_each_kind);

}  // namespace
}  // namespace rowfold
