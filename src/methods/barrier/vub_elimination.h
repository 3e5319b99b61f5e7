// Eliminates the VUB rows from the Newton equations by formula (Todd 1994).
//
// A child's sides, with weights w and ratios u, add  sum w (dx - u dx_parent)^2  to the barrier's
// Hessian. Let the child's *slope* s be the mean of the u under these weights, and measure its step
// from s times its parent's:
//
//     dx = T dv,   dx = dv + s dv_parent,   T'H T = D.
//
// D is diagonal. The child has  sum w, and gives its parent  sum w (s - u)^2. A side's *offset*
// s - u is found without cancellation, which a factorization of the same rows could not do.
#pragma once

#include "methods/barrier/passes.h"

namespace rowfold {

class VubElimination {
 public:
  explicit VubElimination(Passes& passes)
      : passes_(passes),
        form_(passes.form()),
        weights_(form_.segment_count()),
        slopes_(form_.children.size()),
        offsets_(form_.ratios.size()),
        steps_(form_.children.empty() ? 0 : form_.segment_count()) {}

  /// Each segment has `own_weight`, and each side's slack has `weight_of(side)`.
  template <typename WeightOf>
  void weigh(double own_weight, const WeightOf& weight_of) {
    const auto scaled_weight = [&](Side side) {
      return weight_of(side) * form_.side_factors[side] * form_.side_factors[side];
    };
    passes_.run({.node = 1, .side = 3}, [&](const NodeBlock& block) {
      if (block.has_children) return weigh_children(block, own_weight, scaled_weight);
      for (const Segment segment : block.segments) weights_[segment] = own_weight;
      for (const Side side : block.sides) weights_[form_.side_segments[side]] += weight_of(side);
    });
    passes_.empty_slots(weights_);
  }

  /// D.
  const SegmentVector<double>& weights() const { return weights_; }
  std::span<const double> slopes() const { return slopes_; }
  double slope(Segment child) const { return slopes_[form_.child_number(child)]; }
  double offset(Side side) const { return offsets_[form_.child_side_number(side)]; }

  /// An entry of T dv.
  double step_of(Segment segment, const NodeVector& dv) const {
    if (segment < form_.first_child) return dv[segment];
    return dv[segment] + slope(segment) * dv[form_.child(segment).parent];
  }
  /// Multiplies the segments' numbers by T'.
  void pass_to_parents(NodeVector& numbers) const {
    if (slopes_.empty()) return;
    passes_.run({.node = 1}, [&](const NodeBlock& block) {
      if (!block.has_children) return;
      for (const Segment child : block.segments) {
        passes_.slot(form_.child(child)) += slope(child) * numbers[child];
      }
    });
    passes_.empty_slots(numbers);
  }

  /// Sets the segments' part of `product` to T'A'dy plus `term_of(segment)`, where dy is the rows'
  /// part of `vector`. The two may be the same.
  template <typename TermOf>
  void multiply_transposed(const NodeVector& vector, NodeVector& product, const TermOf& term_of) {
    passes_.run({.node = 1, .entry = 1}, [&](const NodeBlock& block) {
      for (const Segment segment : block.segments) {
        const double price = dot(form_.matrix[segment], vector);
        product[segment] = price + term_of(segment);
        if (block.has_children) passes_.slot(form_.child(segment)) += slope(segment) * price;
      }
    });
    passes_.empty_slots(product);
  }

  /// Calls `take(row, value)` for each entry of A T dv, and adds up what that returns.
  template <typename Take>
  double multiply(const NodeVector& dv, const Take& take) {
    const auto multiply_rows = [&](const auto& steps) {
      return passes_.sum({.node = 1, .entry = 1}, [&](const NodeBlock& block) {
        double sum = 0.0;
        for (const Row row : block.rows) sum += take(row, dot(form_.by_row[row], steps));
        return sum;
      });
    };
    if (steps_.empty()) return multiply_rows(dv);
    passes_.run({}, [&](const NodeBlock& block) {
      for (const Segment segment : block.segments) steps_[segment] = step_of(segment, dv);
    });
    return multiply_rows(steps_);
  }

 private:
  // The mean is taken from the ratio of the heaviest side, whose offset is then exact to rounding.
  template <typename WeightOf>
  void weigh_children(const NodeBlock& block, double own_weight, const WeightOf& weight_of) {
    Side end = *block.sides.begin();
    for (const Segment child : block.segments) {
      const Side first = end;
      double total = own_weight;
      double heaviest = own_weight;
      double origin = 0.0;
      for (; end < *block.sides.end() && form_.side_segments[end] == child; end = end.next()) {
        const double weight = offsets_[form_.child_side_number(end)] = weight_of(end);
        total += weight;
        origin = weight > heaviest ? form_.ratios[form_.child_side_number(end)] : origin;
        heaviest = std::max(heaviest, weight);
      }
      const std::int32_t first_number = form_.child_side_number(first);
      const std::int32_t end_number = form_.child_side_number(end);
      double shift = -own_weight * origin;
      for (std::int32_t k = first_number; k < end_number; ++k) {
        shift += offsets_[k] * (form_.ratios[k] - origin);
      }
      shift /= total;
      const double slope = slopes_[form_.child_number(child)] = origin + shift;
      double spread = own_weight * slope * slope;
      for (std::int32_t k = first_number; k < end_number; ++k) {
        const double weight = std::exchange(offsets_[k], (origin - form_.ratios[k]) + shift);
        spread += weight * offsets_[k] * offsets_[k];
      }
      weights_[child] = total;
      passes_.slot(form_.child(child)) += spread;
    }
  }

  Passes& passes_;
  const StandardForm& form_;
  SegmentVector<double> weights_;
  std::vector<double> slopes_;
  std::vector<double> offsets_;  // While a child is weighed, its sides' weights.
  SegmentVector<double> steps_;  // T dv, unless T is the identity.
};

}  // namespace rowfold
