// The block F11 of a basis: the factored rows and their key variables.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "basis/forest/forest.h"
#include "basis/partitioned_matrix.h"

namespace rowfold {

/// The factored rows are the matrix's first ones, and their keys hold the first positions.
class KeyBlock {
 public:
  virtual ~KeyBlock() = default;

  /// Picks a key for each row among `basics`, or a logical where they do not suffice.
  virtual void choose(std::span<const Variable> basics) = 0;
  virtual Variable key(Row row) const = 0;

  /// Empties `rhs`; `result` must be empty, and may end with noise in it.
  virtual void solve(SparseVector<Row>& rhs, SparseVector<Position>& result) = 0;
  /// Empties `rhs` and adds to `result`.
  virtual void solve_transposed(SparseVector<Position>& rhs, SparseVector<Row>& result) = 0;

  /// Whether `solve` may leave out this row: its key is its logical, on which no other key depends.
  virtual bool is_outside(Row /*row*/) const { return false; }
  /// Marks such rows. They must stay so while they are marked. Empty marks none.
  virtual void set_inactive_rows(const RowVector<Flag>& /*is_inactive*/) {}
  /// How many entries of such rows `solve` has computed.
  virtual std::int64_t outside_work() const { return 0; }

  /// Replaces the key of `row`, and appends each row whose key is now another to `changed`.
  virtual void exchange(Row row, Variable entering, std::vector<Row>& changed) = 0;
};

/// For GUB, network and generalized network rows. Both functions borrow the matrix.
std::unique_ptr<KeyBlock> make_network_keys(const PartitionedMatrix& matrix);
/// For rows with at most two entries besides their logical.
std::unique_ptr<KeyBlock> make_vub_keys(const PartitionedMatrix& matrix);

}  // namespace rowfold
