// The names of rows or columns, packed into one buffer.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "model/index.h"

namespace rowfold {

/// Names in index order. A view that it returns lasts until the next `push_back`.
template <typename I>
class NameList {
 public:
  std::int32_t size() const { return static_cast<std::int32_t>(starts_.size()) - 1; }
  bool empty() const { return size() == 0; }

  std::string_view operator[](I index) const {
    const std::size_t start = starts_[index.value()];
    return {text_.data() + start, starts_[index.value() + 1] - start};
  }
  I push_back(std::string_view name) {
    text_.append(name);
    starts_.push_back(text_.size());
    return I(size() - 1);
  }
  bool operator==(const NameList&) const = default;

 private:
  std::string text_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace rowfold
