// Keys of variable upper bound rows: the forest of the transposed LP
// (Agbadudu and Balachandran 1977).
#include "basis/key_block.h"

namespace rowfold {
namespace {

/// Each column is a node. A row whose logical is not its key is an arc between its columns, and
/// has the arc's tail for key. A column that is no key roots its tree with a loop of its own.
/// Arcs are numbered as the rows, and the loops after them.
class VubKeys final : public KeyBlock {
 public:
  VubKeys(const VariableMatrix& matrix, std::int32_t row_count, std::int32_t factored_count)
      : matrix_(matrix),
        column_count_(matrix.line_count() - row_count),
        arcs_(factored_count),
        keys_(factored_count),
        is_inactive_(factored_count, 0),
        forest_(column_count_),
        by_node_(column_count_),
        by_arc_(column_count_) {
    for (const Variable column : IndexRange<Variable>(column_count_)) {
      for (const Entry<Row>& entry : matrix[column]) {
        if (entry.index.value() >= factored_count) break;
        Arc& arc = arcs_[entry.index];
        arc = {Variable(entry.index.value()), node_of(column), arc.tail, entry.value,
               arc.tail_value};
      }
    }
    list_active_entries();
  }

  void choose(std::span<const Variable> basics) override {
    VariableVector<Flag> basic(matrix_.line_count(), 0);
    for (const Variable variable : basics) basic[variable] = 1;
    std::vector<Arc> arcs;
    for (const Variable column : IndexRange<Variable>(column_count_)) {
      if (basic[column] == 0) arcs.push_back(loop_of(column));
    }
    for (const Row row : arcs_.indices()) {
      keys_[row] = logical_of(row);
      if (basic[keys_[row]] == 0 && arcs_[row].tail.valid()) arcs.push_back(arcs_[row]);
    }
    forest_.build(arcs, Variable(arcs_.size()));
    for (const Row node : IndexRange<Row>(column_count_)) {
      if (const Row row = row_keyed_by(node); row.valid()) keys_[row] = column_of(node);
    }
  }

  Variable key(Row row) const override { return keys_[row]; }

  void solve(SparseVector<Row>& rhs, SparseVector<Position>& result) override {
    for (const Row row : rhs.nonzeros()) {
      const double value = rhs.take(row);
      if (!is_slack(row)) {
        by_arc_.insert(position_at(node_of(keys_[row])), value);
      } else if (is_inactive_[row] == 0) {
        result.insert(position_at(row), -value);
      }
    }
    rhs.forget();
    forest_.solve_transposed(by_arc_, by_node_);
    by_node_.sort_if_dense();
    for (const Row node : by_node_.nonzeros()) {
      const double value = by_node_.take(node);
      if (std::abs(value) <= kDropTolerance) continue;
      result.add(position_at(row_keyed_by(node)), value);
      for (const Entry<Row>& entry : active_entries_[column_of(node)]) {
        if (!is_slack(entry.index)) continue;
        result.add(position_at(entry.index), entry.value * value);
        ++outside_work_;
      }
    }
    by_node_.forget();
    result.sort_if_dense();
  }

  void solve_transposed(SparseVector<Position>& rhs, SparseVector<Row>& result) override {
    for (const Position position : rhs.nonzeros()) {
      const Row row = row_at(position);
      const double value = rhs.take(position);
      if (!is_slack(row)) {
        by_node_.add(node_of(keys_[row]), value);
        continue;
      }
      const Arc& arc = arcs_[row];
      result.add(row, -value);
      if (arc.tail.valid()) by_node_.add(arc.tail, arc.tail_value * value);
      if (arc.head.valid()) by_node_.add(arc.head, arc.head_value * value);
    }
    rhs.forget();
    forest_.solve(by_node_, by_arc_);
    for (const Position position : by_arc_.nonzeros()) {
      const double value = by_arc_.take(position);
      if (const Row row = row_keyed_by(row_at(position)); row.valid()) result.add(row, value);
    }
    by_arc_.forget();
  }

  bool is_outside(Row row) const override { return is_slack(row); }

  void set_inactive_rows(const RowVector<Flag>& is_inactive) override {
    for (const Row row : arcs_.indices())
      is_inactive_[row] = is_inactive.empty() ? Flag{0} : is_inactive[row];
    list_active_entries();
  }

  std::int64_t outside_work() const override { return outside_work_; }

  // Transposed, what leaves the keys enters the forest, and what enters them leaves it.
  void exchange(Row row, Variable entering, std::vector<Row>& changed) override {
    const Arc arc = is_slack(row) ? arcs_[row] : loop_of(keys_[row]);
    Row node = node_of(entering);
    if (entering.value() >= column_count_) {
      const Row released(entering.value() - column_count_);
      node = node_of(keys_[released]);
      keys_[released] = entering;
      changed.push_back(released);
    }
    forest_.exchange(node, arc);
    note_key(node, changed);
    for (const auto& swap : forest_.swaps()) note_key(swap.second, changed);
  }

 private:
  static Row node_of(Variable column) { return Row(column.value()); }
  static Variable column_of(Row node) { return Variable(node.value()); }
  Variable logical_of(Row row) const { return Variable(column_count_ + row.value()); }
  bool is_slack(Row row) const { return keys_[row].value() >= column_count_; }

  void list_active_entries() {
    active_entries_.clear();
    for (const Variable column : IndexRange<Variable>(column_count_)) {
      for (const Entry<Row>& entry : matrix_[column]) {
        if (entry.index.value() >= arcs_.size()) break;
        if (is_inactive_[entry.index] == 0) active_entries_.add(entry.index, entry.value);
      }
      active_entries_.finish_line();
    }
  }

  Arc loop_of(Variable column) const {
    return {Variable(arcs_.size() + column.value()), node_of(column), Row(), -1.0, 0.0};
  }
  Row row_keyed_by(Row node) const {
    const std::int32_t arc = forest_.key(node).variable.value();
    return arc < arcs_.size() ? Row(arc) : Row();
  }
  void note_key(Row node, std::vector<Row>& changed) {
    const Row row = row_keyed_by(node);
    if (!row.valid()) return;
    keys_[row] = column_of(node);
    changed.push_back(row);
  }

  const VariableMatrix& matrix_;
  std::int32_t column_count_;
  RowVector<Arc> arcs_;
  RowVector<Variable> keys_;
  RowVector<Flag> is_inactive_;
  VariableMatrix active_entries_;  // Each column's, in the factored rows.
  std::int64_t outside_work_ = 0;
  Forest forest_;
  SparseVector<Row> by_node_;
  SparseVector<Position> by_arc_;
};

}  // namespace

std::unique_ptr<KeyBlock> make_vub_keys(const VariableMatrix& matrix, std::int32_t row_count,
                                        std::int32_t factored_count) {
  return std::make_unique<VubKeys>(matrix, row_count, factored_count);
}

}  // namespace rowfold
