#include "cholesky/symbolic.h"

#include <amd.h>
#include <cholmod.h>

#include <algorithm>
#include <new>
#include <numeric>

namespace rowfold {
namespace {

// Supernodes merge while at most this share of the result is zeros, for up to 16 columns, up to 48
// and more. CHOLMOD's own shares are larger, since it has no fast path for single columns.
constexpr double kZeroShares[] = {0.15, 0.1, 0.05};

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

PivotOrder minimum_degree_order(const SymmetricPattern& pattern) {
  PivotOrder order(pattern.size());
  std::iota(order.begin(), order.end(), 0);
  if (pattern.neighbours.empty()) return order;
  if (amd_order(pattern.size(), pattern.starts.data(), pattern.neighbours.data(), order.data(),
                nullptr, nullptr) < AMD_OK) {
    throw std::bad_alloc();
  }
  return order;
}

FactorSize count_factor(const SymmetricPattern& pattern, const PivotOrder& order) {
  const CholmodAnalysis analysis(pattern, order, false);
  const std::span counts(static_cast<const std::int32_t*>(analysis.factor().ColCount),
                         analysis.factor().n);
  FactorSize size{analysis.common().lnz - pattern.size(), analysis.common().fl};
  // In a postorder, columns whose counts fall by one are nearly always a supernode.
  for (std::size_t first = 0, end = 0; first < counts.size(); first = end) {
    double entries = 0.0;
    double flops = 0.0;
    do {
      const double count = counts[end++] - 1;
      entries += count;
      flops += count * count;
    } while (end < counts.size() && counts[end] == counts[end - 1] - 1);
    const auto width = static_cast<std::int32_t>(end - first);
    if (is_thin(width, counts[first])) {
      size.factor_work += 10.0 * width + 8.0 * entries + flops / 2.0;
      size.solve_work += 8.0 * width + 2.0 * entries;
    } else {
      size.factor_work += 10.0 * entries + flops * (1.0 / kFlopsPerWork + 0.3 / width);
      size.solve_work += 30.0 * width + 0.7 * entries;
    }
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
