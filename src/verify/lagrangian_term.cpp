#include "verify/lagrangian_term.h"

#include "verify/tolerances.h"

namespace rowfold {

LagrangianTerm::LagrangianTerm(const Point& point, Variable variable)
    : lower_(point.model().lower(variable)),
      upper_(point.model().upper(variable)),
      sign_(point.model().sense_sign()),
      far_(std::min(tolerance::kFar * point.units().values.typical, point.units().values.huge / 2) *
           point.units().size_of(point.model(), variable)) {
  if (point.model().has_pieces()) pieces_ = point.model().pieces(variable);
  const double seat = pieces_ ? point.seat(variable, *pieces_) : point.level(variable);
  start_ = std::max(lower_, std::min(seat, upper_));
  offset_ = point.above(variable, start_);
  outside_ = seat - start_;
}

LagrangianTerm::Descent LagrangianTerm::descend(double price, double rounding, double near) const {
  Descent descent{.excess = price * offset_, .end = std::abs(start_)};
  if (pieces_ && outside_ != 0.0) {
    descent.excess += slope(piece_toward(start_, outside_ > 0.0 ? 1 : -1)) * outside_;
  }
  walk(-1, price, rounding, near, descent);
  walk(1, price, rounding, near, descent);
  return descent;
}

void LagrangianTerm::walk(int step, double price, double rounding, double near,
                          Descent& descent) const {
  const double bound = step > 0 ? upper_ : lower_;
  double from = start_;
  for (std::int32_t piece = piece_toward(from, step); from != bound; piece += step) {
    const double fall = -step * (price + slope(piece));
    if (fall <= 0.0) return;
    const double real_fall = fall - rounding - tolerance::kRounding * std::abs(slope(piece));
    const double next = piece_end(piece, step);
    if (real_fall <= 0.0 && std::abs(next - from) >= far_) {
      const double anchor = std::max(piece_end(piece, -1), std::min(0.0, piece_end(piece, 1)));
      descent.excess += fall * step * (anchor - from);
      return;
    }
    if (std::abs(next - start_) > near) descent.rate = std::max(descent.rate, real_fall);
    if (std::isinf(next)) {
      descent.open_slope = -step * fall;
      return;
    }
    descent.excess += fall * std::abs(next - from);
    descent.end = std::max(descent.end, std::abs(next));
    from = next;
  }
}

double LagrangianTerm::bounded_price(double price) const {
  if (lower_ == -kInfinity) price = std::min(price, -slope(0));
  if (upper_ == kInfinity) price = std::max(price, -slope(piece_toward(kInfinity, 1)));
  return price;
}

std::int32_t LagrangianTerm::piece_toward(double from, int step) const {
  if (!pieces_) return 0;
  return step > 0 ? pieces_->piece_right_of(from) : pieces_->piece_left_of(from);
}

double LagrangianTerm::piece_end(std::int32_t piece, int step) const {
  if (step < 0) {
    return pieces_ && piece > 0 ? std::max(lower_, pieces_->breakpoints[piece - 1]) : lower_;
  }
  return pieces_ && piece < std::ssize(pieces_->breakpoints)
             ? std::min(upper_, pieces_->breakpoints[piece])
             : upper_;
}

}  // namespace rowfold
