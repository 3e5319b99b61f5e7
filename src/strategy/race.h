// Two ways to an answer, each on a thread of its own. The one that needs less counted work wins,
// whichever ends first on the clock, so a race always has the same result.
#pragma once

#include <functional>

#include "support/monitor.h"

namespace rowfold {

/// It counts its work in the monitor that it is given, and changes nothing else.
using Runner = std::function<Solution(Monitor&)>;

/// `first` runs on the caller's thread and with its monitor, and wins a tie. Once it has done
/// `head_start` work, `pick_second` is called and its choice joins in. The monitor ends up with the
/// winner's account. The log and the progress callback are called only on the caller's thread.
Solution race(const Runner& first, std::int64_t head_start,
              const std::function<Runner()>& pick_second, Monitor& monitor);

}  // namespace rowfold
