// Asks the system for huge pages under long arrays. Otherwise the faults on their first use take a
// fifth of the time of a large model that is quickly solved.
#pragma once

#include <cstddef>
#include <vector>

namespace rowfold {

/// Does nothing for a short block, or where the system has no such pages.
void advise_huge_pages(void* block, std::size_t bytes);

/// As `reserve`, for an array that is about to be filled.
template <typename T>
void reserve_pages(std::vector<T>& items, std::size_t count) {
  if (count <= items.capacity()) return;
  items.reserve(count);
  advise_huge_pages(items.data(), count * sizeof(T));
}

}  // namespace rowfold
