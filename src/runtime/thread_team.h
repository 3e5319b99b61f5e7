// Threads that share the loops of one method. They live only as long as that method runs, so a
// process may fork between solves, which the lasting pools of OpenMP and oneTBB do not allow.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <thread>
#include <vector>

namespace rowfold {

/// Its owner's thread is member 0. The others start when they are first needed.
class ThreadTeam {
 public:
  explicit ThreadTeam(std::int32_t size = 1) : size_(size), limit_(size) {}
  ThreadTeam(const ThreadTeam&) = delete;
  ThreadTeam& operator=(const ThreadTeam&) = delete;
  ~ThreadTeam();

  std::int32_t size() const { return size_; }
  /// From the next `run` on, at most so many members work.
  void limit(std::int32_t count) { limit_ = count; }

  /// Calls `task(index, member)` for each index below `count`, and waits for all. The indices are
  /// begun in order, so a task may wait for an earlier one. If a task throws, no more are begun.
  template <typename Task>
  void run(std::int32_t count, const Task& task) {
    if (count > 1 && limit_ > 1 && size_ > 1) {
      return share(count, &task, [](const void* stored, std::int32_t index, std::int32_t member) {
        (*static_cast<const Task*>(stored))(index, member);
      });
    }
    for (std::int32_t index = 0; index < count; ++index) task(index, 0);
  }

  /// Waits for what another member is about to do. Where the processors are overbooked, yielding
  /// loses a whole time slice, so it looks for some time without, and calls `poll` between yields.
  template <typename IsDone, typename Poll>
  static void wait_until(const IsDone& is_done, const Poll& poll) {
    constexpr std::int32_t kLooksBeforeYield = 1 << 20;
    for (std::int32_t looks = 0; !is_done(); looks = std::min(looks + 1, kLooksBeforeYield)) {
      if (looks < kLooksBeforeYield) continue;
      poll();
      std::this_thread::yield();
    }
  }
  /// For a long or waiting task: ends it by an exception if another has thrown.
  void end_if_failed() const {
    if (has_failed_.load(std::memory_order_relaxed)) throw Abandoned();
  }

 private:
  using Call = void (*)(const void*, std::int32_t, std::int32_t);
  struct Abandoned {};

  void share(std::int32_t count, const void* task, Call call);
  void start_members();
  void serve(std::int32_t member);
  void take_tasks(std::int32_t member);

  std::int32_t size_;
  std::int32_t limit_;
  std::vector<std::thread> threads_;

  // The owner writes the job only while the round is even and no member is inside.
  struct Job {
    const void* task = nullptr;
    Call call = nullptr;
    std::int32_t count = 0;
    std::int32_t members = 0;
  } job_;
  std::exception_ptr fault_;
  std::atomic<std::uint32_t> round_ = 0;
  std::atomic<std::int32_t> inside_ = 0;
  std::atomic<std::int32_t> next_index_ = 0;
  std::atomic<bool> has_failed_ = false;
  std::atomic<bool> is_dismissed_ = false;
};

}  // namespace rowfold
