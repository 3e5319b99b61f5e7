// A candidate that is under way keeps its own stack: the caller's, or that of a thread which sleeps
// while it has no grant. The ends of slices are handled in the order of a clock of counted work, so
// what is decided does not depend on which thread is faster.
#include "portfolio/portfolio.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <list>
#include <stdexcept>
#include <system_error>
#include <thread>

#include "portfolio/relay.h"
#include "portfolio/runner.h"
#include "runtime/machine.h"

namespace rowfold {
namespace {

constexpr std::chrono::milliseconds kBetweenChecks{20};
constexpr double kSecondsBetweenLines = 5.0;

/// Unwinds a candidate that has lost.
struct Outrun {};

class Portfolio {
 public:
  Portfolio(std::int32_t threads, Monitor& monitor)
      : threads_(threads), monitor_(monitor), home_(monitor.context()), relay_(home_, changed_) {}
  Portfolio(const Portfolio&) = delete;
  Portfolio& operator=(const Portfolio&) = delete;
  ~Portfolio() { dismiss(); }

  std::vector<Solution> run(std::vector<Candidate> candidates) {
    Lock lock(mutex_);
    enlist(std::move(candidates), monitor_, living_.begin());
    dispatch();
    while (true) {
      wait_on_callers_thread(lock, [this] { return for_caller_ != nullptr || is_over(); });
      if (for_caller_ == nullptr) break;
      run_to_end(*std::exchange(for_caller_, nullptr), true, lock);
    }
    lock.unlock();
    dismiss();
    lock.lock();
    relay_.deliver(lock);
    return results();
  }

 private:
  using Lock = Relay::Lock;
  /// At an iteration limit the others finish their slices first, so that their points repeat.
  enum class Phase { kRacing, kDraining, kStopping, kDecided };

  void enlist(std::vector<Candidate> candidates, const Monitor& origin,
              std::vector<Runner*>::iterator place) {
    for (Candidate& candidate : candidates) {
      place = living_.insert(place, &runners_.emplace_back(std::move(candidate), origin)) + 1;
    }
  }

  // What a candidate's own thread does.

  void run_to_end(Runner& runner, bool is_callers, Lock& lock) {
    connect(runner, is_callers);
    lock.unlock();
    Ending ending;
    try {
      const Monitor::Watch watch(runner.monitor, [&] { look(runner, is_callers); });
      ending = runner.candidate.run(runner.monitor);
    } catch (const Outrun&) {
      ending.reason = "another was sooner";
    } catch (const Stopped& stop) {
      runner.monitor.note_stop(stop.status);
    } catch (...) {
      runner.fault = std::current_exception();
    }
    lock.lock();
    runner.ending = std::move(ending);
    if (is_callers) is_caller_free_ = true;
    if (runner.fault && !lacks_memory(runner.fault)) decide(&runner);
    // A stop by the clock or by the user would not repeat anyway, and so waits for nobody.
    const std::optional<Status> stop = runner.stop();
    if (stop && stop != Status::kIterationLimit) stop_all(*stop);
    runner.mark(true);
    advance_clock();
  }

  void connect(Runner& runner, bool is_callers) {
    Context& context = runner.context;
    if (!is_callers) context.interrupt = &is_called_off_;
    if (!is_callers && home_.on_progress) {
      context.on_progress = [this](const Progress& progress) {
        Lock lock(mutex_);
        return relay_.ask(progress, lock);
      };
    }
    if (is_callers || !home_.log) return;
    context.log = [this, &runner](LogLevel level, std::string_view line) {
      const Lock lock(mutex_);
      relay_.post(level, fmt::format("{}: {}", runner.candidate.name, line));
    };
  }

  void look(Runner& runner, bool is_callers) {
    Monitor& monitor = runner.monitor;
    const bool ends_slice = runner.note_work();
    if (!ends_slice && !runner.was_awaited() && !is_called_off_) return;
    Lock lock(mutex_);
    if (ends_slice) runner.mark(false);
    advance_clock();
    if (ends_slice) {
      log_leader(runner);
      const Stopwatch pause;
      const auto may_go_on = [&] { return runner.may_run() || phase_ >= Phase::kStopping; };
      is_callers ? wait_on_callers_thread(lock, may_go_on) : changed_.wait(lock, may_go_on);
      monitor.note_pause(pause.seconds());
      monitor.grant_threads(std::max(1, runner.standing.threads));
    }
    if (phase_ == Phase::kDecided) throw Outrun();
    if (phase_ == Phase::kStopping) monitor.note_stop(stop_);
  }

