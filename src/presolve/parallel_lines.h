// Finds rows, or columns, that are multiples of each other.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "presolve/working_model.h"

namespace rowfold::presolve {

/// `line` is `factor` times `first`, the first line of its class.
template <typename I>
struct Multiple {
  I first;
  I line;
  double factor;
};

/// Does not depend on the line's order or scale: a hash of the pattern, and the quotient of two
/// weighted sums rounded to single precision.
class Fingerprint {
 public:
  void add(std::int32_t index, double value) {
    std::uint64_t mixed = (index + 1) * kGoldenRatio;
    mixed = (mixed ^ (mixed >> 32)) * kGoldenRatio;
    pattern_ += mixed;
    weighted_ += value * static_cast<std::int32_t>(mixed >> 33);
    total_ += std::abs(value);
  }
  std::uint32_t value() const {
    const auto quotient = static_cast<float>(std::abs(weighted_) / total_);
    return ((pattern_ + std::bit_cast<std::uint32_t>(quotient)) * kGoldenRatio) >> 32;
  }

 private:
  static constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

  std::uint64_t pattern_ = 0;
  double weighted_ = 0.0;
  double total_ = 0.0;
};

template <typename I>
using Prints = std::vector<std::pair<std::uint32_t, I>>;

/// Drops most of the prints that occur once, with two bit sets that fit in the cache.
template <typename I>
void drop_unique(Prints<I>& prints) {
  struct Word {
    std::uint64_t once;
    std::uint64_t twice;
  };
  std::vector<Word> words(std::bit_ceil(prints.size() / 8 + 1));
  const auto word_of = [&](std::uint32_t print) -> Word& {
    return words[(print >> 6) & (words.size() - 1)];
  };
  for (const auto& [print, line] : prints) {
    const std::uint64_t bit = std::uint64_t{1} << (print & 63);
    word_of(print).twice |= word_of(print).once & bit;
    word_of(print).once |= bit;
  }
  std::size_t kept = 0;
  for (const auto& item : prints) {
    const std::uint32_t print = item.first;
    prints[kept] = item;
    kept += (word_of(print).twice >> (print & 63)) & 1;
  }
  prints.resize(kept);
}

/// The factor that takes `first` to `line`, or zero. `scattered` is all zero before and after.
template <typename Minor>
double factor_between(std::span<const Entry<Minor>> first, std::span<const Entry<Minor>> line,
                      IndexedVector<Minor, double>& scattered) {
  // Parallel lines differ only by the rounding of a few operations.
  constexpr double kMismatch = 1e-14;
  if (first.size() != line.size()) return 0.0;
  for (const Entry<Minor>& entry : line) scattered[entry.index] = entry.value;
  const double factor = scattered[first[0].index] / first[0].value;
  const bool parallel = std::all_of(first.begin(), first.end(), [&](const Entry<Minor>& entry) {
    const double value = scattered[entry.index];
    return std::abs(value - factor * entry.value) <= kMismatch * std::abs(value);
  });
  for (const Entry<Minor>& entry : line) scattered[entry.index] = 0.0;
  return parallel ? factor : 0.0;
}

/// The lines that are multiples of an earlier one, class by class.
template <typename Minor, typename Major>
std::vector<Multiple<Major>> find_multiples(WorkingModel& problem, Prints<Major> prints,
                                            std::int32_t minor_count) {
  drop_unique(prints);
  // Open addressing; a slot holds a position in `prints`.
  std::vector<std::int32_t> table(std::bit_ceil(2 * prints.size() + 1), -1);
  IndexedVector<Minor, double> scattered;
  std::vector<Multiple<Major>> multiples;
  for (std::size_t k = 0; k < prints.size() && problem.may_continue(); ++k) {
    const auto [print, line] = prints[k];
    // The high bits, since the prints that are left tend to share their low ones.
    std::size_t slot = (print * table.size()) >> 32;
    for (; table[slot] >= 0; slot = (slot + 1) & (table.size() - 1)) {
      const auto [first_print, first] = prints[table[slot]];
      if (first_print != print) continue;
      scattered.resize(minor_count);
      const double factor =
          factor_between(problem.entries(first), problem.entries(line), scattered);
      if (factor == 0.0) continue;
      multiples.push_back({first, line, factor});
      break;
    }
    if (table[slot] < 0) table[slot] = static_cast<std::int32_t>(k);
  }
  std::sort(multiples.begin(), multiples.end(), [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : a.line < b.line;
  });
  return multiples;
}

}  // namespace rowfold::presolve
