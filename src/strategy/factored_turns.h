// When the structures that do not lead get their turns, and how long those are.
//
// Whether factored rows pay depends on how many explicit rows bind, which no count of rows tells.
// So the simplex without them runs first, and each kind then gets one try at the whole solve. The
// nearer it came to leading, the sooner and the longer.
#pragma once

#include <optional>

#include "strategy/structure_choice.h"
#include "support/monitor.h"

namespace rowfold {

class FactoredTurns {
 public:
  struct Turn {
    RowStructure structure;
    std::int64_t budget;  ///< Of counted work.
  };

  /// Borrows the model and the monitor. The waits begin now.
  FactoredTurns(const Model& model, std::span<const Prospect> prospects, Monitor& monitor);

  /// A structure is detected only once its turn could be due.
  std::optional<Turn> take_due();

 private:
  struct Waiting {
    Prospect prospect;
    double wait;  // In passes.
    std::optional<RowStructure> structure = {};
  };

  void detect(Waiting& waiting);

  const Model& model_;
  Monitor& monitor_;
  std::int64_t work_before_;
  double pass_work_;
  std::vector<Waiting> waiting_;
};

}  // namespace rowfold
