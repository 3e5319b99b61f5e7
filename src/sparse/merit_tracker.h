// Finds the largest of many changing merits without scanning them all.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace rowfold {

/// Keeps an upper bound for each block of merits and for each group of blocks. A change only
/// raises them; a search tightens the ones that mislead it.
template <typename I>
class MeritTracker {
 public:
  explicit MeritTracker(std::int32_t size)
      : groups_(size / (kFan * kFan) + 1, 0.0F),
        blocks_(groups_.size() * kFan, 0.0F),
        merits_(blocks_.size() * kFan, 0.0F) {}

  /// A merit of zero means "no candidate".
  void set(I index, double merit) {
    const auto place = static_cast<std::size_t>(index.value());
    const float value = merits_[place] = static_cast<float>(merit);
    blocks_[place / kFan] = std::max(blocks_[place / kFan], value);
    groups_[place / (kFan * kFan)] = std::max(groups_[place / (kFan * kFan)], value);
  }
  /// Faster than `set` for many changes, but `rebuild` must follow.
  void set_unbounded(I index, double merit) { merits_[index.value()] = static_cast<float>(merit); }
  void rebuild() {
    for (std::size_t block = 0; block < blocks_.size(); ++block) {
      blocks_[block] = largest(&merits_[block * kFan]);
    }
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      groups_[group] = largest(&blocks_[group * kFan]);
    }
  }

  bool is_candidate(I index) const { return merits_[index.value()] > 0.0F; }
  /// None if all merits are zero.
  I best() {
    while (true) {
      const auto top = std::max_element(groups_.begin(), groups_.end());
      if (!(*top > 0.0F)) return I();
      const std::size_t first_block = (top - groups_.begin()) * kFan;
      const std::size_t block = find(blocks_, first_block, *top);
      blocks_[block] = largest(&merits_[block * kFan]);
      if (blocks_[block] == *top) {
        return I(static_cast<std::int32_t>(find(merits_, block * kFan, *top)));
      }
      *top = largest(&blocks_[first_block]);
    }
  }

 private:
  static constexpr std::size_t kFan = 32;

  // Eight running maxima, which the compiler keeps in vector registers. NaN counts as zero.
  static float largest(const float* values) {
    float maxima[8] = {};
    for (std::size_t k = 0; k < kFan; k += 8) {
      for (std::size_t slot = 0; slot < 8; ++slot) {
        maxima[slot] = values[k + slot] > maxima[slot] ? values[k + slot] : maxima[slot];
      }
    }
    return *std::max_element(maxima, maxima + 8);
  }
  static std::size_t find(const std::vector<float>& values, std::size_t first, float wanted) {
    while (values[first] != wanted) ++first;
    return first;
  }

  std::vector<float> groups_;
  std::vector<float> blocks_;
  std::vector<float> merits_;
};

}  // namespace rowfold
