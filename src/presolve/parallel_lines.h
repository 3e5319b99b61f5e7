// Finds rows, or columns, that are multiples of each other.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "presolve/problem.h"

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
template <typename Minor>
std::uint64_t fingerprint(std::span<const Entry<Minor>> line) {
  constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  std::uint64_t pattern = 0;
  double weighted = 0.0;
  double total = 0.0;
  for (const Entry<Minor>& entry : line) {
    std::uint64_t mixed = (entry.index.value() + 1) * kGoldenRatio;
    mixed = (mixed ^ (mixed >> 32)) * kGoldenRatio;
    pattern += mixed;
    weighted += entry.value * static_cast<std::int32_t>(mixed >> 33);
    total += std::abs(entry.value);
  }
  const auto quotient =
      std::bit_cast<std::uint32_t>(static_cast<float>(std::abs(weighted) / total));
  return (pattern + quotient) * kGoldenRatio;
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

/// The plain lines of two or more entries that are multiples of an earlier one, class by class.
template <typename Major, typename Minor>
std::vector<Multiple<Major>> find_multiples(Problem& problem, std::int32_t major_count,
                                            std::int32_t minor_count) {
  std::vector<std::pair<std::uint32_t, Major>> prints;
  for (const Major line : IndexRange<Major>(major_count)) {
    if (problem.length(line) < 2 || !problem.is_plain(line)) continue;
    prints.emplace_back(fingerprint(problem.entries(line)) >> 32, line);
  }
  // Open addressing; a slot holds a position in `prints`.
  std::vector<std::int32_t> table(std::bit_ceil(2 * prints.size() + 1), -1);
  IndexedVector<Minor, double> scattered;
  std::vector<Multiple<Major>> multiples;
  for (std::size_t k = 0; k < prints.size() && problem.may_continue(); ++k) {
    const auto [print, line] = prints[k];
    std::size_t slot = print & (table.size() - 1);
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
