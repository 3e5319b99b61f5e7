#include "portfolio/schedule.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace rowfold {
namespace {

// A model that the favourite solves with less work is easy, and is worth no second candidate.
constexpr double kEasyWork = 5e6;
// The favourite's own work cannot be foreseen. It gets this share of what another foresees.
constexpr double kForeseenShare = 0.4;
// Counted work can be off by this factor from real time. The clock takes the others to be that much
// slower than the leader, so that its answer seldom waits for them to catch up.
constexpr std::int64_t kFollowersPace = 2;

}  // namespace

double favourites_rank(const Candidate& candidate, double work) {
  const double favoured = std::min(work, candidate.favoured_work);
  return candidate.favourite_weight * favoured + (work - favoured);
}

double rank_of(const Standing& standing, bool is_favourite, double earlier_rank) {
  const Candidate& candidate = *standing.candidate;
  const auto work = static_cast<double>(standing.work);
  if (is_favourite) return earlier_rank + favourites_rank(candidate, work);
  return std::max(kEasyWork, candidate.wait + kForeseenShare * standing.foreseen_work) +
         candidate.weight * std::max(0.0, work - candidate.trial);
}

Schedule schedule(std::span<const Standing> standings, std::int32_t threads, double earlier_rank) {
  const auto rank = [&](std::size_t place) {
    return rank_of(standings[place], place == 0, earlier_rank);
  };
  const auto is_spare = [&](std::size_t place) { return standings[place].candidate->is_spare; };
  std::vector<std::size_t> order(standings.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(is_spare(a), rank(a)) < std::pair(is_spare(b), rank(b));
  });
  Schedule result{order.front(), {}};
  // Beside a leader that can foresee its end, a newcomer would only take memory.
  const bool admits_newcomers = standings[result.leader].foreseen_work == 0.0;
  const auto is_in_reach = [&](std::size_t place) {
    if (place == result.leader) return true;
    const double lead = rank(result.leader);
    return lead >= std::max(kEasyWork, kReachShare * rank(place)) &&
           (admits_newcomers || standings[place].work > 0);
  };
  std::erase_if(order, [&](std::size_t place) { return !is_in_reach(place); });
  const std::size_t lanes = standings[result.leader].wants_threads ? 1 : threads;
  order.resize(std::min(order.size(), lanes));

  std::int32_t idle = threads;
  for (const Standing& standing : standings) idle -= standing.threads;
  for (const std::size_t place : order) {
    if (standings[place].threads > 0 || idle == 0) continue;
    result.grants.push_back({place, 1, place == result.leader ? 1 : kFollowersPace});
    --idle;
  }
  // Threads that no candidate has a use for go to one that can share its work.
  for (Grant& grant : result.grants) {
    if (standings[grant.place].wants_threads || standings.size() == 1) {
      grant.threads += std::exchange(idle, 0);
    }
  }
  return result;
}

}  // namespace rowfold
