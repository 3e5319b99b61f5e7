// Large models spend a tenth of their time in page faults unless the heap is set up for them.
#include "heap.h"

#include <cstdlib>
#include <limits>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace rowfold {

void tune_heap() {
#ifdef __GLIBC__
  // Memory that one stage frees serves the next, instead of going back to the system and
  // faulting in again. The heap grows in long steps, which cost nothing until they are touched.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
  mallopt(M_TOP_PAD, 16 << 20);
  // A racing thread takes what presolve has freed, too.
  mallopt(M_ARENA_MAX, 1);
#endif
}

void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace rowfold