  void wait_on_callers_thread(Lock& lock, const std::function<bool()>& is_done) {
    while (relay_.has_news() || !is_done()) {
      relay_.listen(true);
      if (const std::optional<Status> stop = home_.stop_reason()) stop_all(*stop);
      changed_.wait_for(lock, kBetweenChecks, [&] { return relay_.has_news() || is_done(); });
      try {
        relay_.deliver(lock);
      } catch (...) {
        lock.lock();
        callback_fault_ = std::current_exception();
        decide(nullptr);
        break;
      }
    }
    relay_.listen(false);
  }

  // The rest needs the lock.

  /// Handles the ends of slices, as far as no running candidate can still come before them.
  void advance_clock() {
    while (phase_ < Phase::kStopping) {
      Runner* first = nullptr;
      std::int64_t first_clock = kNever;
      std::int64_t first_mark = kNever;
      for (Runner* runner : living_) {
        if (runner->standing.threads == 0) continue;
        const std::int64_t clock = runner->clock();
        if (runner->has_mark()) first_mark = std::min(first_mark, clock);
        if (clock < first_clock) std::tie(first, first_clock) = std::pair(runner, clock);
      }
      for (Runner* runner : living_) runner->await(first_mark);
      if (first == nullptr) stop_all(Status::kIterationLimit);
      if (first == nullptr || !first->has_mark()) return;
      now_ = first_clock;
      if (first->take_mark()) retire(*first);
      if (phase_ == Phase::kRacing) dispatch();
    }
  }

  void retire(Runner& runner) {
    const bool is_favourite = &runner == living_.front();
    const double rank = rank_of(runner.standing, is_favourite, earlier_rank_);
    if (is_favourite) earlier_rank_ = rank;
    const auto place = living_.erase(std::find(living_.begin(), living_.end(), &runner));
    if (runner.fault && !is_favourite) {
      runner.fault = nullptr;
      runner.ending->reason = "it does not fit in memory";
    }
    if (runner.stop() && !has_answer(runner)) {
      if (std::exchange(phase_, Phase::kDraining) == Phase::kRacing) leader_ = &runner;
    } else if (runner.fault || runner.ending->answer) {
      decide(&runner);
    } else {
      if (!runner.ending->reason.empty())
        say(LogLevel::kInfo, runner, "ends: " + runner.ending->reason);
      for (Candidate& heir : runner.ending->heirs) heir.wait += rank;
      enlist(std::move(runner.ending->heirs), runner.monitor, place);
      if (living_.empty() && phase_ == Phase::kRacing) decide(nullptr);
    }
  }

  static bool has_answer(const Runner& runner) {
    return runner.ending && runner.ending->answer && !is_stop(runner.ending->answer->status);
  }

  static bool lacks_memory(const std::exception_ptr& fault) {
    try {
      std::rethrow_exception(fault);
    } catch (const std::bad_alloc&) {
      return true;
    } catch (...) {
      return false;
    }
  }

  void dispatch() {
    std::vector<Runner*> able = living_;
    std::erase_if(able, [this](const Runner* runner) {
      return !runner->has_started && !may_start_threads_ && !is_caller_free_;
    });
    std::vector<Standing> standings;
    standings.reserve(able.size());
    for (const Runner* runner : able) standings.push_back(runner->standing);
    const Schedule plan = schedule(standings, may_start_threads_ ? threads_ : 1, earlier_rank_);
    if (Runner* earlier = std::exchange(leader_, able[plan.leader]);
        earlier && earlier != leader_ && !leader_->has_started) {
      say(LogLevel::kDetail, *leader_, "has the least rank, ahead of " + earlier->candidate.name);
    }
    for (const Grant& grant : plan.grants) {
      Runner& runner = *able[grant.place];
      if (!runner.has_started && !start(runner)) return dispatch();
      runner.begin_slice(now_, grant);
    }
    changed_.notify_all();
  }

