// When the approaches that do not lead get their turns, and how long those are.
//
// Whether one pays depends on which rows bind, which no count tells. So each gets one try at the
// whole solve, once the plain simplex has spent the difference between their estimates.
#pragma once

#include "strategy/linking_choice.h"
#include "strategy/structure_choice.h"
#include "support/monitor.h"

namespace rowfold {

/// The approaches that wait.
struct Prospects {
  std::optional<StructureChoice> structures;
  std::optional<LinkingChoice> linking;
};

/// It has either factored rows or linking columns.
struct Turn {
  RowStructure structure;
  std::optional<LinkingChoice> linking;
  double budget;  ///< Of counted work.
};

class Turns {
 public:
  /// Borrows the monitor. The waits begin now.
  Turns(const Model& model, Prospects prospects, Monitor& monitor);

  std::optional<Turn> take_due();

 private:
  Prospects prospects_;
  Monitor& monitor_;
  std::int64_t work_before_;
  double pass_work_;
};

}  // namespace rowfold
