#include "methods/benders/team.h"

#include "runtime/machine.h"

namespace rowfold {

Team::Team(std::int32_t threads, Ranks* ranks)
    : threads_(threads > 0 ? threads : usable_processors()), ranks_(ranks) {}

std::vector<Message> Team::share(std::size_t count, const std::function<Message(std::size_t)>& task,
                                 Audience audience) {
  std::vector<Message> results(count);
  together([&] {
    threads_.run(static_cast<std::int32_t>(count), [&](std::int32_t k, std::int32_t /*member*/) {
      if (owns(k)) results[k] = task(k);
    });
  });
  if (rank_count() > 1) exchange(results, audience);
  return results;
}

void Team::together(const std::function<void()>& work) {
  std::optional<Status> stop;
  try {
    work();
  } catch (const Stopped& stopped) {
    stop = stopped.status;
  }
  agree(stop);
}

void Team::agree(std::optional<Status> stop) {
  Message own;
  if (stop) own.push_back(static_cast<int>(*stop));
  for (const Message& said : ranks_ != nullptr ? ranks_->gather(own, Audience::kAllRanks)
                                               : std::vector<Message>(1, own)) {
    if (!said.empty()) throw Stopped(static_cast<Status>(static_cast<int>(said.front())));
  }
}

// A rank sends the length and then the numbers of each of its results.
void Team::exchange(std::vector<Message>& results, Audience audience) {
  Message own;
  for (std::size_t k = ranks_->own_rank(); k < results.size(); k += rank_count()) {
    own.push_back(static_cast<double>(results[k].size()));
    own.insert(own.end(), results[k].begin(), results[k].end());
    results[k] = Message();
  }
  const std::vector<Message> all = ranks_->gather(own, audience);
  for (std::size_t rank = 0; rank < all.size(); ++rank) {
    auto next = all[rank].begin();
    for (std::size_t k = rank; k < results.size(); k += all.size()) {
      const auto length = static_cast<std::ptrdiff_t>(*next++);
      results[k].assign(next, next + length);
      next += length;
    }
  }
}

}  // namespace rowfold
