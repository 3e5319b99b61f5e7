// The LP as the interior point method sees it.
#pragma once

#include "methods/barrier/row_differences.h"
#include "methods/barrier/variable_bounds.h"

namespace rowfold {

/// A finite bound of a segment, which may move with its parent.
using Side = Index<struct SideTag>;
template <typename T>
using SegmentVector = IndexedVector<Segment, T>;
template <typename T>
using SideVector = IndexedVector<Side, T>;

/// What one thread takes at a time. Blocks do not depend on the number of threads, so neither does
/// a sum that is taken block by block.
struct NodeBlock {
  IndexRange<Segment> segments;
  IndexRange<Side> sides;  ///< Those of the segments.
  IndexRange<Row> rows;
  /// Either all its segments are children, or none.
  bool has_children;

  template <typename Visit>
  void for_each_node(Visit visit) const {
    for (const Segment segment : segments) visit(segment);
    for (const Row row : rows) visit(row);
  }
};

/// Minimise cost'x subject to A x = rhs, and for each side
///
///     factor (x - ratio x_parent - bound) >= 0.
///
/// A variable is the sum of its segments: the first lies in its first piece, and each other between
/// zero and the width of its own. A VUB row is no row here, but one or two sides of its child.
/// The children come last among the segments, the parents before them, and sides are in the order
/// of their segments.
struct StandardForm {
  explicit StandardForm(const ScaledLp& lp);

  /// A block adds its children's terms to a `slot` of its own for each parent.
  struct Child {
    Segment parent;
    std::int32_t slot;
  };

  SparseMatrix<Segment, Row> matrix;
  SparseMatrix<Row, Segment> by_row;
  RowVector<double> rhs;
  SegmentVector<double> cost;
  SegmentVector<double> lower;
  SegmentVector<double> upper;
  SideVector<Segment> side_segments;
  SideVector<double> side_bounds;
  /// One for a constant lower bound, and minus one for an upper.
  SideVector<float> side_factors;
  std::vector<NodeBlock> blocks;

  Segment first_parent;
  Segment first_child;
  Side first_child_side;
  std::vector<Child> children;
  /// For each side of a child; zero for a constant bound.
  std::vector<double> ratios;
  std::vector<Segment> slot_parents;

  // The way back to the LP.
  SegmentVector<Variable> owners;
  RowVector<Row> original_rows;
  std::vector<RowDifference> differences;
  /// In the order of their sides, of which the row's lower one comes first.
  std::vector<VariableBound> variable_bounds;
  /// Where each variable is while all its segments are zero.
  VariableVector<double> fixed_values;
  /// The model's objective is `objective_factor` times the cost, plus `objective_offset`.
  double objective_factor;
  double objective_offset;

  std::int32_t row_count() const { return rhs.size(); }
  std::int32_t segment_count() const { return cost.size(); }
  std::int32_t side_count() const { return side_bounds.size(); }
  std::int32_t node_count() const { return segment_count() + row_count(); }
  IndexRange<Row> rows() const { return rhs.indices(); }
  IndexRange<Segment> segments() const { return cost.indices(); }
  IndexRange<Side> sides() const { return side_bounds.indices(); }

  std::int32_t child_number(Segment child) const { return child.value() - first_child.value(); }
  std::int32_t child_side_number(Side side) const {
    return side.value() - first_child_side.value();
  }
  const Child& child(Segment segment) const { return children[child_number(segment)]; }
  double ratio(Side side) const {
    return side < first_child_side ? 0.0 : ratios[child_side_number(side)];
  }
};

/// A number for each segment, and then one for each row.
class NodeVector {
 public:
  explicit NodeVector(const StandardForm& form)
      : first_row_(form.segment_count()), values_(form.node_count(), 0.0) {}

  double& operator[](Segment segment) { return values_[segment.value()]; }
  double operator[](Segment segment) const { return values_[segment.value()]; }
  double& operator[](Row row) { return values_[first_row_ + row.value()]; }
  double operator[](Row row) const { return values_[first_row_ + row.value()]; }

  std::span<double> all() { return values_; }
  std::span<const double> all() const { return values_; }
  std::span<const double> segments() const { return all().first(first_row_); }
  std::span<const double> rows() const { return all().subspan(first_row_); }

 private:
  std::size_t first_row_;
  std::vector<double> values_;
};

template <typename I, typename Vector>
double dot(std::span<const Entry<I>> line, const Vector& vector) {
  double sum = 0.0;
  for (const Entry<I>& entry : line) sum += entry.value * vector[entry.index];
  return sum;
}

}  // namespace rowfold
