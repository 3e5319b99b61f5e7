// Tells which sides hold with equality at the optimum, in any units.
//
// As mu falls, so does the ratio of slack to dual at an active side, and it rises at any other
// (El-Bakry, Tapia and Zhang 1994). One step may be short or mostly rounding error, so a point is
// compared with the last one whose mu was much greater.
#pragma once

#include "methods/barrier/iterate.h"

namespace rowfold {

class ActiveSides {
 public:
  explicit ActiveSides(Passes& passes)
      : passes_(passes), ratios_(passes.form().side_count(), 1.0), next_ratios_(ratios_) {}

  /// For each iterate.
  void follow(const Iterate& point, double mu) {
    if (!(mu < kTellingFall * next_mu_)) return;
    if (next_mu_ < kInfinity) std::swap(ratios_, next_ratios_);
    next_mu_ = mu;
    passes_.run({.side = 1}, [&](const NodeBlock& block) {
      for (const Side side : block.sides)
        next_ratios_[side] = point.slacks[side] / point.duals[side];
    });
  }

  /// For the latest iterate.
  SideVector<Flag> marks(const Iterate& point) const {
    SideVector<Flag> is_active(ratios_.size());
    const auto count = static_cast<std::int32_t>(passes_.form().blocks.size());
    // It also serves after a stop, so it counts no work.
    passes_.team().run(count, [&](std::int32_t block, std::int32_t) {
      for (const Side side : passes_.form().blocks[block].sides) {
        is_active[side] = point.slacks[side] < ratios_[side] * point.duals[side] ? 1 : 0;
      }
    });
    return is_active;
  }

 private:
  // The products of one iterate differ from mu by about this factor.
  static constexpr double kTellingFall = 1.0 / 30.0;

  Passes& passes_;
  SideVector<double> ratios_;
  SideVector<double> next_ratios_;
  double next_mu_ = kInfinity;
};

}  // namespace rowfold
