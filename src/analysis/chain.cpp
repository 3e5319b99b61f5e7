#include "analysis/chain.h"

#include <fmt/format.h>

#include <cmath>

#include "analysis/progress_log.h"
#include "runtime/errors.h"
#include "runtime/thread_team.h"

namespace rowfold {

Chain::Chain(Model own, SolveOptions options, const Context& context, std::optional<Basis> start)
    : model(std::move(own)),
      options_(std::move(options)),
      context_(context.silent()),
      basis_(std::move(start)) {
  if (options_.exact) throw UsageError("a sweep is solved in floating point, and not with --exact");
  options_.threads = 1;
}

SolveResult Chain::solve() {
  SolveResult result =
      rowfold::solve(model, options_, context_, basis_ ? &*basis_ : nullptr, &kept_);
  if (std::optional<Basis> last = result.basis()) basis_ = std::move(last);
  return result;
}

// Each run pays for one start from afar, so there are as many runs as each has cases.
void share_cases(std::size_t count, std::int32_t threads, const Context& context,
                 const std::function<void(std::size_t, std::size_t)>& work) {
  if (count == 0) return;
  const auto length = static_cast<std::size_t>(std::ceil(std::sqrt(count)));
  std::vector<std::exception_ptr> faults((count + length - 1) / length);
  std::atomic<bool> has_failed = false;
  ProgressLog progress(context);
  ThreadTeam team(threads == 0 ? auto_threads() : threads);
  // The first fault in the cases' order is passed on, whichever came first in time.
  team.run(static_cast<std::int32_t>(faults.size()), [&](std::size_t run, std::int32_t member) {
    if (has_failed) return;
    try {
      if (member == 0 && progress.is_due()) {
        context.info(
            fmt::format("{:>7.1f} s  at case {} of {}", context.seconds(), run * length, count));
      }
      work(run * length, std::min(count, (run + 1) * length));
    } catch (...) {
      faults[run] = std::current_exception();
      has_failed = true;
    }
  });
  for (const std::exception_ptr& fault : faults) {
    if (fault) std::rethrow_exception(fault);
  }
}

}  // namespace rowfold