  bool start(Runner& runner) {
    if (std::exchange(is_caller_free_, false)) {
      for_caller_ = &runner;
    } else {
      try {
        runner.thread = std::thread([this, &runner] {
          Lock lock(mutex_);
          run_to_end(runner, false, lock);
        });
      } catch (const std::system_error& error) {
        say(LogLevel::kInfo, runner, fmt::format("gets no thread: {}", error.what()));
        return may_start_threads_ = false;
      }
    }
    if (started_count_++ > 0)
      say(LogLevel::kDetail, runner,
          fmt::format("starts after {:.2g} units of work", static_cast<double>(now_)));
    return runner.has_started = true;
  }

  void stop_all(Status reason) {
    if (phase_ >= Phase::kStopping) return;
    phase_ = Phase::kStopping;
    stop_ = reason;
    is_called_off_ = true;
    changed_.notify_all();
  }

  void decide(Runner* winner) {
    phase_ = Phase::kDecided;
    leader_ = winner;
    is_called_off_ = true;
    changed_.notify_all();
  }

  bool is_over() const {
    return phase_ >= Phase::kStopping &&
           std::all_of(runners_.begin(), runners_.end(),
                       [](const Runner& runner) { return !runner.has_started || runner.ending; });
  }

  void say(LogLevel level, const Runner& runner, std::string_view text) {
    if (level == LogLevel::kDetail && !home_.verbose) return;
    relay_.post(level, fmt::format("{} {}", runner.candidate.name, text));
  }

  void log_leader(const Runner& runner) {
    if (&runner != leader_ || home_.seconds() < next_line_second_) return;
    next_line_second_ = home_.seconds() + kSecondsBetweenLines;
    relay_.post(LogLevel::kInfo, fmt::format("{:>7.1f} s {} leads: {}, memory {:.0f} MB",
                                             home_.seconds(), runner.candidate.name,
                                             runner.monitor.latest_figures(), 1e-6 * peak_bytes()));
  }

  // These two run on the caller's thread, without the lock.

  void dismiss() {
    {
      const Lock lock(mutex_);
      if (phase_ < Phase::kStopping) decide(nullptr);
    }
    for (Runner& runner : runners_) {
      if (runner.thread.joinable()) runner.thread.join();
    }
  }

  std::vector<Solution> results() {
    if (callback_fault_) std::rethrow_exception(callback_fault_);
    // An answer that came just as the run was stopped is an answer all the same.
    for (Runner& runner : runners_) {
      if (phase_ == Phase::kStopping && has_answer(runner)) decide(&runner);
    }
    if (leader_ == nullptr) throw std::logic_error("every candidate has given up");
    if (leader_->fault) std::rethrow_exception(leader_->fault);
    monitor_.adopt(leader_->monitor, now_);
    std::vector<Solution> found;
    for (Runner& runner : runners_) {
      if (!runner.ending || !runner.ending->answer) continue;
      if (phase_ == Phase::kStopping) runner.ending->answer->status = stop_;
      if (phase_ == Phase::kStopping || &runner == leader_)
        found.push_back(std::move(*runner.ending->answer));
    }
    if (phase_ == Phase::kStopping) monitor_.note_stop(stop_);
    if (found.empty()) throw Stopped(stop_);
    if (phase_ == Phase::kDecided && started_count_ > 1)
      home_.info(leader_->candidate.name + " has the answer");
    return found;
  }

  std::int32_t threads_;
  Monitor& monitor_;
  const Context& home_;

  std::mutex mutex_;
  std::condition_variable changed_;
  Relay relay_;
  std::list<Runner> runners_;
  std::vector<Runner*> living_;  // In the order of the list, the favourite first.
  Runner* leader_ = nullptr;     // In the end, the winner.
  Runner* for_caller_ = nullptr;
  bool is_caller_free_ = true;
  bool may_start_threads_ = true;
  std::int32_t started_count_ = 0;
  Phase phase_ = Phase::kRacing;
  Status stop_ = Status::kInterrupted;
  std::exception_ptr callback_fault_;
  std::int64_t now_ = 0;
  double earlier_rank_ = 0.0;
  double next_line_second_ = kSecondsBetweenLines;
  // It spares a running candidate the lock.
  std::atomic<bool> is_called_off_ = false;
};

}  // namespace

std::vector<Solution> run_portfolio(std::vector<Candidate> candidates, std::int32_t threads,
                                    Monitor& monitor) {
  return Portfolio(threads, monitor).run(std::move(candidates));
}

}  // namespace rowfold
