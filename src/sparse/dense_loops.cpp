#include "sparse/dense_loops.h"

#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace rowfold {
namespace {

using Four [[gnu::vector_size(32)]] = double;

/// How far a listing has come.
struct Listed {
  std::size_t read = 0;
  std::size_t written = 0;
};

#ifdef __x86_64__
// NOLINTBEGIN(portability-simd-intrinsics)

[[gnu::target("avx512f,popcnt")]] Listed list_avx512(std::span<double> values, double noise,
                                                     std::int32_t* indices) {
  const __m512d least = _mm512_set1_pd(noise);
  __m512i places = _mm512_set_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  Listed done;
  for (; done.read + 16 <= values.size(); done.read += 16) {
    unsigned marks = 0;
#pragma GCC unroll 2
    for (const unsigned half : {0U, 8U}) {
      const __m512d eight = _mm512_loadu_pd(&values[done.read + half]);
      const __mmask8 large = _mm512_cmp_pd_mask(_mm512_abs_pd(eight), least, _CMP_GT_OQ);
      _mm512_storeu_pd(&values[done.read + half], _mm512_maskz_mov_pd(large, eight));
      marks |= unsigned{large} << half;
    }
    _mm512_storeu_si512(indices + done.written, _mm512_maskz_compress_epi32(marks, places));
    done.written += std::popcount(marks);
    places = _mm512_add_epi32(places, _mm512_set1_epi32(16));
  }
  return done;
}

// For each byte, the places of its set bits, a byte each.
constexpr auto kBitPlaces = [] {
  std::array<std::uint64_t, 256> table{};
  for (unsigned marks = 0; marks < table.size(); ++marks) {
    for (int bit = 7; bit >= 0; --bit) {
      if ((marks >> bit & 1) != 0) table[marks] = table[marks] << 8 | bit;
    }
  }
  return table;
}();

[[gnu::target("avx2,popcnt")]] Listed list_avx2(std::span<double> values, double noise,
                                                std::int32_t* indices) {
  const __m256d least = _mm256_set1_pd(noise);
  Listed done;
  for (; done.read + 8 <= values.size(); done.read += 8) {
    unsigned marks = 0;
#pragma GCC unroll 2
    for (const unsigned half : {0U, 4U}) {
      const __m256d four = _mm256_loadu_pd(&values[done.read + half]);
      const __m256d large =
          _mm256_cmp_pd(_mm256_andnot_pd(_mm256_set1_pd(-0.0), four), least, _CMP_GT_OQ);
      _mm256_storeu_pd(&values[done.read + half], _mm256_and_pd(large, four));
      marks |= _mm256_movemask_pd(large) << half;
    }
    const __m256i places = _mm256_add_epi32(
        _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<std::int64_t>(kBitPlaces[marks]))),
        _mm256_set1_epi32(static_cast<int>(done.read)));
    std::memcpy(indices + done.written, &places, sizeof places);
    done.written += std::popcount(marks);
  }
  return done;
}

[[gnu::target("avx512f")]] std::uint64_t mark_avx512(const RatioBlock& block, double smallest_pivot,
                                                     double limit) {
  constexpr __mmask8 kAll = 0xff;
  std::uint64_t marks = 0;
  for (int k = 0; k < RatioBlock::kLength; k += 8) {
    const __m512d move =
        _mm512_maskz_cvtepi32_pd(kAll, _mm256_cvtepi8_epi32(_mm_loadu_si64(block.moves + k)));
    const __m512d pivot = move * (block.sign * _mm512_loadu_pd(block.entries + k));
    const __m512d distance = move * _mm512_loadu_pd(block.reduced_costs + k);
    const unsigned near = _mm512_cmp_pd_mask(pivot, _mm512_set1_pd(smallest_pivot), _CMP_GE_OQ) &
                          _mm512_cmp_pd_mask(limit * pivot, distance, _CMP_GE_OQ);
    const unsigned both = _mm512_cmp_pd_mask(move, _mm512_set1_pd(2.0), _CMP_EQ_OQ) &
                          _mm512_cmp_pd_mask(pivot, _mm512_setzero_pd(), _CMP_NEQ_OQ);
    marks |= std::uint64_t{near | both} << k;
  }
  return marks;
}

