// Distinct index types, and vectors that accept only their own index.
#pragma once

#include <algorithm>
#include <cassert>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace rowfold {

/// A 32-bit index that does not convert to other kinds. The default value means "none".
template <typename Tag>
class Index {
 public:
  constexpr Index() = default;
  constexpr explicit Index(std::int32_t value) : value_(value) {}

  constexpr std::int32_t value() const { return value_; }
  constexpr bool valid() const { return value_ >= 0; }
  constexpr Index next() const { return Index(value_ + 1); }
  friend constexpr bool operator==(Index a, Index b) { return a.value_ == b.value_; }
  friend constexpr bool operator<(Index a, Index b) { return a.value_ < b.value_; }
  friend constexpr bool operator>(Index a, Index b) { return a.value_ > b.value_; }
  friend constexpr bool operator<=(Index a, Index b) { return a.value_ <= b.value_; }
  friend constexpr bool operator>=(Index a, Index b) { return a.value_ >= b.value_; }

 private:
  std::int32_t value_ = -1;
};

using Row = Index<struct RowTag>;
using Column = Index<struct ColumnTag>;
/// The columns of a model, followed by one logical for each row.
using Variable = Index<struct VariableTag>;

/// The indices first, ..., last - 1, for range-based loops.
template <typename I>
class IndexRange {
 public:
  struct Iterator {
    I index;
    I operator*() const { return index; }
    void operator++() { index = index.next(); }
    bool operator!=(Iterator other) const { return index < other.index; }
  };

  explicit IndexRange(std::int32_t count) : first_(0), last_(count) {}
  IndexRange(I first, I last) : first_(first), last_(last) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {last_}; }

 private:
  I first_;
  I last_;
};

/// A std::vector subscripted by one index type. Use `Flag` for booleans.
template <typename I, typename T>
class IndexedVector {
 public:
  IndexedVector() = default;
  explicit IndexedVector(std::int32_t size, const T& value = T()) : items_(size, value) {}

  T& operator[](I index) {
    assert(index.valid() && index.value() < size());
    return items_[index.value()];
  }
  const T& operator[](I index) const {
    assert(index.valid() && index.value() < size());
    return items_[index.value()];
  }

  std::int32_t size() const { return static_cast<std::int32_t>(items_.size()); }
  bool empty() const { return items_.empty(); }
  IndexRange<I> indices() const { return IndexRange<I>(size()); }
  T* data() { return items_.data(); }
  const T* data() const { return items_.data(); }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

  void assign(std::int32_t size, const T& value) { items_.assign(size, value); }
  void resize(std::int32_t size, const T& value = T()) { items_.resize(size, value); }
  void reserve(std::size_t size) { items_.reserve(size); }
  void fill(const T& value) { std::fill(items_.begin(), items_.end(), value); }
  void clear() { items_.clear(); }
  /// Appends an item and returns its index.
  I push_back(T value) {
    items_.push_back(std::move(value));
    return I(size() - 1);
  }
  bool operator==(const IndexedVector&) const = default;

 private:
  std::vector<T> items_;
};

/// A boolean that std::vector does not pack into bits.
using Flag = std::uint8_t;

template <typename T>
using RowVector = IndexedVector<Row, T>;
template <typename T>
using ColumnVector = IndexedVector<Column, T>;
template <typename T>
using VariableVector = IndexedVector<Variable, T>;

}  // namespace rowfold
