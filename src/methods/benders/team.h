// The threads of this process, and the other processes of its job.
//
// Every process runs the same code on the same numbers, and differs only in the tasks that it owns.
// Results come back in the order of the tasks, so no sum depends on who has done which.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "runtime/context.h"
#include "runtime/thread_team.h"

namespace rowfold {

using Message = std::vector<double>;

enum class Audience { kAllRanks, kFirstRank };

/// The processes of a job, such as MPI's.
class Ranks {
 public:
  virtual ~Ranks() = default;
  virtual std::int32_t own_rank() const = 0;
  virtual std::int32_t count() const = 0;
  /// Every rank must call it. The audience gets each one's message, and the others get none.
  virtual std::vector<Message> gather(const Message& own, Audience audience) = 0;
};

class Team {
 public:
  /// Borrows the ranks, which may be null. Zero threads means as many as the system allows.
  Team(std::int32_t threads, Ranks* ranks);

  std::int32_t threads() const { return threads_.size(); }
  std::int32_t rank_count() const { return ranks_ != nullptr ? ranks_->count() : 1; }
  bool is_first() const { return owns(0); }
  bool owns(std::size_t task) const {
    return ranks_ == nullptr || std::cmp_equal(task % ranks_->count(), ranks_->own_rank());
  }

  /// Runs each task on a thread of its owner. If one throws Stopped, all ranks do.
  std::vector<Message> share(std::size_t count, const std::function<Message(std::size_t)>& task,
                             Audience audience = Audience::kAllRanks);
  /// Runs `work` on every rank, and throws Stopped on all if it does on one. Their clocks differ,
  /// so nothing else may heed a limit.
  void together(const std::function<void()>& work);

 private:
  void agree(std::optional<Status> stop);
  void exchange(std::vector<Message>& results, Audience audience);

  ThreadTeam threads_;
  Ranks* ranks_;
};

}  // namespace rowfold
