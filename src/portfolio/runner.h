// A candidate with its monitor, and the marks that it leaves at the ends of its slices.
//
// Where a slice ends depends on the candidate alone. So one that has a thread need not wait for the
// portfolio's clock: it runs ahead, and the portfolio takes its marks when the clock gets there.
#pragma once

#include <algorithm>
#include <atomic>
#include <deque>
#include <limits>
#include <thread>

#include "portfolio/schedule.h"

namespace rowfold {

inline constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max();

class Runner {
 public:
  Runner(Candidate own, const Monitor& origin)
      : candidate(std::move(own)), context(origin.context()), monitor(origin, context, statistics) {
    monitor.foresee(candidate.estimate);
  }

  std::optional<Status> stop() const {
    return ending && ending->answer && is_stop(ending->answer->status) ? ending->answer->status
                                                                       : monitor.stop_reason();
  }

  /// For its own thread, without the lock. Returns whether a slice ends. Work may be counted before
  /// it is done, so that is only at the next count after the slice's last.
  bool note_work() {
    const std::int64_t earlier = work_.exchange(monitor.work());
    const std::int64_t slice =
        std::clamp(last_.work / kSlicesPerDoubling, kLeastSlice, kLongestSlice);
    return (earlier >= last_.work + slice && monitor.work() > earlier) ||
           monitor.foreseen_work() > kTellingRise * last_.foreseen_work;
  }
  bool was_awaited() const { return work_ > awaited_work_; }

  /// The rest needs the portfolio's lock.
  void mark(bool is_last) {
    last_ = {monitor.work(), monitor.foreseen_work(), monitor.wants_threads(), is_last};
    marks_.push_back(last_);
  }
  bool has_mark() const { return !marks_.empty(); }
  /// Gives its threads back. Returns whether it has ended.
  bool take_mark() {
    const Mark first = marks_.front();
    marks_.pop_front();
    standing = {&candidate, first.work, first.foreseen_work, first.wants_threads};
    return first.is_last;
  }
  /// The point at an iteration limit must repeat, so under one nobody runs ahead.
  bool may_run() const {
    return standing.threads > 0 && (marks_.empty() || !monitor.has_pivot_limit());
  }

  void begin_slice(std::int64_t now, const Grant& grant) {
    standing.threads = grant.threads;
    begun_ = now;
    pace_ = grant.pace;
  }
  /// When its present slice ends, or else the earliest at which it can.
  std::int64_t clock() const {
    return begun_ + pace_ * ((has_mark() ? marks_.front().work : work_.load()) - standing.work);
  }
  /// Asks it to report when its clock has passed this time.
  void await(std::int64_t time) {
    const bool is_awaited = time != kNever && standing.threads > 0 && !has_mark();
    awaited_work_ = is_awaited ? standing.work + (time - begun_) / pace_ : kNever;
  }

  Candidate candidate;
  Standing standing{&candidate, 0, candidate.estimate};
  bool has_started = false;
  std::thread thread;

  // These are its own while it runs.
  Context context;
  Statistics statistics;
  Monitor monitor;
  std::optional<Ending> ending;
  std::exception_ptr fault;

 private:
  // A slice is this share of its work so far, within these limits.
  static constexpr std::int64_t kSlicesPerDoubling = 16;
  static constexpr std::int64_t kLeastSlice = 2'000'000;
  static constexpr std::int64_t kLongestSlice = 200'000'000;
  // A candidate that foresees this much more than before is ranked again at once.
  static constexpr double kTellingRise = 1.25;

  struct Mark {
    std::int64_t work = 0;
    double foreseen_work = 0.0;
    bool wants_threads = false;
    bool is_last = false;
  };

  std::deque<Mark> marks_;
  Mark last_{0, candidate.estimate};
  std::int64_t begun_ = 0;
  std::int64_t pace_ = 1;
  std::atomic<std::int64_t> work_ = 0;
  std::atomic<std::int64_t> awaited_work_ = kNever;
};

}  // namespace rowfold
