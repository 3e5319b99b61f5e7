#include "analysis/leeway.h"

#include <cmath>

namespace rowfold {
namespace {

/// How far `value` can move within one piece.
Leeway piece_leeway(const PiecewiseFunction& pieces, std::size_t piece, double value) {
  Leeway leeway;
  if (piece > 0) leeway.down = std::min(0.0, pieces.breakpoints[piece - 1] - value);
  if (piece < pieces.breakpoints.size()) {
    leeway.up = std::max(0.0, pieces.breakpoints[piece] - value);
  }
  return leeway;
}

/// The exact bound or kink on which a nonbasic variable sits.
double seat_of(const Model& model, const Solution& solution, Variable variable,
               const PiecewiseFunction& pieces) {
  if (solution.statuses[variable] == BasisStatus::kLower) return model.lower(variable);
  if (solution.statuses[variable] == BasisStatus::kUpper) return model.upper(variable);
  const double value = solution.values[variable];
  return *std::min_element(
      pieces.breakpoints.begin(), pieces.breakpoints.end(),
      [&](double a, double b) { return std::abs(a - value) < std::abs(b - value); });
}

}  // namespace

Leeway value_leeway(const Model& model, const Solution& solution, Variable variable) {
  const double value = solution.values[variable];
  Leeway leeway{std::min(0.0, model.lower(variable) - value),
                std::max(0.0, model.upper(variable) - value)};
  if (const std::optional<PiecewiseFunction> pieces = model.pieces(variable)) {
    const auto misfit = [&](std::int32_t piece) {
      return std::abs(pieces->slopes[piece] + solution.prices[variable]);
    };
    const std::int32_t own = pieces->piece_right_of(value);
    const auto last = static_cast<std::int32_t>(pieces->breakpoints.size());
    std::int32_t best = own;
    for (const std::int32_t piece : {std::max(own - 1, 0), std::min(own + 1, last)}) {
      if (misfit(piece) < misfit(best)) best = piece;
    }
    leeway.restrict_to(piece_leeway(*pieces, best, value), 1.0);
  }
  return leeway;
}

Leeway price_leeway(const Model& model, const Solution& solution, Variable variable) {
  if (model.lower(variable) == model.upper(variable)) return {};
  const BasisStatus status = solution.statuses[variable];
  double left = solution.prices[variable];
  double right = left;
  if (const std::optional<PiecewiseFunction> pieces = model.pieces(variable)) {
    const double seat = seat_of(model, solution, variable, *pieces);
    left += pieces->slopes[pieces->piece_left_of(seat)];
    right += pieces->slopes[pieces->piece_right_of(seat)];
  }
  const double sign = model.sense_sign();
  Leeway minimizing;
  if (status != BasisStatus::kUpper) minimizing.down = std::min(0.0, -sign * right);
  if (status != BasisStatus::kLower) minimizing.up = std::max(0.0, -sign * left);
  return minimizing.over(sign);
}

Leeway bound_leeway(const Model& model, const Solution& solution, Row row, bool upper) {
  const double width = model.row_upper[row] - model.row_lower[row];
  if (width == 0.0) return {};
  Leeway leeway = upper ? Leeway{-width, kInfinity} : Leeway{-kInfinity, width};
  if (!model.row_pieces.has(row)) return leeway;
  const PiecewiseFunction pieces = model.row_pieces[row];
  const double price = solution.prices[model.variable(row)];
  for (std::size_t kink = 0; kink < pieces.breakpoints.size(); ++kink) {
    const double slope = model.sense_sign() * (price + pieces.slopes[upper ? kink + 1 : kink]);
    const double distance =
        pieces.breakpoints[kink] - (upper ? model.row_upper[row] : model.row_lower[row]);
    if (upper && slope > 0.0) leeway.up = std::min(leeway.up, std::max(0.0, distance));
    if (!upper && slope < 0.0) leeway.down = std::max(leeway.down, std::min(0.0, distance));
  }
  return leeway;
}

}  // namespace rowfold
