// A decomposition gives the same bits on any number of threads and ranks.
#include <gtest/gtest.h>

#include <thread>

#include "scenarios/tree_solve.h"
#include "stochastic/smps_problem.h"
#include "support/random_tree.h"

namespace rowfold {
namespace {

/// Each rank's answer. The last rank has this time limit.
std::vector<TreeAnswer> solve_on_ranks(const TreeProblem& problem, int rank_count, int threads,
                                       std::optional<double> time_limit = {}) {
  Mailbox mailbox(rank_count);
  std::vector<std::optional<TreeAnswer>> answers(rank_count);
  const auto run_rank = [&](int number) {
    ThreadRank rank(mailbox, number);
    Team team(threads, &rank);
    Context context;
    if (number + 1 == rank_count) context.time_limit = time_limit;
    answers[number].emplace(
        solve_tree(problem, {.options = {}, .lists_solution = true}, team, context));
  };
  std::vector<std::thread> ranks;
  ranks.reserve(rank_count);
  for (int number = 0; number < rank_count; ++number) ranks.emplace_back(run_rank, number);
  for (std::thread& rank : ranks) rank.join();
  std::vector<TreeAnswer> found;
  found.reserve(answers.size());
  for (std::optional<TreeAnswer>& answer : answers) found.push_back(std::move(*answer));
  return found;
}

TEST(Team, LeavesTheAnswerAsItIs) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const ScratchFolder folder;
    Context context;
    SmpsProblem smps(
        RandomTree(seed, seed % 2 == 0 ? std::vector{500} : std::vector{2, 170}).write(folder), {},
        context);
    const TreeProblem problem{smps.program(), smps.tree(context)};
    const std::vector<TreeAnswer> alone = solve_on_ranks(problem, 1, 1);
    const std::vector<TreeAnswer> shared = solve_on_ranks(problem, 3, 2);
    EXPECT_EQ(shared[0].whole.values, alone[0].whole.values);
    EXPECT_EQ(shared[0].whole.prices, alone[0].whole.prices);
    EXPECT_EQ(shared[0].result.statistics.iterations, alone[0].result.statistics.iterations);
    for (const TreeAnswer& answer : shared) {
      EXPECT_EQ(answer.result.solution.status, alone[0].result.solution.status);
      EXPECT_EQ(answer.result.verification.objective, alone[0].result.verification.objective);
      EXPECT_EQ(answer.plan, alone[0].plan);
    }
    for (const TreeAnswer& answer : solve_on_ranks(problem, 3, 1, 0.0))
      EXPECT_EQ(answer.result.solution.status, Status::kTimeLimit);
  }
}

}  // namespace
}  // namespace rowfold
