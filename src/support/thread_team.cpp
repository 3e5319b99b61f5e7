#include "support/thread_team.h"

#include <system_error>

namespace rowfold {

ThreadTeam::~ThreadTeam() {
  {
    const std::lock_guard lock(mutex_);
    is_dissolved_ = true;
  }
  has_parts_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void ThreadTeam::run(std::int32_t part_count, const Task& task) {
  try {
    while (std::ssize(helpers_) + 1 < part_count) helpers_.emplace_back([this] { help(); });
  } catch (const std::system_error&) {
    // Those that there are take more parts each.
  }
  std::unique_lock lock(mutex_);
  task_ = &task;
  untaken_count_ = unfinished_count_ = part_count;
  has_parts_.notify_all();
  take_parts(lock);
  is_done_.wait(lock, [this] { return unfinished_count_ == 0; });
}

void ThreadTeam::help() {
  std::unique_lock lock(mutex_);
  while (!is_dissolved_) {
    take_parts(lock);
    has_parts_.wait(lock, [this] { return is_dissolved_ || untaken_count_ > 0; });
  }
}

void ThreadTeam::take_parts(std::unique_lock<std::mutex>& lock) {
  while (untaken_count_ > 0) {
    const std::int32_t part = --untaken_count_;
    lock.unlock();
    (*task_)(part);
    lock.lock();
    if (--unfinished_count_ == 0) is_done_.notify_one();
  }
}

}  // namespace rowfold
