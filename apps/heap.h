#pragma once

namespace rowfold {

/// Sets up the C library's allocator for few page faults. Does nothing without glibc.
void tune_heap();

/// Hands the free pages, which the tuned heap keeps, back to the system. Those that are used again
/// must fault in again.
void release_free_memory();

}  // namespace rowfold
