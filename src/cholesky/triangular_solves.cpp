#include <algorithm>

#include "cholesky/signed_cholesky.h"

namespace rowfold {
namespace {

// A panel's triangle is solved in strips of this many columns; what lies below a strip is a
// product.
constexpr std::int32_t kStripWidth = 16;

}  // namespace

std::int64_t SignedCholesky::solve_work() const {
  return 5 * std::int64_t{layout_.size()} + 3 * std::ssize(layout_.thin_rows) / 2 +
         layout_.panel_value_count / 2 + 100 * std::ssize(layout_.panels);
}

void SignedCholesky::solve(std::span<const double> rhs, std::span<double> x) {
  for (std::int32_t j = 0; j < layout_.size(); ++j) solution_[j] = rhs[layout_.order[j]];
  solve_lower();
  solve_upper();
  for (std::int32_t j = 0; j < layout_.size(); ++j) x[layout_.order[j]] = solution_[j];
}

// With L D.
void SignedCholesky::solve_lower() {
  const std::int32_t* starts = layout_.thin_starts.data();
  const std::int32_t* rows = layout_.thin_rows.data();
  const double* values = thin_values_.data();
  double* x = solution_.data();
  const auto solve_thin = [&](std::int32_t first, std::int32_t end) {
    for (std::int32_t j = first; j < end; ++j) {
      const double value = x[j];
      for (std::int32_t p = starts[j]; p < starts[j + 1]; ++p) x[rows[p]] -= values[p] * value;
      x[j] = value * inverse_pivots_[j];
    }
  };
  std::int32_t next = 0;
  for (const Panel& panel : layout_.panels) {
    solve_thin(next, panel.first);
    solve_lower(panel);
    next = panel.end();
  }
  solve_thin(next, layout_.size());
}

// With L'.
void SignedCholesky::solve_upper() {
  const std::int32_t* starts = layout_.thin_starts.data();
  const std::int32_t* rows = layout_.thin_rows.data();
  const double* values = thin_values_.data();
  double* x = solution_.data();
  const auto solve_thin = [&](std::int32_t first, std::int32_t end) {
    for (std::int32_t j = end - 1; j >= first; --j) {
      double value = x[j];
      for (std::int32_t p = starts[j + 1] - 1; p >= starts[j]; --p) value -= values[p] * x[rows[p]];
      x[j] = value;
    }
  };
  std::int32_t end = layout_.size();
  for (auto panel = layout_.panels.rbegin(); panel != layout_.panels.rend(); ++panel) {
    solve_thin(panel->end(), end);
    solve_upper(*panel);
    end = panel->first;
  }
  solve_thin(0, end);
}

void SignedCholesky::solve_lower(const Panel& panel) {
  const MatrixView view = view_of(panel);
  const std::int32_t* rows = layout_.rows_of(panel);
  double* x = product_.data();
  for (std::int32_t i = 0; i < panel.height; ++i) x[i] = solution_[rows[i]];
  for (std::int32_t first = 0; first < panel.width; first += kStripWidth) {
    const std::int32_t end = std::min(first + kStripWidth, panel.width);
    for (std::int32_t k = first; k < end; ++k) {
      for (std::int32_t i = k + 1; i < end; ++i) x[i] -= view.column(k)[i] * x[k];
    }
    subtract_product(view.block(end, first, panel.height - end, end - first), x + first, x + end);
  }
  for (std::int32_t k = 0; k < panel.width; ++k) x[k] *= inverse_pivots_[panel.first + k];
  for (std::int32_t i = 0; i < panel.height; ++i) solution_[rows[i]] = x[i];
}

void SignedCholesky::solve_upper(const Panel& panel) {
  const MatrixView view = view_of(panel);
  const std::int32_t* rows = layout_.rows_of(panel);
  double* x = product_.data();
  for (std::int32_t i = 0; i < panel.height; ++i) x[i] = solution_[rows[i]];
  for (std::int32_t end = panel.width; end > 0; end -= kStripWidth) {
    const std::int32_t first = std::max(end - kStripWidth, 0);
    subtract_transposed_product(view.block(end, first, panel.height - end, end - first), x + end,
                                x + first);
    for (std::int32_t k = end - 1; k >= first; --k) {
      for (std::int32_t i = end - 1; i > k; --i) x[k] -= view.column(k)[i] * x[i];
    }
  }
  std::copy_n(x, panel.width, solution_.begin() + panel.first);
}

}  // namespace rowfold
