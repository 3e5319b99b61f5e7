#include "start/sifting/sifting.h"

#include "simplex/phase_loop.h"

namespace rowfold {
namespace {

// The second or third round nearly always leaves nothing that gains. The phase loop does the rest.
constexpr int kMostSiftingRounds = 8;
// Each multiplies the restricted LP's size, so this many reach the whole of any LP.
constexpr int kMostEnlargements = 32;

}  // namespace

bool sift(SiftingPolicy& policy, Monitor& monitor) {
  int solved_count = 0;
  for (int failed_count = 0; solved_count < kMostSiftingRounds;) {
    const std::optional<SiftingRound> round = policy.restrict();
    if (!round) break;
    PhaseLoop simplex(round->lp, round->settings, monitor);
    const Outcome outcome = simplex.run(round->start);
    if (outcome != Outcome::kOptimal && outcome != Outcome::kStopped) {
      if (++failed_count > kMostEnlargements || !policy.enlarge(simplex.farkas())) break;
      continue;
    }
    ++solved_count;
    policy.adopt(simplex.state().vertex());
    if (outcome == Outcome::kStopped || !policy.price(simplex.state())) break;
  }
  return solved_count > 0;
}

}  // namespace rowfold
