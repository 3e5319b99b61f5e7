// Hands the heap's free pages back to the system.
#pragma once

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace rowfold {

/// For between two long stages, where the blocks of the second would not fit the holes that the
/// first has left. Pages that are used again must fault in again.
inline void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace rowfold
