#include "sparse/sparse_vector.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace rowfold {

std::uint64_t drop_noise_and_mark(std::span<double> values) {
  std::uint64_t marks = 0;
#ifdef __SSE2__
  if (values.size() == kMarksInWord) {
#pragma GCC unroll 32
    for (std::size_t k = 0; k < kMarksInWord; k += 2) {
      const __m128d pair = _mm_loadu_pd(&values[k]);
      const __m128d are_large =
          _mm_cmpgt_pd(_mm_andnot_pd(_mm_set1_pd(-0.0), pair), _mm_set1_pd(kDropTolerance));
      _mm_storeu_pd(&values[k], _mm_and_pd(pair, are_large));
      marks |= static_cast<std::uint64_t>(_mm_movemask_pd(are_large)) << k;
    }
    return marks;
  }
#endif
  for (std::size_t k = 0; k < values.size(); ++k) {
    const bool is_large = std::abs(values[k]) > kDropTolerance;
    values[k] = is_large ? values[k] : 0.0;
    marks |= static_cast<std::uint64_t>(is_large) << k;
  }
  return marks;
}

}  // namespace rowfold
