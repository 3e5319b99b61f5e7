// Decides who runs next, and with how many threads. It knows nothing of real threads or time.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "portfolio/candidate.h"

namespace rowfold {

/// A second thread slows the first, and takes memory. So it goes to a candidate only once the
/// leader's rank is this share of its own.
inline constexpr double kReachShare = 0.125;

/// A candidate that has not ended, as of the end of its last slice.
struct Standing {
  const Candidate* candidate = nullptr;
  std::int64_t work = 0;
  double foreseen_work = 0.0;
  /// Whether more threads would speed it up nearly in proportion.
  bool wants_threads = false;
  /// The threads that it is running on, or zero.
  std::int32_t threads = 0;
};

struct Grant {
  std::size_t place;  ///< Among the standings.
  std::int32_t threads;
  std::int64_t pace;  ///< The time on the portfolio's clock for each unit of its work.
};

struct Schedule {
  std::size_t leader = 0;  ///< The place of the least rank.
  std::vector<Grant> grants;
};

/// After so much work, if it is the first favourite.
double favourites_rank(const Candidate& candidate, double work);

/// `earlier_rank` is what the earlier favourites came to.
double rank_of(const Standing& standing, bool is_favourite, double earlier_rank);

Schedule schedule(std::span<const Standing> standings, std::int32_t threads, double earlier_rank);

}  // namespace rowfold
