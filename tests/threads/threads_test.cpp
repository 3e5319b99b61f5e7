// All that runs on more than one thread. CI runs this program under ThreadSanitizer too.
#include <gtest/gtest.h>

#include <future>
#include <thread>

#include "strategy/race.h"
#include "strategy/solve.h"
#include "support/packing_model.h"
#include "support/quasi_definite.h"

namespace rowfold {
namespace {

constexpr std::int64_t kStep = 1'000'000;
constexpr std::int64_t kEndless = 1LL << 40;

/// Does the steps, and gives an answer that has `mark` as its one value.
Solution run_steps(Monitor& monitor, std::int64_t steps, double mark) {
  for (std::int64_t step = 0; step < steps; ++step) {
    monitor.spend(kStep);
    monitor.poll();
  }
  Solution solution;
  solution.status = Status::kOptimal;
  solution.values.push_back(mark);
  return solution;
}

struct Track {
  /// The second runner joins at the first one's first step. Returns the winner's mark.
  double winner(const Runner& first, const Runner& second) {
    return race(
               first, kStep, [&] { return second; }, monitor)
        .values[Variable(0)];
  }

  Context context;
  Statistics statistics;
  Monitor monitor{context, 1000, statistics};
};

TEST(Race, IsWonByLessWorkWhoeverEndsFirst) {
  for (const bool first_ends_first : {true, false}) {
    for (const std::int64_t second_steps : {8, 9, 10}) {
      std::promise<void> has_ended;
      const std::shared_future<void> ended = has_ended.get_future().share();
      const auto run = [&](Monitor& monitor, bool is_early, std::int64_t steps, double mark) {
        if (!is_early) ended.wait();
        Solution solution = run_steps(monitor, steps, mark);
        if (is_early) has_ended.set_value();
        return solution;
      };
      const auto first = [&](Monitor& monitor) {
        monitor.spend(kStep);
        return run(monitor, first_ends_first, 9, 1.0);
      };
      const auto second = [&](Monitor& own) {
        return run(own, !first_ends_first, second_steps, 2.0);
      };
      EXPECT_EQ(Track().winner(first, second), second_steps < 9 ? 2.0 : 1.0);
    }
  }
}

TEST(Race, EndsTheLoser) {
  const auto runner = [](std::int64_t steps, double mark) {
    return [=](Monitor& monitor) { return run_steps(monitor, steps, mark); };
  };
  EXPECT_EQ(Track().winner(runner(kEndless, 1.0), runner(5, 2.0)), 2.0);
  EXPECT_EQ(Track().winner(runner(5, 1.0), runner(kEndless, 2.0)), 1.0);
}

TEST(Race, CountsForeseenWorkAgainstARunner) {
  const auto first = [](Monitor& monitor) { return run_steps(monitor, 50, 1.0); };
  const auto second = [](Monitor& monitor) {
    monitor.foresee(100 * kStep);
    return run_steps(monitor, 1, 2.0);
  };
  EXPECT_EQ(Track().winner(first, second), 1.0);
}

TEST(Race, OutlivesARivalWithoutMemory) {
  const auto first = [](Monitor& monitor) { return run_steps(monitor, 50, 1.0); };
  EXPECT_EQ(Track().winner(first, [](Monitor&) -> Solution { throw std::bad_alloc(); }), 1.0);
}

TEST(Race, StopsBothAtAnInterrupt) {
  std::atomic<bool> interrupt = false;
  Track track;
  track.context.interrupt = &interrupt;
  const auto first = [](Monitor& monitor) { return run_steps(monitor, kEndless, 1.0); };
  const auto second = [&](Monitor& monitor) {
    interrupt = true;
    return run_steps(monitor, kEndless, 2.0);
  };
  EXPECT_THROW(track.winner(first, second), Stopped);
}

TEST(Threads, ShareAFactorizationWithoutChangingABit) {
  const QuasiDefinite matrix(900, 1500, 8, 1);
  const PivotOrder order = minimum_degree_order(matrix.pattern);
  SignedCholesky alone(matrix.pattern, matrix.values, order, 1);
  SignedCholesky shared(matrix.pattern, matrix.values, order, 3);
  EXPECT_EQ(matrix.solved_by(alone), matrix.solved_by(shared));
  const auto work_of = [&](SignedCholesky& factors) {
    std::int64_t sum = 0;
    factors.factor(matrix.diagonal, [&](std::int64_t work) { sum += work; });
    return sum;
  };
  EXPECT_LT(work_of(shared), work_of(alone));
}

TEST(Threads, RepeatASolveAndCallBackOnTheCallers) {
  const Model model = packing_model(400);
  for (const BarrierUse use : {BarrierUse::kAuto, BarrierUse::kOff}) {
    SolveOptions options;
    options.threads = 2;
    options.barrier = use;
    std::vector<SolveResult> results;
    for (int run = 0; run < 3; ++run) {
      const std::thread::id caller = std::this_thread::get_id();
      std::string log;
      Context context;
      context.log = [&](LogLevel, std::string_view line) {
        EXPECT_EQ(std::this_thread::get_id(), caller);
        log += line;
      };
      context.on_progress = [&](const Progress&) { return std::this_thread::get_id() == caller; };
      const SolveResult& result = results.emplace_back(solve(model, options, context));
      EXPECT_EQ(result.solution.status, Status::kOptimal);
      EXPECT_NE(log.find("has won the race"), std::string::npos);
      EXPECT_EQ(result.statistics.method == "barrier", use == BarrierUse::kAuto);
      EXPECT_EQ(result.statistics.iterations, results[0].statistics.iterations);
      EXPECT_EQ(result.solution.values, results[0].solution.values);
      EXPECT_EQ(result.solution.prices, results[0].solution.prices);
    }
  }
}

}  // namespace
}  // namespace rowfold
