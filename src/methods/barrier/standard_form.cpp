#include "methods/barrier/standard_form.h"

#include <cmath>

namespace rowfold {
namespace {

// A smaller block would not repay handing it to a thread, and more blocks need more slots.
constexpr std::int32_t kLeastBlockSegments = 2048;
constexpr std::int32_t kMostBlocks = 256;

enum class Role : std::uint8_t { kPlain, kParent, kChild, kBound };

class FormBuilder {
 public:
  FormBuilder(const ScaledLp& lp, StandardForm& form)
      : lp_(lp),
        form_(form),
        roles_(lp.variable_count(), Role::kPlain),
        new_rows_(lp.row_count),
        segments_of_parents_(lp.column_count()) {}

  void run() {
    for (const VariableBound& bound : form_.variable_bounds) {
      roles_[bound.parent.index] = Role::kParent;
      roles_[bound.child.index] = Role::kChild;
      roles_[lp_.logical(bound.row)] = Role::kBound;
    }
    for (const Row row : lp_.rows()) {
      if (roles_[lp_.logical(row)] != Role::kBound)
        new_rows_[row] = form_.original_rows.push_back(row);
    }
    form_.rhs.assign(form_.original_rows.size(), 0.0);
    form_.matrix.reserve(lp_.variable_count(), lp_.matrix.nonzero_count());
    for (const Variable variable : lp_.variables()) {
      if (roles_[variable] == Role::kPlain) add_variable(variable);
    }
    form_.first_parent = Segment(form_.segment_count());
    for (const Variable column : lp_.columns()) {
      if (roles_[column] != Role::kParent) continue;
      segments_of_parents_[column] = Segment(form_.segment_count());
      add_variable(column);
    }
    add_children();
    form_.by_row = form_.matrix.transposed(form_.row_count());
    form_.differences = subtract_similar_rows(form_.by_row, form_.segment_count(), form_.rhs);
    if (!form_.differences.empty()) form_.matrix = form_.by_row.transposed(form_.segment_count());
    cut_blocks();
  }

 private:
  void add_variable(Variable variable) {
    const CostShape& shape = lp_.shape;
    if (shape.width(variable, 0) > 0.0) {
      add_segment(variable, 0, shape.lower(variable), shape.right_end(variable, 0));
    } else {
      const double value = form_.fixed_values[variable] = shape.lower(variable);
      for (const Entry<Row>& entry : lp_.matrix[variable]) {
        form_.rhs[new_rows_[entry.index]] -= entry.value * value;
      }
      form_.objective_offset += form_.objective_factor * shape.cost_at(variable, value);
    }
    for (std::int32_t piece = 1; piece <= shape.last_piece(variable); ++piece) {
      const double width = shape.width(variable, piece);
      if (width > 0.0) add_segment(variable, piece, 0.0, width);
    }
  }

  void add_segment(Variable variable, std::int32_t piece, double lower, double upper) {
    for (const Entry<Row>& entry : lp_.matrix[variable]) {
      if (new_rows_[entry.index].valid()) form_.matrix.add(new_rows_[entry.index], entry.value);
    }
    form_.matrix.finish_line();
    form_.cost.push_back(lp_.shape.slope(variable, piece));
    form_.lower.push_back(lower);
    form_.upper.push_back(upper);
    form_.owners.push_back(variable);
    add_sides(lower, upper, 1.0);
  }

  /// For the last segment, which times `entry` lies between the two ends.
  void add_sides(double lower, double upper, double entry) {
    for (const auto& [end, factor] : {std::pair(lower, entry), std::pair(upper, -entry)}) {
      if (std::isinf(end)) continue;
      form_.side_segments.push_back(Segment(form_.segment_count() - 1));
      form_.side_bounds.push_back(end / entry);
      form_.side_factors.push_back(static_cast<float>(factor));
    }
  }

  void add_children() {
    form_.first_child = Segment(form_.segment_count());
    form_.first_child_side = Side(form_.side_count());
    const auto give_new_sides = [&](double ratio) {
      form_.ratios.resize(form_.child_side_number(Side(form_.side_count())), ratio);
    };
    Variable last;
    for (const auto& [row, child, parent] : form_.variable_bounds) {
      if (std::exchange(last, child.index) != child.index) {
        add_variable(child.index);
        give_new_sides(0.0);
        form_.children.push_back({segments_of_parents_[parent.index], 0});
      }
      add_sides(lp_.shape.lower(lp_.logical(row)), lp_.shape.upper(lp_.logical(row)), child.value);
      give_new_sides(-parent.value / child.value);
    }
  }

  void cut_blocks() {
    const std::int32_t size = std::max(kLeastBlockSegments, form_.segment_count() / kMostBlocks);
    const auto row_at = [&](Segment segment) {
      if (segment.value() == form_.segment_count()) return Row(form_.row_count());
      return Row(static_cast<std::int32_t>(std::int64_t{segment.value()} * form_.row_count() /
                                           form_.segment_count()));
    };
    const auto side_at = [&](Segment segment) {
      const SideVector<Segment>& all = form_.side_segments;
      return Side(static_cast<std::int32_t>(std::lower_bound(all.begin(), all.end(), segment) -
                                            all.begin()));
    };
    std::vector<std::int32_t> slots(form_.first_child.value() - form_.first_parent.value(), -1);
    Segment first(0);
    Row first_row(0);
    do {
      const bool has_children = first >= form_.first_child;
      const Segment end(std::min(first.value() + size,
                                 has_children ? form_.segment_count() : form_.first_child.value()));
      form_.blocks.push_back(
          {{first, end}, {side_at(first), side_at(end)}, {first_row, row_at(end)}, has_children});
      if (has_children) assign_slots(form_.blocks.back(), slots);
      first = end;
      first_row = row_at(end);
    } while (first.value() < form_.segment_count());
  }

  /// `slots` has the last slot that each parent has got.
  void assign_slots(const NodeBlock& block, std::vector<std::int32_t>& slots) {
    const std::int64_t first_slot = std::ssize(form_.slot_parents);
    for (const Segment segment : block.segments) {
      StandardForm::Child& child = form_.children[form_.child_number(segment)];
      std::int32_t& slot = slots[child.parent.value() - form_.first_parent.value()];
      if (slot < first_slot) {
        slot = static_cast<std::int32_t>(form_.slot_parents.size());
        form_.slot_parents.push_back(child.parent);
      }
      child.slot = slot;
    }
  }

  const ScaledLp& lp_;
  StandardForm& form_;
  VariableVector<Role> roles_;
  RowVector<Row> new_rows_;
  VariableVector<Segment> segments_of_parents_;
};

}  // namespace

StandardForm::StandardForm(const ScaledLp& lp)
    : variable_bounds(choose_variable_bounds(lp)),
      fixed_values(lp.variable_count(), 0.0),
      objective_factor(lp.objective_factor),
      objective_offset(lp.objective_offset) {
  FormBuilder(lp, *this).run();
}

}  // namespace rowfold
