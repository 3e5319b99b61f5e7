// One variable that stands for a sum of several, each used up in the order of its cost.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "presolve/working_model.h"

namespace rowfold::presolve {

/// `scale` times a variable that is not fixed, at a cost of `slope` for a unit of the product.
struct Summand {
  Variable variable;
  double scale;
  double slope;
  Interval bounds;

  Interval range() const { return bounds.times(scale); }
};

/// offset + the sum of the terms. Its least cost is convex, with one piece for each term that can
/// move: on piece p, term `first + p` moves, those before it are at their greatest and the rest at
/// their least.
struct TermSum {
  double offset = 0.0;
  std::span<const Summand> terms;
  /// Piece p runs from `ends[p]` to `ends[p + 1]`; they increase strictly.
  std::span<const double> ends;
  std::int32_t first = 0;

  /// Sorts `terms` and fills `ends`, of which the result is a view. There is none if the cost has
  /// no lower bound, or if rounding swallows a piece.
  static std::optional<TermSum> arrange(double offset, std::vector<Summand>& terms,
                                        std::vector<double>& ends);
  TermSum kept_in(UndoStack& stack) const {
    return {offset, stack.keep(terms), stack.keep(ends), first};
  }

  std::int32_t piece_count() const { return static_cast<std::int32_t>(ends.size()) - 1; }
  double slope(std::int32_t piece) const { return terms[first + piece].slope; }
  Interval range() const { return {ends.front(), ends.back()}; }
  /// The cost at `ends[1]`.
  double first_cost() const;

  /// Gives each term its value, price and status. One is basic if the sum is. Minus `price` is a
  /// subgradient of the sum's cost.
  void split(Point& point, double total, BasisStatus status, double price) const;
};

}  // namespace rowfold::presolve
