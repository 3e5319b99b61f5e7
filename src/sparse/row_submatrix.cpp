#include "sparse/row_submatrix.h"

#include <limits>

namespace rowfold {
namespace {

// Besides twice its length, in a row that starts short.
constexpr std::int32_t kSpareRoom = 8;

template <typename T>
T* allocate_raw(std::int64_t count) {
  return static_cast<T*>(::operator new(sizeof(T) * count));
}

// A short row has at most half of its full room, and moves to all of that once.
std::int64_t slot_count(const VariableMatrix& matrix) {
  return std::int64_t{matrix.nonzero_count()} + matrix.nonzero_count() / 2;
}

}  // namespace

RowSubmatrix::RowSubmatrix(const VariableMatrix& matrix, std::int32_t row_count)
    : matrix_(matrix),
      full_lengths_(row_count, 0),
      extents_(row_count),
      entries_(allocate_raw<Entry<Variable>>(slot_count(matrix))),
      source_(allocate_raw<std::int32_t>(slot_count(matrix))),
      location_(allocate_raw<std::int32_t>(matrix.nonzero_count())) {
  for (const Entry<Row>& entry : matrix.entries()) ++full_lengths_[entry.index];
  for (const Row row : extents_.indices()) give_room(row, full_lengths_[row]);
}

void RowSubmatrix::assign(std::span<const Variable> variables) {
  RowVector<std::int64_t> rooms(extents_.size(), kSpareRoom);
  for (const Variable variable : variables) {
    for (const Entry<Row>& entry : matrix_[variable]) rooms[entry.index] += 2;
  }
  const bool can_move = slot_count(matrix_) <= std::numeric_limits<std::int32_t>::max();
  clear();
  used_ = 0;
  for (const Row row : extents_.indices()) {
    const bool starts_short = can_move && 2 * rooms[row] <= full_lengths_[row];
    give_room(row, starts_short ? static_cast<std::int32_t>(rooms[row]) : full_lengths_[row]);
  }
  for (const Variable variable : variables) add(variable);
}

// Moves the row to the first unused slot.
void RowSubmatrix::give_room(Row row, std::int32_t room) {
  const Extent old = extents_[row];
  Extent moved{used_, used_ + old.end - old.start, used_, used_ + room};
  for (std::int32_t slot = old.start; slot < old.parked_end; ++slot) {
    copy_slot(slot, moved.parked_end++);
  }
  extents_[row] = moved;
  used_ = moved.limit;
}

void RowSubmatrix::copy_slot(std::int32_t from, std::int32_t to) {
  entries_.get()[to] = entries_.get()[from];
  source_.get()[to] = source_.get()[from];
  location_.get()[source_.get()[to]] = to;
}

void RowSubmatrix::swap_slots(std::int32_t first, std::int32_t second) {
  std::swap(entries_.get()[first], entries_.get()[second]);
  std::swap(source_.get()[first], source_.get()[second]);
  location_.get()[source_.get()[first]] = first;
  location_.get()[source_.get()[second]] = second;
}

void RowSubmatrix::add(Variable variable) {
  std::int32_t number = matrix_.start(variable);
  for (const Entry<Row>& entry : matrix_[variable]) {
    Extent& extent = extents_[entry.index];
    if (extent.parked_end == extent.limit) [[unlikely]]
      give_room(entry.index, full_lengths_[entry.index]);
    const std::int32_t slot = extent.end++;
    if (const std::int32_t last = extent.parked_end++; last != slot) copy_slot(slot, last);
    entries_.get()[slot] = {variable, entry.value};
    source_.get()[slot] = number;
    location_.get()[number++] = slot;
  }
}

void RowSubmatrix::remove(Variable variable) {
  std::int32_t number = matrix_.start(variable);
  for (const Entry<Row>& entry : matrix_[variable]) {
    Extent& extent = extents_[entry.index];
    copy_slot(--extent.end, location_.get()[number++]);
    if (--extent.parked_end != extent.end) copy_slot(extent.parked_end, extent.end);
  }
}

void RowSubmatrix::park(Variable variable) {
  std::int32_t number = matrix_.start(variable);
  for (const Entry<Row>& entry : matrix_[variable]) {
    swap_slots(--extents_[entry.index].end, location_.get()[number++]);
  }
}

void RowSubmatrix::unpark(Variable variable) {
  std::int32_t number = matrix_.start(variable);
  for (const Entry<Row>& entry : matrix_[variable]) {
    swap_slots(extents_[entry.index].end++, location_.get()[number++]);
  }
}

void RowSubmatrix::unpark_all() {
  for (Extent& extent : extents_) extent.end = extent.parked_end;
}

void RowSubmatrix::clear() {
  for (Extent& extent : extents_) extent.end = extent.parked_end = extent.start;
}

}  // namespace rowfold
