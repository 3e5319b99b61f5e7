// Lets Ctrl-C stop work that runs without the GIL.
#pragma once

#include <atomic>
#include <csignal>

namespace rowfold::python {

/// While it lives, SIGINT sets `flag` and then goes on to the earlier handler, through which Python
/// raises KeyboardInterrupt once it runs again. Only the main thread may make one. They may nest.
class InterruptOnSignal {
 public:
  explicit InterruptOnSignal(std::atomic<bool>& flag) : outer_(innermost.load()), flag_(flag) {
    struct sigaction action = current_action();
    innermost = this;
    const bool is_plain_function = (action.sa_flags & SA_SIGINFO) == 0 &&
                                   action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN;
    if (outer_ != nullptr || !is_plain_function) return;
    earlier = action.sa_handler;
    action.sa_handler = handle;
    sigaction(SIGINT, &action, nullptr);
  }

  ~InterruptOnSignal() {
    // A callback may have installed a handler of its own, which then stays.
    if (struct sigaction action = current_action();
        outer_ == nullptr && action.sa_handler == handle) {
      action.sa_handler = earlier;
      sigaction(SIGINT, &action, nullptr);
    }
    innermost = outer_;
    // The handler may be running on another thread, and still see this object.
    while (running_handlers > 0) {
    }
  }

  InterruptOnSignal(const InterruptOnSignal&) = delete;
  InterruptOnSignal& operator=(const InterruptOnSignal&) = delete;

 private:
  static struct sigaction current_action() {
    struct sigaction action = {};
    sigaction(SIGINT, nullptr, &action);
    return action;
  }

  static void handle(int signal) {
    // Python hears first, so that it knows of the signal by the time the work ends.
    earlier.load()(signal);
    ++running_handlers;
    for (const InterruptOnSignal* scope = innermost; scope != nullptr; scope = scope->outer_) {
      scope->flag_ = true;
    }
    --running_handlers;
  }

  static inline std::atomic<const InterruptOnSignal*> innermost = nullptr;
  static inline std::atomic<void (*)(int)> earlier = nullptr;
  static inline std::atomic<int> running_handlers = 0;

  const InterruptOnSignal* outer_;
  std::atomic<bool>& flag_;
};

}  // namespace rowfold::python
