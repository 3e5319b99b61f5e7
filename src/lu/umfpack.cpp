#include "lu/umfpack.h"

#include <umfpack.h>

#include <array>
#include <cmath>
#include <new>
#include <stdexcept>

#include "runtime/abandonable_call.h"

namespace rowfold {
namespace {

// UMFPACK's time in the units of a solve, which spends one on each entry.
constexpr std::int64_t kWorkPerCall = 10'000;
constexpr std::int64_t kWorkPerEntry = 40;
constexpr double kWorkPerFlop = 0.25;
// UMFPACK cannot be stopped. From so many entries times rows on, a call may take a tenth of a
// second, and so gets a thread that can be left behind.
constexpr std::int64_t kLongUmfpackCall = 200'000'000;

void require_success(int status) {
  if (status == UMFPACK_ERROR_out_of_memory) throw std::bad_alloc();
  if (status < 0) throw std::logic_error("UMFPACK refused the kernel");
}

struct UmfpackObjects {
  void* symbolic = nullptr;
  void* numeric = nullptr;

  UmfpackObjects() = default;
  UmfpackObjects(const UmfpackObjects&) = delete;
  UmfpackObjects& operator=(const UmfpackObjects&) = delete;
  ~UmfpackObjects() {
    umfpack_di_free_symbolic(&symbolic);
    umfpack_di_free_numeric(&numeric);
  }
};

/// A triangle in UMFPACK's layout: L by rows or U by columns, diagonal included.
struct Triangle {
  std::vector<int> starts;
  std::vector<int> indices;
  std::vector<double> values;

  Triangle(int lines, int nonzeros)
      : starts(lines + 1), indices(nonzeros + 1), values(nonzeros + 1) {}

  /// The entries off the diagonal, by the other dimension.
  SparseMatrix<Rank, Rank> transposed(int pivot_count) const {
    SparseMatrix<Rank, Rank> lines;
    lines.reserve(starts.size(), values.size());
    for (int line = 0; line + 1 < static_cast<int>(starts.size()); ++line) {
      for (int k = starts[line]; k < starts[line + 1]; ++k) {
        if (indices[k] != line) lines.add(Rank(indices[k]), values[k]);
      }
      lines.finish_line();
    }
    return lines.transposed(pivot_count);
  }
};

void copy_factors(const ActiveSubmatrix& rest, void* numeric, LuFactors& factors) {
  int lower_count = 0;
  int upper_count = 0;
  int rows = 0;
  int columns = 0;
  int diagonal_count = 0;
  require_success(
      umfpack_di_get_lunz(&lower_count, &upper_count, &rows, &columns, &diagonal_count, numeric));
  const int pivot_count = std::min(rows, columns);
  Triangle lower(rows, lower_count);
  Triangle upper(columns, upper_count);
  std::vector<int> row_order(rows);
  std::vector<int> column_order(columns);
  std::vector<double> diagonal(pivot_count);
  require_success(umfpack_di_get_numeric(
      lower.starts.data(), lower.indices.data(), lower.values.data(), upper.starts.data(),
      upper.indices.data(), upper.values.data(), row_order.data(), column_order.data(),
      diagonal.data(), nullptr, nullptr, numeric));

  const auto row_at_rank = [&](Rank rank) { return rest.rows[row_order[rank.value()]]; };
  const auto column_at_rank = [&](Rank rank) { return rest.columns[column_order[rank.value()]]; };
  const SparseMatrix<Rank, Rank> lower_columns = lower.transposed(pivot_count);
  const SparseMatrix<Rank, Rank> upper_rows = upper.transposed(pivot_count);
  for (const Rank rank : IndexRange<Rank>(pivot_count)) {
    if (!(std::abs(diagonal[rank.value()]) >= kSingularPivot)) continue;
    for (const Entry<Rank>& entry : lower_columns[rank]) {
      factors.lower.add(row_at_rank(entry.index), entry.value);
    }
    for (const Entry<Rank>& entry : upper_rows[rank]) {
      factors.upper.add(column_at_rank(entry.index), entry.value);
    }
    factors.finish_pivot(row_at_rank(rank), column_at_rank(rank), diagonal[rank.value()]);
  }
}

/// Returns the work.
std::int64_t call_umfpack(const ActiveSubmatrix& rest, double threshold, UmfpackObjects& objects) {
  std::array<double, UMFPACK_CONTROL> control{};
  std::array<double, UMFPACK_INFO> info{};
  umfpack_di_defaults(control.data());
  control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_UNSYMMETRIC;
  control[UMFPACK_SCALE] = UMFPACK_SCALE_NONE;
  control[UMFPACK_SINGLETONS] = 0;  // It would take them without a threshold test.
  control[UMFPACK_PIVOT_TOLERANCE] = threshold;
  control[UMFPACK_DROPTOL] = 1e-16;

  require_success(umfpack_di_symbolic(
      static_cast<int>(rest.rows.size()), static_cast<int>(rest.columns.size()), rest.starts.data(),
      rest.indices.data(), rest.values.data(), &objects.symbolic, control.data(), info.data()));
  require_success(umfpack_di_numeric(rest.starts.data(), rest.indices.data(), rest.values.data(),
                                     objects.symbolic, &objects.numeric, control.data(),
                                     info.data()));
  return kWorkPerCall + kWorkPerEntry * std::llround(info[UMFPACK_LNZ] + info[UMFPACK_UNZ]) +
         std::llround(kWorkPerFlop * info[UMFPACK_FLOPS]);
}

}  // namespace

std::int64_t factor_with_umfpack(const ActiveSubmatrix& rest, double threshold,
                                 const StopPoll& poll, LuFactors& factors) {
  if (rest.values.empty()) return 0;
  const auto objects = std::make_shared<UmfpackObjects>();
  const bool may_be_long =
      poll && std::ssize(rest.values) * std::ssize(rest.rows) > kLongUmfpackCall;
  const std::int64_t work =
      may_be_long ? run_abandonably([rest = rest, threshold,
                                     objects] { return call_umfpack(rest, threshold, *objects); },
                                    poll)
                  : call_umfpack(rest, threshold, *objects);
  copy_factors(rest, objects->numeric, factors);
  return work;
}

}  // namespace rowfold
