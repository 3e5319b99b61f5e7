#include "model/huge_pages.h"

#include <sys/mman.h>

#include <cstdint>
#include <memory>

namespace rowfold {

void advise_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#if 0
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  // Only the pages that lie wholly inside the block are its own to advise on.
  if (std::align(kHugePage, kHugePage, block, bytes) != nullptr) {
    madvise(block, bytes - bytes % kHugePage, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace rowfold
