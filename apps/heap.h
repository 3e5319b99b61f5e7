#pragma once

namespace rowfold {

/// Sets up the C library's allocator for few page faults. Does nothing without glibc.
void tune_heap();

}  // namespace rowfold
