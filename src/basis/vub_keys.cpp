// Keys of variable upper bound rows: the forest of the transposed LP
// (Agbadudu and Balachandran 1977).
#include "basis/key_block.h"

namespace rowfold {
namespace {

/// Each row may have a *leaf*, a column that is in no other factored row. Where the key is that or
/// the logical, no other key depends on it, and the row is *closed*: it is solved last, by itself.
///
/// The other columns are nodes. A row that is not closed is an arc between its nodes, and has the
/// arc's tail for key. A node that is no key roots its tree with a loop of its own. Arcs are
/// numbered as the rows, and the loops after them.
class VubKeys final : public KeyBlock {
 public:
  explicit VubKeys(const PartitionedMatrix& matrix)
      : matrix_(matrix),
        column_count_(matrix.whole().line_count() - matrix.row_count()),
        arcs_(matrix.factored_count()),
        leaves_(matrix.factored_count()),
        keys_(matrix.factored_count()),
        factors_(matrix.factored_count(), 0.0),
        is_inactive_(matrix.factored_count(), 0),
        nodes_(column_count_),
        forest_(number_nodes()),
        by_node_(forest_.node_count()),
        by_arc_(forest_.node_count()) {
    list_active_entries();
  }

  void choose(std::span<const Variable> basics) override {
    VariableVector<Flag> basic(matrix_.whole().line_count(), 0);
    for (const Variable variable : basics) basic[variable] = 1;
    std::vector<Arc> arcs;
    for (const Row node : columns_.indices()) {
      if (basic[columns_[node]] == 0) arcs.push_back(loop_of(node));
    }
    for (const Row row : arcs_.indices()) {
      const Variable leaf = leaves_[row].index;
      const bool takes_leaf = basic[logical_of(row)] == 0 && leaf.valid() && basic[leaf] != 0;
      close(row, takes_leaf ? leaf : logical_of(row));
      if (basic[keys_[row]] == 0 && arcs_[row].tail.valid()) arcs.push_back(arcs_[row]);
    }
    forest_.build(arcs, Variable(arcs_.size()));
    for (const Row node : columns_.indices()) note_key(node);
  }

  Variable key(Row row) const override { return keys_[row]; }

  void solve(SparseVector<Row>& rhs, SparseVector<Position>& result) override {
    for (const Row row : rhs.nonzeros()) {
      const double value = rhs.take(row);
      if (!is_closed(row)) {
        by_arc_.insert(position_at(nodes_[keys_[row]]), value);
      } else if (is_inactive_[row] == 0) {
        result.insert(position_at(row), factors_[row] * value);
      }
    }
    rhs.forget();
    forest_.solve_transposed(by_arc_, by_node_);
    by_node_.sort_if_dense();
    for (const Row node : by_node_.nonzeros()) {
      const double value = by_node_.take(node);
      if (std::abs(value) <= kDropTolerance) continue;
      result.add(position_at(row_keyed_by(node)), value);
      for (const Entry<Row>& entry : active_entries_[node]) {
        if (!is_closed(entry.index)) continue;
        result.add(position_at(entry.index), -factors_[entry.index] * entry.value * value);
        outside_work_ += is_outside(entry.index) ? 1 : 0;
      }
    }
    by_node_.forget();
    result.sort_if_dense();
  }

  void solve_transposed(SparseVector<Position>& rhs, SparseVector<Row>& result) override {
    for (const Position position : rhs.nonzeros()) {
      const Row row = row_at(position);
      const double value = rhs.take(position);
      if (!is_closed(row)) {
        by_node_.add(nodes_[keys_[row]], value);
        continue;
      }
      const Arc& arc = arcs_[row];
      const double multiplier = factors_[row] * value;
      result.add(row, multiplier);
      if (arc.tail.valid()) by_node_.add(arc.tail, -arc.tail_value * multiplier);
      if (arc.head.valid()) by_node_.add(arc.head, -arc.head_value * multiplier);
    }
    rhs.forget();
    forest_.solve(by_node_, by_arc_);
    for (const Position position : by_arc_.nonzeros()) {
      const double value = by_arc_.take(position);
      if (const Row row = row_keyed_by(row_at(position)); row.valid()) result.add(row, value);
    }
    by_arc_.forget();
  }

