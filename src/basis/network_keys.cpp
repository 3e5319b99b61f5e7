// Keys of rows in which no column has three entries: the forest itself.
#include "basis/key_block.h"

namespace rowfold {
namespace {

class NetworkKeys final : public KeyBlock {
 public:
  explicit NetworkKeys(const PartitionedMatrix& matrix)
      : matrix_(matrix.whole()),
        first_logical_(matrix.logical_of(Row(0))),
        forest_(matrix.factored_count()) {}

  void choose(std::span<const Variable> basics) override {
    std::vector<Arc> arcs;
    arcs.reserve(basics.size());
    for (const Variable variable : basics) {
      const Arc arc = arc_of(matrix_, variable, forest_.node_count());
      if (arc.tail.valid()) arcs.push_back(arc);
    }
    forest_.build(arcs, first_logical_);
  }

  Variable key(Row row) const override { return forest_.key(row).variable; }

  void solve(SparseVector<Row>& rhs, SparseVector<Position>& result) override {
    forest_.solve(rhs, result);
  }

  void solve_transposed(SparseVector<Position>& rhs, SparseVector<Row>& result) override {
    forest_.solve_transposed(rhs, result);
  }

  void exchange(Row row, Variable entering, std::vector<Row>& changed) override {
    forest_.exchange(row, arc_of(matrix_, entering, forest_.node_count()));
    changed.push_back(row);
    for (const auto& swap : forest_.swaps()) changed.push_back(swap.second);
  }

 private:
  const VariableMatrix& matrix_;
  Variable first_logical_;
  Forest forest_;
};

}  // namespace

std::unique_ptr<KeyBlock> make_network_keys(const PartitionedMatrix& matrix) {
  return std::make_unique<NetworkKeys>(matrix);
}

}  // namespace rowfold
