#include "start/closure/contracted_lp.h"

#include <algorithm>
#include <set>
#include <utility>

namespace rowfold {
namespace {

using Members = VariableVector<std::vector<Variable>>;

/// Gives each group its entries in the rows that order it, and returns the number of those rows.
std::int32_t order_groups(const Precedences& precedences, const Partition& partition,
                          VariableVector<std::vector<Entry<Row>>>& entries) {
  std::set<std::pair<Variable, Variable>> pairs;
  for (const Precedence& arc : precedences.arcs) {
    const Variable follower = partition.groups[arc.follower];
    const Variable leader = partition.groups[arc.leader];
    if (follower == leader || !pairs.insert({follower, leader}).second) continue;
    const Row row(static_cast<std::int32_t>(pairs.size()) - 1);
    entries[follower].push_back({row, 1.0});
    entries[leader].push_back({row, -1.0});
  }
  return static_cast<std::int32_t>(pairs.size());
}

void add_group(const ScaledLp& lp, std::span<const Variable> members,
               const RowVector<Row>& new_rows, SparseVector<Row>& sum, ScaledLp& contracted) {
  contracted.shape.add_moved(lp.shape, members.front(), 0.0);
  double other_slopes = 0.0;
  for (const Variable member : members) {
    if (member != members.front()) other_slopes += lp.shape.slope(member, 0);
    for (const Entry<Row>& entry : lp.matrix[member]) {
      if (new_rows[entry.index].valid()) sum.add(new_rows[entry.index], entry.value);
    }
  }
  sum.relist();
  for (const Row row : sum.nonzeros()) contracted.matrix.add(row, sum[row]);
  sum.clear();
  contracted.shape.tilt(contracted.matrix.finish_line(), other_slopes);
}

}  // namespace

ScaledLp contract(const ScaledLp& lp, const Precedences& precedences, const Partition& partition) {
  ScaledLp contracted;
  contracted.objective_factor = lp.objective_factor;
  contracted.objective_offset = lp.objective_offset;
  VariableVector<std::vector<Entry<Row>>> order_entries(partition.count);
  const std::int32_t order_count = order_groups(precedences, partition, order_entries);
  contracted.row_count = order_count;
  RowVector<Row> new_rows(lp.row_count);
  for (const Row row : precedences.side_rows) new_rows[row] = Row(contracted.row_count++);

  Members members(partition.count);
  for (const Variable column : lp.columns()) members[partition.groups[column]].push_back(column);
  SparseVector<Row> sum(contracted.row_count);
  for (const Variable group : members.indices()) {
    for (const Entry<Row>& entry : order_entries[group])
      contracted.matrix.add(entry.index, entry.value);
    add_group(lp, members[group], new_rows, sum, contracted);
  }
  for (const Row row : contracted.rows()) {
    contracted.matrix.add(row, -1.0);
    contracted.matrix.finish_line();
    if (row.value() < order_count) contracted.shape.add_variable(-kInfinity, 0.0, 0.0);
  }
  for (const Row row : precedences.side_rows)
    contracted.shape.add_moved(lp.shape, lp.logical(row), 0.0);
  return contracted;
}

}  // namespace rowfold
