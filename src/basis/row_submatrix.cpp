#include "basis/row_submatrix.h"

namespace rowfold {
namespace {

template <typename T>
T* allocate_raw(std::int32_t count) {
  return static_cast<T*>(::operator new(sizeof(T) * count));
}

}  // namespace

RowSubmatrix::RowSubmatrix(const VariableMatrix& matrix, std::int32_t row_count)
    : matrix_(matrix),
      extents_(row_count),
      entries_(allocate_raw<Entry<Variable>>(matrix.nonzero_count())),
      source_(allocate_raw<std::int32_t>(matrix.nonzero_count())),
      location_(allocate_raw<std::int32_t>(matrix.nonzero_count())) {
  for (const Entry<Row>& entry : matrix.entries()) ++extents_[entry.index].end;
  std::int32_t start = 0;
  for (Extent& extent : extents_) {
    const std::int32_t capacity = extent.end;
    extent = {start, start};
    start += capacity;
  }
}

void RowSubmatrix::add(Variable variable) {
  std::int32_t number = matrix_.start(variable);
  for (const Entry<Row>& entry : matrix_[variable]) {
    const std::int32_t slot = extents_[entry.index].end++;
    entries_.get()[slot] = {variable, entry.value};
    source_.get()[slot] = number;
    location_.get()[number++] = slot;
  }
}

void RowSubmatrix::remove(Variable variable) {
  std::int32_t number = matrix_.start(variable);
  for (const Entry<Row>& entry : matrix_[variable]) {
    const std::int32_t slot = location_.get()[number++];
    const std::int32_t last = --extents_[entry.index].end;
    entries_.get()[slot] = entries_.get()[last];
    source_.get()[slot] = source_.get()[last];
    location_.get()[source_.get()[slot]] = slot;
  }
}

void RowSubmatrix::clear() {
  for (Extent& extent : extents_) extent.end = extent.start;
}

}  // namespace rowfold
