#include "runtime/thread_team.h"

#include <algorithm>
#include <system_error>
#include <utility>

namespace rowfold {
namespace {

// The next loop usually follows within microseconds, and waking a sleeper takes longer than that.
constexpr std::int32_t kYieldsBeforeSleep = 2000;

}  // namespace

ThreadTeam::~ThreadTeam() {
  is_dismissed_ = true;
  round_ += 2;
  round_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadTeam::share(std::int32_t count, const void* task, Call call) {
  start_members();
  job_ = {task, call, count, limit_};
  next_index_ = 0;
  ++round_;
  round_.notify_all();
  take_tasks(0);
  ++round_;
  wait_until([this] { return inside_ == 0; },
             [this] {
               if (const std::int32_t count_inside = inside_; count_inside > 0)
                 inside_.wait(count_inside);
             });
  if (has_failed_.exchange(false)) std::rethrow_exception(std::exchange(fault_, nullptr));
}

void ThreadTeam::start_members() {
  try {
    for (auto member = static_cast<std::int32_t>(threads_.size()) + 1;
         member < std::min(size_, limit_); ++member) {
      threads_.emplace_back([this, member] { serve(member); });
    }
  } catch (const std::system_error&) {
    size_ = static_cast<std::int32_t>(threads_.size()) + 1;
  }
}

void ThreadTeam::serve(std::int32_t member) {
  for (std::uint32_t seen = 0; !is_dismissed_;) {
    for (std::int32_t count = 0; count < kYieldsBeforeSleep && round_ == seen; ++count) {
      std::this_thread::yield();
    }
    round_.wait(seen);
    ++inside_;
    seen = round_;
    if (seen % 2 == 1 && member < job_.members) take_tasks(member);
    if (--inside_ == 0) inside_.notify_one();
  }
}

void ThreadTeam::take_tasks(std::int32_t member) {
  try {
    for (std::int32_t index = next_index_++; index < job_.count && !has_failed_;
         index = next_index_++) {
      job_.call(job_.task, index, member);
    }
  } catch (...) {
    if (!has_failed_.exchange(true)) fault_ = std::current_exception();
  }
}

}  // namespace rowfold
