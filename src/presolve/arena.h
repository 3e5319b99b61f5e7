// Memory for many small arrays that all end together. libc++ before 16 has no <memory_resource>.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace rowfold::presolve {

class Arena {
 public:
  /// Uninitialised room, which lasts as long as the arena. No destructor is run.
  template <typename T>
  T* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    if (std::align(alignof(T), bytes, next_, room_) == nullptr) {
      block_size_ = std::max(block_size_ + block_size_ / 2, bytes + alignof(T));
      next_ = blocks_.emplace_back(new std::byte[block_size_]).get();
      room_ = block_size_;
      std::align(alignof(T), bytes, next_, room_);
    }
    T* const items = static_cast<T*>(next_);
    next_ = items + count;
    room_ -= bytes;
    return items;
  }

 private:
  std::vector<std::unique_ptr<std::byte[]>> blocks_;
  std::size_t block_size_ = 1024;
  void* next_ = nullptr;
  std::size_t room_ = 0;
};

}  // namespace rowfold::presolve
