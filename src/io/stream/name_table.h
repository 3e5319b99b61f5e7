// Finding an index by its name.
#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

#include "model/name_list.h"

namespace rowfold {

/// A name of up to 12 bytes, padded with zeros; or the hash of a longer one. Names hold no NUL.
struct NameKey {
  static constexpr std::size_t kInlineLength = 12;
  /// No short name has this tail, in which a zero byte comes between others.
  static constexpr std::uint32_t kHashed = 0xFF0000FF;

  std::uint64_t head = 0;
  std::uint32_t tail = 0;

  static NameKey of(std::string_view name) {
    if (name.size() > kInlineLength) return hashed(name);
    char padded[kInlineLength] = {};
    name.copy(padded, kInlineLength);
    return of_padded({padded, name.size()});
  }
  /// Faster, for a name from whose start 12 bytes may be read.
  static NameKey of_padded(std::string_view name) {
    if (name.size() > kInlineLength) return hashed(name);
    const char* mask =
        &"\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\0\0\0\0\0\0\0\0\0\0\0"[kInlineLength -
                                                                                  name.size()];
    return {load<std::uint64_t>(name.data()) & load<std::uint64_t>(mask),
            load<std::uint32_t>(name.data() + 8) & load<std::uint32_t>(mask + 8)};
  }

  /// Whether equal keys mean equal names.
  bool exact() const { return tail != kHashed; }
  std::uint32_t hash() const { return static_cast<std::uint32_t>(mix(head ^ tail * kOdd) >> 32); }
  bool operator==(const NameKey&) const = default;

 private:
  static constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15;  // 2^64 over the golden ratio

  template <typename T>
  static T load(const char* bytes) {
    T value;
    std::memcpy(&value, bytes, sizeof value);
    return value;
  }
  static std::uint64_t mix(std::uint64_t word) {
    word *= kOdd;
    return (word ^ word >> 32) * kOdd;
  }
  [[gnu::noinline]] static NameKey hashed(std::string_view name) {
    std::uint64_t state = name.size();
    for (std::size_t at = 0; at + 8 < name.size(); at += 8) {
      state = mix(state ^ load<std::uint64_t>(name.data() + at));
    }
    return {mix(state ^ load<std::uint64_t>(name.data() + name.size() - 8)), kHashed};
  }
};

/// A hash table over a NameList, which must outlive it and stay in place. Short names are stored in
/// the slots, so a look-up touches one cache line. Of equal names the first is found.
template <typename I>
class NameTable {
 public:
  explicit NameTable(const NameList<I>& names) : names_(&names), slots_(kLeastSlots) { update(); }

  /// The name's index, or an invalid one.
  I find(std::string_view name) const { return find(name, NameKey::of(name)); }
  [[gnu::always_inline]] I find(std::string_view name, NameKey key) const {
    return slots_[slot_of(name, key)].index;
  }

  /// Starts to load the slot that `find` will need. GCC drops a prefetch that it does not inline.
  [[gnu::always_inline]] void prefetch(NameKey key) const {
    __builtin_prefetch(&slots_[home_of(key)]);
  }

  /// Takes in the names that the list has gained.
  void update() {
    const std::int32_t count = names_->size();
    if (3 * static_cast<std::size_t>(count) > 2 * slots_.size()) grow(count);
    // Keys are made a batch ahead, so that the cache misses overlap.
    constexpr std::int32_t kBatch = 16;
    while (known_ < count) {
      const std::int32_t batch = std::min(kBatch, count - known_);
      NameKey keys[kBatch];
      for (std::int32_t k = 0; k < batch; ++k) {
        keys[k] = NameKey::of((*names_)[I(known_ + k)]);
        prefetch(keys[k]);
      }
      for (std::int32_t k = 0; k < batch; ++k) insert(I(known_++), keys[k]);
    }
  }
  /// The first index whose name an earlier one has, or an invalid one.
  I first_repeat() const { return first_repeat_; }

 private:
  static constexpr std::size_t kLeastSlots = 64;

  struct Slot {
    std::uint64_t head = 0;
    std::uint32_t tail = 0;
    I index;
  };

  std::size_t home_of(NameKey key) const { return key.hash() * std::uint64_t{slots_.size()} >> 32; }
  std::size_t after(std::size_t at) const { return at + 1 == slots_.size() ? 0 : at + 1; }

  [[gnu::always_inline]] std::size_t slot_of(std::string_view name, NameKey key) const {
    for (std::size_t at = home_of(key);; at = after(at)) {
      const Slot& slot = slots_[at];
      if (!slot.index.valid()) return at;
      if (slot.head == key.head && slot.tail == key.tail &&
          (key.exact() || (*names_)[slot.index] == name)) {
        return at;
      }
    }
  }
  void insert(I index, NameKey key) {
    Slot& slot = slots_[slot_of((*names_)[index], key)];
    if (!slot.index.valid()) {
      slot = {key.head, key.tail, index};
    } else if (!first_repeat_.valid()) {
      first_repeat_ = index;
    }
  }
  /// Small tables are kept sparser, because there a collision costs more than the memory.
  void grow(std::size_t count) {
    constexpr std::size_t kSmall = 1 << 14;
    std::vector<Slot> old(std::max(2 * slots_.size(), 2 * (count + std::min(count, kSmall))));
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (!slot.index.valid()) continue;
      std::size_t at = home_of({slot.head, slot.tail});
      while (slots_[at].index.valid()) at = after(at);
      slots_[at] = slot;
    }
  }

  const NameList<I>* names_;
  std::vector<Slot> slots_;
  std::int32_t known_ = 0;
  I first_repeat_;
};

}  // namespace rowfold
