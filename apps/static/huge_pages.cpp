// Backs a large heap with huge pages. Only the static program does, because the shared one is for
// tools that bring their own allocator.
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)

namespace {

// A huge page is cleared as a whole, which a small model would not earn back.
constexpr std::size_t kLargeBlock = std::size_t{256} << 10;
constexpr std::uintptr_t kHugePage = std::uintptr_t{2} << 20;
// The heap's spare room above a block is advised with it; `tune_heap` keeps this much.
constexpr std::size_t kSpareRoom = std::size_t{16} << 20;

/// Keeps no state, so any thread may call it. The system skips what is not mapped.
void advise_huge_pages(void* block, std::size_t size) {
  const std::size_t offset = reinterpret_cast<std::uintptr_t>(block) % kHugePage;
  madvise(static_cast<char*>(block) - offset, offset + size + kSpareRoom, MADV_HUGEPAGE);
}

}  // namespace

void* operator new(std::size_t size) {
  void* block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) throw std::bad_alloc();
  if (size >= kLargeBlock) advise_huge_pages(block, size);
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#endif
