// The hot kernels, at the optimal basis of a seeded LP of each kind.
#include <benchmark/benchmark.h>

#include "simplex/phase_loop.h"
#include "simplex/pivot/pivot_row.h"
#include "support/planted_lp.h"

namespace rowfold {
namespace {

struct SolvedLp {
  explicit SolvedLp(const benchmark::State& run)
      : lp(planted_lp(static_cast<FactorizationKind>(run.range(0)), {2000, 300, 8000, 0.005}, 1)),
        state(lp, KernelOrdering::kMarkowitz),
        by_row(lp.row_count),
        by_position(lp.row_count),
        by_variable(lp.variable_count()) {
    const Context context;
    Statistics statistics;
    Monitor monitor(context, SolveOptions().iteration_limit, statistics);
    PhaseLoop simplex(lp, SimplexSettings(), monitor);
    simplex.run({.vertex = slack_vertex(lp), .is_warm = false});
    state.load(simplex.state().vertex());
  }

  Position next_position() { return Position(++count % lp.row_count); }

  ScaledLp lp;
  State state;
  SparseVector<Row> by_row;
  SparseVector<Position> by_position;
  SparseVector<Variable> by_variable;
  std::int32_t count = 0;
};

void solve_column(benchmark::State& run) {
  SolvedLp solved(run);
  while (run.KeepRunning()) {
    const Variable column(++solved.count % solved.lp.column_count());
    solved.state.basis().solve_entering(column, solved.by_position);
  }
}

void solve_row(benchmark::State& run) {
  SolvedLp solved(run);
  while (run.KeepRunning())
    solved.state.basis().solve_leaving(solved.next_position(), solved.by_row);
}

void price(benchmark::State& run) {
  SolvedLp solved(run);
  solved.state.basis().solve_leaving(Position(solved.lp.row_count - 1), solved.by_row);
  while (run.KeepRunning()) price_row(solved.state, solved.by_row, solved.by_variable);
}

void refactor(benchmark::State& run) {
  SolvedLp solved(run);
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
