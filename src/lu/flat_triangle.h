// A triangular solve as one loop without a branch.
//
// The lines of a sparse factor hold a few entries each. Where most are needed, a solve line by line
// spends more on mispredicted loop ends and zero tests than on arithmetic. Here all entries are one
// list of steps x[target] -= factor * x[source], in the order of the solve.
#pragma once

#include <vector>

#include "lu/lu_factors.h"

namespace rowfold {

/// The entries of two vectors at one rank.
struct ValuePair {
  using Vector = double __attribute__((vector_size(16)));
  Vector both = {};
};

class FlatTriangle {
 public:
  bool is_built() const { return !extents_.empty(); }
  void clear() { extents_.clear(); }
  std::int64_t step_count() const { return count_; }

  /// Takes those entries of the first `count` lines that lie in the first `count` ranks, each line
  /// times `scale_of` its rank.
  template <typename Lines, typename ScaleOf>
  void build(const Lines& lines, std::int32_t count, bool ascends, ScaleOf scale_of) {
    extents_.resize(count);
    count_ = 0;
    for (std::int32_t k = 0; k < count; ++k) {
      const Rank source(ascends ? k : count - 1 - k);
      const std::size_t needed = count_ + lines.length(source);
      if (needed > steps_.size()) steps_.resize(2 * needed);
      const double scale = scale_of(source);
      extents_[source].first = count_;
      for (const Entry<Rank>& entry : lines[source]) {
        steps_[count_] = {source, entry.index, scale * entry.value};
        count_ += entry.index.value() < count ? 1 : 0;
      }
      extents_[source].last = count_;
    }
  }

  /// Makes the steps from this rank do nothing.
  void silence(Rank source) {
    if (source.value() >= extents_.size()) return;
    for (std::int32_t k = extents_[source].first; k < extents_[source].last; ++k)
      steps_[k].factor = 0.0;
  }

  void solve(double* values) const {
#pragma GCC unroll 4
    for (const Step& step : std::span(steps_).first(count_))
      values[step.target.value()] -= step.factor * values[step.source.value()];
  }
  void solve(ValuePair* pairs) const {
    for (const Step& step : std::span(steps_).first(count_))
      pairs[step.target.value()].both -= step.factor * pairs[step.source.value()].both;
  }

 private:
  struct Step {
    Rank source;
    Rank target;
    double factor = 0.0;
  };
  struct Extent {
    std::int32_t first = 0;
    std::int32_t last = 0;
  };

  std::vector<Step> steps_;
  std::int32_t count_ = 0;
  IndexedVector<Rank, Extent> extents_;
};

}  // namespace rowfold
