// The nearest point of a polyhedron, by the dual active-set method of Goldfarb and Idnani (1983).
//
// The method only ever asks for a violated constraint, so the polyhedron need not be written out.
#pragma once

#include <functional>
#include <optional>

#include "start/linking/affine.h"

namespace rowfold::linking {

/// The norm sqrt(d'H d) of a step d, for a positive definite H.
class Metric {
 public:
  /// H is diagonal, and a step of `units[j]` along the axis j has length one.
  explicit Metric(const Point& units);

  /// Adds the square of `weight` times the terms' change to the squared norm.
  void add_square(Terms terms, double weight);
  /// Steps that are orthonormal under H.
  const std::vector<Point>& axes() const { return axes_; }

 private:
  std::vector<Point> axes_;
};

/// A function that must be at most zero and is positive at the point, if there is one.
using Separator = std::function<std::optional<Affine>(const Point&)>;

/// Nothing if the polyhedron is empty, as far as rounding can tell. Adds to `work`.
std::optional<Point> project(const Point& from, const Metric& metric, const Separator& separate,
                             std::int64_t& work);

}  // namespace rowfold::linking
