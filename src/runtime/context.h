// What every stage of one run shares: its log, its warnings and its reasons to stop.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/solution.h"
#include "model/statistics.h"

namespace rowfold {

enum class LogLevel { kWarning, kInfo, kDetail };

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Thrown by `Context::throw_if_stopped`, in stages that have no partial result to return.
struct Stopped : std::exception {
  explicit Stopped(Status why) : status(why) {}
  const char* what() const noexcept override { return "stopped"; }
  Status status;
};

/// One for each run, so that runs share nothing. The time limit counts from construction.
class Context {
 public:
  /// Receives each message; may be empty. kDetail is sent only if `verbose`.
  std::function<void(LogLevel, std::string_view)> log;
  bool verbose = false;
  /// Samples the methods' progress for charts, which costs time but changes no result.
  bool keeps_history = false;
  std::optional<double> time_limit;
  /// Set from a signal handler or another thread to stop the run; may be null.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called every few pivots; may be empty. Returning false stops the run as interrupted.
  std::function<bool(const Progress&)> on_progress;
  /// Called between two long stages, where the blocks of the second would not fit the holes that
  /// the first has left in the heap; may be empty.
  std::function<void()> on_memory_freed;

  /// A copy with the same limits that calls nothing back, so that threads may share it.
  Context silent() const;

  void info(std::string_view message) const;
  void detail(std::string_view message) const;
  /// Logs and records a warning. After a few of one `topic`, the rest are only counted.
  void warn(std::string_view topic, std::string message);
  /// The recorded warnings, and one more line for each topic that had too many.
  std::vector<std::string> warnings() const;

  void note_memory_freed() const {
    if (on_memory_freed) on_memory_freed();
  }

  double seconds() const { return stopwatch_.seconds(); }
  /// kTimeLimit or kInterrupted once the run must end. Reads the clock, about 30 ns.
  std::optional<Status> stop_reason() const;
  void throw_if_stopped() const;

 private:
  Stopwatch stopwatch_;
  std::vector<std::string> warnings_;
  std::map<std::string, std::int64_t, std::less<>> topic_counts_;
};

}  // namespace rowfold
