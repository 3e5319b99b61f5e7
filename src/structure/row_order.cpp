#include "structure/row_order.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace rowfold {
namespace {

// Scores are sorted by their exponent and the leading bits of their mantissa, that is to within 3%.
constexpr int kMantissaBits = 5;
constexpr std::int32_t kBucketsPerRank = 32 << kMantissaBits;
constexpr std::int32_t kRanks = 4;

std::int32_t bucket_of(float score) {
  const std::int32_t bits =
      std::bit_cast<std::int32_t>(1.0F + score) - std::bit_cast<std::int32_t>(1.0F);
  return std::min(bits >> (std::numeric_limits<float>::digits - 1 - kMantissaBits),
                  kBucketsPerRank - 1);
}

std::int32_t natural_rank(const RowProfile& profile) {
  if (profile.equation) return profile.uniform ? 0 : 1;
  return profile.uniform && profile.mixed_signs ? 2 : 3;
}

std::int32_t key_of(const RowProfile& profile, RowOrder order, int capacity) {
  const float conflicts = capacity == 1 ? profile.beyond_one : profile.beyond_two;
  if (order == RowOrder::kFewestConflictsPerEntry) {
    return bucket_of(conflicts / static_cast<float>(std::max(profile.length, 1)));
  }
  const std::int32_t rank = order == RowOrder::kNatural ? natural_rank(profile) : 0;
  return rank * kBucketsPerRank + bucket_of(conflicts);
}

}  // namespace

RowVector<RowProfile> profile_rows(const Model& model, const RowMatrix& by_row) {
  RowVector<RowProfile> profiles(model.row_count());
  for (const Row row : model.rows()) {
    const auto entries = by_row[row];
    const double first = entries.empty() ? 0.0 : entries.front().value;
    std::int32_t beyond_one = 0;
    std::int32_t shared = 0;
    std::int32_t same_size = 0;
    std::int32_t positive = 0;
    for (const Entry<Column>& entry : entries) {
      const std::int32_t others = model.matrix.length(entry.index) - 1;
      beyond_one += others;
      shared += others > 0 ? 1 : 0;
      same_size += std::abs(entry.value) == std::abs(first) ? 1 : 0;
      positive += entry.value > 0.0 ? 1 : 0;
    }
    const std::int32_t length = by_row.length(row);
    profiles[row] = {length,
                     static_cast<float>(beyond_one),
                     static_cast<float>(beyond_one - shared),
                     model.row_lower[row] == model.row_upper[row],
                     same_size == length,
                     positive > 0 && positive < length};
  }
  return profiles;
}

std::vector<Row> order_rows(const RowVector<RowProfile>& profiles, RowOrder order, int capacity) {
  RowVector<std::int32_t> keys(profiles.size());
  std::vector<std::int32_t> starts(kRanks * kBucketsPerRank + 1);
  for (const Row row : profiles.indices()) {
    keys[row] = key_of(profiles[row], order, capacity);
    ++starts[keys[row] + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Row> rows(profiles.size());
  for (const Row row : profiles.indices()) rows[starts[keys[row]]++] = row;
  return rows;
}

}  // namespace rowfold
