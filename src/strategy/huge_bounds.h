// Sets aside the bounds that lie far above all other numbers of a model, until one is needed.
//
// Such a bound nearly always stands for none. A method that visits it loses the digits of all other
// numbers, and a point that rests on it loses those of the objective.
#pragma once

#include <optional>
#include <vector>

#include "model/model.h"
#include "model/solution.h"

namespace rowfold {

class HugeBounds {
 public:
  /// Borrows the model. The bounds on which `start` rests stay.
  HugeBounds(const Model& model, const Basis* start);

  const Model& original() const { return original_; }
  /// The model to solve: always the same object, without the bounds that are set aside.
  const Model& working() const { return relaxed_ ? *relaxed_ : original_; }
  /// Brings back those that the point violates or the ray runs into. Returns whether there are any.
  bool restore_needed(const Solution& solution);
  bool restore_all();

 private:
  struct Side {
    Variable variable;
    int direction;  ///< +1 for an upper bound, and -1 for a lower one.
  };

  double bound_of(Side side) const;
  void set_bound(Side side, double bound);
  template <typename IsNeeded>
  bool restore_if(IsNeeded is_needed);

  const Model& original_;
  std::optional<Model> relaxed_;
  std::vector<Side> set_aside_;
};

}  // namespace rowfold