[[gnu::target("avx2")]] std::uint64_t mark_avx2(const RatioBlock& block, double smallest_pivot,
                                                double limit) {
  std::uint64_t marks = 0;
  for (int k = 0; k < RatioBlock::kLength; k += 4) {
    std::int32_t moves = 0;
    std::memcpy(&moves, block.moves + k, sizeof moves);
    const __m256d move = _mm256_cvtepi32_pd(_mm_cvtepi8_epi32(_mm_cvtsi32_si128(moves)));
    const __m256d pivot = move * (block.sign * _mm256_loadu_pd(block.entries + k));
    const __m256d distance = move * _mm256_loadu_pd(block.reduced_costs + k);
    const __m256d near =
        _mm256_and_pd(_mm256_cmp_pd(pivot, _mm256_set1_pd(smallest_pivot), _CMP_GE_OQ),
                      _mm256_cmp_pd(limit * pivot, distance, _CMP_GE_OQ));
    const __m256d both = _mm256_and_pd(_mm256_cmp_pd(move, _mm256_set1_pd(2.0), _CMP_EQ_OQ),
                                       _mm256_cmp_pd(pivot, _mm256_setzero_pd(), _CMP_NEQ_OQ));
    marks |= static_cast<std::uint64_t>(_mm256_movemask_pd(_mm256_or_pd(near, both))) << k;
  }
  return marks;
}

// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace

std::size_t list_nonzeros(std::span<double> values, double noise, void* indices,
                          [[maybe_unused]] InstructionSet set) {
  auto* const list = static_cast<std::int32_t*>(indices);
  Listed done;
#ifdef __x86_64__
  if (set == InstructionSet::kAvx512) done = list_avx512(values, noise, list);
  if (set == InstructionSet::kAvx2) done = list_avx2(values, noise, list);
#endif
  for (; done.read < values.size(); ++done.read) {
    const bool is_large = std::abs(values[done.read]) > noise;
    values[done.read] = is_large ? values[done.read] : 0.0;
    list[done.written] = static_cast<std::int32_t>(done.read);
    done.written += is_large ? 1 : 0;
  }
  return done.written;
}

void subtract_multiple(std::span<double> target, const double* source, double factor,
                       InstructionSet set) {
  run_vectorized(set, [target, source, factor] {
    double* const values = target.data();
    const double* const terms = source;
    const double multiple = factor;
    const std::size_t count = target.size();
    std::size_t k = 0;
    for (; k + 4 <= count; k += 4) {
      Four sum;
      Four term;
      std::memcpy(&sum, values + k, sizeof sum);
      std::memcpy(&term, terms + k, sizeof term);
      sum -= multiple * term;
      std::memcpy(values + k, &sum, sizeof sum);
    }
    for (; k < count; ++k) values[k] -= multiple * terms[k];
  });
}

// Two sums of four lanes each, so that no addition waits for the one before.
double dense_dot(std::span<const double> first, const double* second, InstructionSet set) {
  double total = 0.0;
  run_vectorized(set, [first, second, &total] {
    const auto add_products = [&](std::size_t k, Four& sum) {
      Four left;
      Four right;
      std::memcpy(&left, first.data() + k, sizeof left);
      std::memcpy(&right, second + k, sizeof right);
      sum += left * right;
    };
    Four even{};
    Four odd{};
    std::size_t k = 0;
    for (; k + 8 <= first.size(); k += 8) {
      add_products(k, even);
      add_products(k + 4, odd);
    }
    double rest = 0.0;
    for (; k < first.size(); ++k) rest += first[k] * second[k];
    even += odd;
    total = ((even[0] + even[2]) + (even[1] + even[3])) + rest;
  });
  return total;
}

void rotate(std::span<double> first, double* second, double cosine, double sine,
            InstructionSet set) {
  run_vectorized(set, [first, second, cosine, sine] {
    const auto turn = [upper = first.data(), lower = second, c = cosine, s = sine](
                          std::size_t k, auto& x, auto& y) {
      std::memcpy(&x, upper + k, sizeof x);
      std::memcpy(&y, lower + k, sizeof y);
      const auto turned = c * x + s * y;
      y = c * y - s * x;
      std::memcpy(upper + k, &turned, sizeof x);
      std::memcpy(lower + k, &y, sizeof y);
    };
    const std::size_t count = first.size();
    std::size_t k = 0;
    for (Four x, y; k + 4 <= count; k += 4) turn(k, x, y);
    for (double x = 0.0, y = 0.0; k < count; ++k) turn(k, x, y);
  });
}

std::uint64_t mark_short_ratios(const RatioBlock& block, double smallest_pivot, double limit,
                                [[maybe_unused]] InstructionSet set) {
#ifdef __x86_64__
  if (set == InstructionSet::kAvx512) return mark_avx512(block, smallest_pivot, limit);
  if (set == InstructionSet::kAvx2) return mark_avx2(block, smallest_pivot, limit);
#endif
  std::uint64_t marks = 0;
  for (int k = 0; k < RatioBlock::kLength; ++k) {
    const double move = block.moves[k];
    const double pivot = move * (block.sign * block.entries[k]);
    const int near = static_cast<int>(pivot >= smallest_pivot) &
                     static_cast<int>(limit * pivot >= move * block.reduced_costs[k]);
    const int both = static_cast<int>(move == 2.0) & static_cast<int>(pivot != 0.0);
    marks |= static_cast<std::uint64_t>(near | both) << k;
  }
  return marks;
}

}  // namespace rowfold