  bool is_outside(Row row) const override { return keys_[row] == logical_of(row); }

  void set_inactive_rows(const RowVector<Flag>& is_inactive) override {
    for (const Row row : arcs_.indices())
      is_inactive_[row] = is_inactive.empty() ? Flag{0} : is_inactive[row];
    list_active_entries();
  }

  std::int64_t outside_work() const override { return outside_work_; }

  // Transposed, what leaves the keys enters the forest, and what enters them leaves it.
  void exchange(Row row, Variable entering, std::vector<Row>& changed) override {
    const bool was_closed = is_closed(row);
    const Arc arc = was_closed ? arcs_[row] : loop_of(nodes_[keys_[row]]);
    Row node = entering.value() < column_count_ ? nodes_[entering] : Row();
    if (!node.valid()) {
      const Row closing = matrix_.whole()[entering].front().index;
      const Variable old_key = keys_[closing];
      close(closing, entering);
      changed.push_back(closing);
      if (closing == row && was_closed) return;
      node = nodes_[old_key];
    }
    forest_.exchange(node, arc);
    if (note_key(node)) changed.push_back(row_keyed_by(node));
    for (const auto& swap : forest_.swaps()) {
      if (note_key(swap.second)) changed.push_back(row_keyed_by(swap.second));
    }
  }

 private:
  Variable logical_of(Row row) const { return Variable(column_count_ + row.value()); }
  bool is_closed(Row row) const { return factors_[row] != 0.0; }

  /// Returns their number.
  std::int32_t number_nodes() {
    for (const Variable column : nodes_.indices()) {
      const std::span<const Entry<Row>> entries = matrix_.factored_part(column);
      if (entries.size() == 1 && !leaves_[entries[0].index].index.valid()) {
        leaves_[entries[0].index] = {column, entries[0].value};
      } else if (!entries.empty()) {
        nodes_[column] = columns_.push_back(column);
        for (const Entry<Row>& entry : entries) {
          Arc& arc = arcs_[entry.index];
          arc = {Variable(entry.index.value()), nodes_[column], arc.tail, entry.value,
                 arc.tail_value};
        }
      }
    }
    return columns_.size();
  }

  void list_active_entries() {
    active_entries_.clear();
    for (const Variable column : columns_) {
      for (const Entry<Row>& entry : matrix_.factored_part(column)) {
        if (is_inactive_[entry.index] == 0) active_entries_.add(entry.index, entry.value);
      }
      active_entries_.finish_line();
    }
  }

  Arc loop_of(Row node) const {
    return {Variable(arcs_.size() + node.value()), node, Row(), -1.0, 0.0};
  }
  Row row_keyed_by(Row node) const {
    const std::int32_t arc = forest_.key(node).variable.value();
    return arc < arcs_.size() ? Row(arc) : Row();
  }
  void close(Row row, Variable key) {
    keys_[row] = key;
    factors_[row] = key == logical_of(row) ? -1.0 : 1.0 / leaves_[row].value;
  }
  /// Returns whether the node is one.
  bool note_key(Row node) {
    const Row row = row_keyed_by(node);
    if (!row.valid()) return false;
    keys_[row] = columns_[node];
    factors_[row] = 0.0;
    return true;
  }

  const PartitionedMatrix& matrix_;
  std::int32_t column_count_;
  RowVector<Arc> arcs_;
  RowVector<Entry<Variable>> leaves_;
  RowVector<Variable> keys_;
  RowVector<double> factors_;  // The inverse of a closed row's pivot, and zero for the others.
  RowVector<Flag> is_inactive_;
  VariableVector<Row> nodes_;
  RowVector<Variable> columns_;            // By node.
  SparseMatrix<Row, Row> active_entries_;  // Each node's, in the factored rows.
  std::int64_t outside_work_ = 0;
  Forest forest_;
  SparseVector<Row> by_node_;
  SparseVector<Position> by_arc_;
};

}  // namespace

std::unique_ptr<KeyBlock> make_vub_keys(const PartitionedMatrix& matrix) {
  return std::make_unique<VubKeys>(matrix);
}

}  // namespace rowfold
