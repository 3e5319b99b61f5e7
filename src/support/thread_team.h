// Threads that share the parts of one task at a time.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace rowfold {

class ThreadTeam {
 public:
  using Task = std::function<void(std::int32_t part)>;

  ThreadTeam() = default;
  ThreadTeam(const ThreadTeam&) = delete;
  ThreadTeam& operator=(const ThreadTeam&) = delete;
  ~ThreadTeam();

  /// Runs each part once and waits for all. The caller takes parts too, and starts up to one thread
  /// for each of the others, so all are done even where the system grants none. The task must not
  /// throw.
  void run(std::int32_t part_count, const Task& task);

 private:
  void help();
  void take_parts(std::unique_lock<std::mutex>& lock);

  std::vector<std::thread> helpers_;
  std::mutex mutex_;
  std::condition_variable has_parts_;
  std::condition_variable is_done_;
  const Task* task_ = nullptr;
  std::int32_t untaken_count_ = 0;
  std::int32_t unfinished_count_ = 0;
  bool is_dissolved_ = false;
};

}  // namespace rowfold
