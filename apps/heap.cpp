// Large models spend a tenth of their time in page faults unless the heap is set up for them.
#include "heap.h"

#include <cstdint>
#include <cstdlib>
#include <limits>
#include <new>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace rowfold {

void tune_heap() {
#ifdef __GLIBC__
  // Memory that one stage frees serves the next, instead of going back to the system and
  // faulting in again. The heap grows in long steps, which cost nothing until they are touched.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
  mallopt(M_TOP_PAD, 16 << 20);
#endif
}

}  // namespace rowfold

// The shared build is the one for tools that bring their own allocator.
#if defined(__GLIBC__) && defined(ROWFOLD_STATIC_PROGRAM)

namespace {

// A huge page is cleared as a whole, which a small model would not earn back.
constexpr std::size_t kLargeBlock = std::size_t{256} << 10;
constexpr std::uintptr_t kHugePage = std::uintptr_t{2} << 20;

/// Asks for huge pages from the first large block up to the heap's present end.
void advise_huge_pages(void* block) {
  static char* advised_end = nullptr;
  if (advised_end == nullptr) advised_end = static_cast<char*>(block);
  char* const start = advised_end - reinterpret_cast<std::uintptr_t>(advised_end) % kHugePage;
  char* const end = static_cast<char*>(sbrk(0));
  if (end <= advised_end) return;
  madvise(start, end - start, MADV_HUGEPAGE);
  advised_end = end;
}

}  // namespace

void* operator new(std::size_t size) {
  void* block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) throw std::bad_alloc();
  if (size >= kLargeBlock) advise_huge_pages(block);
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#endif
