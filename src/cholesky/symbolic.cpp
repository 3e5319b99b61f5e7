#include "cholesky/symbolic.h"

#include <cholmod.h>

#include <algorithm>
#include <new>

namespace rowfold {
namespace {

// Supernodes merge while at most this share of the result is zeros, for up to 16 columns, up to 48
// and more. CHOLMOD's own shares are larger, since it has no fast path for single columns.
constexpr double kZeroShares[] = {0.15, 0.1, 0.05};

// Where the work on each nonzero is above this, merging changes it enough to be worth a look,
// unless the factor has more nonzeros than the second number.
constexpr double kMergingPays = 30.0;
constexpr double kMostMerged = 5e7;

void add_supernode(std::int32_t columns, std::int32_t rows, FactorSize& size) {
  const double width = columns;
  const double below = rows - columns;
  const double entries = width * (below + (width - 1.0) / 2.0);
  const double flops = width * (below * (below + width) + width * width / 3.0);
  if (is_thin(columns, rows)) {
    size.factor_work += 10.0 * width + 6.0 * entries + flops / 3.0;
    size.solve_work += 6.0 * width + 1.5 * entries;
  } else {
    size.factor_work += 6.0 * entries + flops / kFlopsPerWork + below * below / 4.0;
    size.solve_work += 20.0 * width + 0.6 * entries;
  }
}

/// One symbolic analysis under a given order.
class CholmodAnalysis {
 public:
  CholmodAnalysis(const SymmetricPattern& pattern, const PivotOrder& order, bool is_supernodal) {
    cholmod_start(&common_);
    common_.print = 0;
    common_.nmethods = 1;
    common_.method[0].ordering = CHOLMOD_GIVEN;
    common_.postorder = 1;
    common_.supernodal = is_supernodal ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
    common_.nrelax[0] = 0;
    std::copy(std::begin(kZeroShares), std::end(kZeroShares), common_.zrelax);

    cholmod_sparse matrix{};
    matrix.nrow = matrix.ncol = pattern.size();
    matrix.nzmax = pattern.neighbours.size();
    matrix.p = const_cast<std::int32_t*>(pattern.starts.data());
    // CHOLMOD refuses a null array even where there are no entries.
    matrix.i = matrix.nzmax > 0 ? const_cast<std::int32_t*>(pattern.neighbours.data()) : matrix.p;
    matrix.stype = matrix.packed = 1;
    matrix.itype = CHOLMOD_INT;
    matrix.xtype = CHOLMOD_PATTERN;
    matrix.dtype = CHOLMOD_DOUBLE;
    factor_ =
        cholmod_analyze_p(&matrix, const_cast<std::int32_t*>(order.data()), nullptr, 0, &common_);
    if (factor_ != nullptr) return;
    cholmod_finish(&common_);
    throw std::bad_alloc();
  }
  CholmodAnalysis(const CholmodAnalysis&) = delete;
  CholmodAnalysis& operator=(const CholmodAnalysis&) = delete;
  ~CholmodAnalysis() {
    cholmod_free_factor(&factor_, &common_);
    cholmod_finish(&common_);
  }

  const cholmod_common& common() const { return common_; }
  const cholmod_factor& factor() const { return *factor_; }

 private:
  cholmod_common common_{};
  cholmod_factor* factor_;
};

std::vector<std::int32_t> copy_integers(const void* array, std::size_t count) {
  const auto* first = static_cast<const std::int32_t*>(array);
  return {first, first + count};
}

}  // namespace

FactorSize count_factor(const SymmetricPattern& pattern, const PivotOrder& order) {
  const CholmodAnalysis analysis(pattern, order, false);
  const std::span counts(static_cast<const std::int32_t*>(analysis.factor().ColCount),
                         analysis.factor().n);
  const FactorSize counted{analysis.common().lnz - pattern.size(), analysis.common().fl};
  FactorSize size = counted;
  // In a postorder, columns whose counts fall by one are nearly always a supernode.
  for (std::size_t first = 0, end = 1; first < counts.size(); first = end++) {
    while (end < counts.size() && counts[end] == counts[end - 1] - 1) ++end;
    add_supernode(static_cast<std::int32_t>(end - first), counts[first], size);
  }
  if (size.factor_work < kMergingPays * size.nonzeros || size.nonzeros > kMostMerged) return size;
  const Supernodes merged = find_supernodes(pattern, order);
  size = counted;
  for (std::int32_t k = 0; k < merged.count(); ++k) {
    add_supernode(merged.width(k), merged.height(k), size);
  }
  return size;
}

Supernodes find_supernodes(const SymmetricPattern& pattern, const PivotOrder& order) {
  const CholmodAnalysis analysis(pattern, order, true);
  const cholmod_factor& factor = analysis.factor();
  Supernodes result{copy_integers(factor.Perm, factor.n),
                    copy_integers(factor.super, factor.nsuper + 1),
                    copy_integers(factor.pi, factor.nsuper + 1),
                    {}};
  result.rows = copy_integers(factor.s, result.row_starts.back());
  return result;
}

}  // namespace rowfold
