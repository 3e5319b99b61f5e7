// Backs a large heap with huge pages. Only the static program does, because the shared one is for
// tools that bring their own allocator.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <new>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)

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
