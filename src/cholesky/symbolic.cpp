#include "cholesky/symbolic.h"

#include <cholmod.h>

#include <algorithm>
#include <new>

#include "cholesky/dense_kernels.h"

namespace rowfold {
namespace {

// Supernodes merge while at most this share of the result is zeros, for up to 16 columns, up to 48
// and more. CHOLMOD's own shares are larger, since it has no fast path for single columns.
constexpr double kZeroShares[] = {0.15, 0.1, 0.05};

// Where the work on each nonzero is above this, merging changes it enough to be worth a look,
// unless the factor has more nonzeros than the second number.
constexpr double kMergingPays = 30.0;
constexpr double kMostMerged = 2e7;

using Long = SuiteSparse_long;

/// One symbolic analysis under a given order.
class CholmodAnalysis {
 public:
  CholmodAnalysis(const SymmetricPattern& pattern, const PivotOrder& order, bool is_supernodal) {
    cholmod_l_start(&common_);
    common_.print = 0;
    common_.nmethods = 1;
    common_.method[0].ordering = CHOLMOD_GIVEN;
    common_.postorder = 1;
    common_.supernodal = is_supernodal ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
    common_.nrelax[0] = 0;
    std::copy(std::begin(kZeroShares), std::end(kZeroShares), common_.zrelax);

    // The lower triangle. CHOLMOD refuses a null array even where there are no entries.
    std::vector<Long> starts{0};
    std::vector<Long> rows;
    starts.reserve(pattern.starts.size());
    rows.reserve(pattern.neighbours.size() / 2 + 1);
    for (std::int32_t node = 0; node < pattern.size(); ++node) {
      for (const std::int32_t other : pattern[node]) {
        if (other > node) rows.push_back(other);
      }
      starts.push_back(std::ssize(rows));
    }
    cholmod_sparse matrix{};
    matrix.nrow = matrix.ncol = pattern.size();
    matrix.nzmax = rows.size();
    matrix.p = starts.data();
    matrix.i = rows.data();
    matrix.stype = -1;
    matrix.packed = 1;
    matrix.itype = CHOLMOD_LONG;
    matrix.xtype = CHOLMOD_PATTERN;
    matrix.dtype = CHOLMOD_DOUBLE;
    std::vector<Long> permutation(order.begin(), order.end());
    factor_ = cholmod_l_analyze_p(&matrix, permutation.data(), nullptr, 0, &common_);
    if (factor_ != nullptr) return;
    cholmod_l_finish(&common_);
    throw std::bad_alloc();
  }
  CholmodAnalysis(const CholmodAnalysis&) = delete;
  CholmodAnalysis& operator=(const CholmodAnalysis&) = delete;
  ~CholmodAnalysis() {
    cholmod_l_free_factor(&factor_, &common_);
    cholmod_l_finish(&common_);
  }

  const cholmod_common& common() const { return common_; }
  const cholmod_factor& factor() const { return *factor_; }

 private:
  cholmod_common common_{};
  cholmod_factor* factor_;
};

template <typename Integer = std::int32_t>
std::vector<Integer> copy_integers(const void* array, std::size_t count) {
  const auto* first = static_cast<const Long*>(array);
  return {first, first + count};
}

FactorSize count_unmerged(const SymmetricPattern& pattern, const PivotOrder& order) {
  const CholmodAnalysis analysis(pattern, order, false);
  const std::span counts(static_cast<const Long*>(analysis.factor().ColCount), analysis.factor().n);
  FactorSize size{analysis.common().lnz - pattern.size(), analysis.common().fl};
  // In a postorder, columns whose counts fall by one are nearly always a supernode.
  for (std::size_t first = 0, end = 1; first < counts.size(); first = end++) {
    while (end < counts.size() && counts[end] == counts[end - 1] - 1) ++end;
    size.add_supernode(static_cast<std::int32_t>(end - first),
                       static_cast<std::int32_t>(counts[first]));
  }
  return size;
}

}  // namespace

void FactorSize::add_supernode(std::int32_t columns, std::int32_t rows) {
  const double width = columns;
  const double below = rows - columns;
  const double entries = width * (below + (width - 1.0) / 2.0);
  const double own_flops = width * (below * (below + width) + width * width / 3.0);
  bytes += 70.0 * width;
  if (is_thin(columns, rows)) {
    factor_work += 8.0 * width + 5.0 * entries + own_flops / 4.0;
    solve_work += 4.0 * width + entries;
    bytes += 24.0 * entries;
  } else {
    factor_work += 300.0 + 3.0 * entries + own_flops / kFlopsPerWork + below * below / 8.0;
    solve_work += 100.0 + 2.0 * rows + 0.5 * entries;
    bytes += 8.0 * (entries + width * std::min<double>(width, kWidestPanel) / 2.0) + 12.0 * rows;
  }
}

FactorSize count_factor(const SymmetricPattern& pattern, const PivotOrder& order) {
  const FactorSize size = count_unmerged(pattern, order);
  if (size.factor_work < kMergingPays * size.nonzeros || size.nonzeros > kMostMerged) return size;
  const Supernodes supernodes = find_supernodes(pattern, order);
  FactorSize merged{size.nonzeros, size.flops};
  for (std::int32_t k = 0; k < supernodes.count(); ++k) {
    merged.add_supernode(supernodes.width(k), supernodes.height(k));
  }
  return merged;
}

Supernodes find_supernodes(const SymmetricPattern& pattern, const PivotOrder& order) {
  const CholmodAnalysis analysis(pattern, order, true);
  const cholmod_factor& factor = analysis.factor();
  Supernodes result{copy_integers(factor.Perm, factor.n),
                    copy_integers(factor.super, factor.nsuper + 1),
                    copy_integers<std::int64_t>(factor.pi, factor.nsuper + 1),
                    {}};
  result.rows = copy_integers(factor.s, result.row_starts.back());
  return result;
}

}  // namespace rowfold
