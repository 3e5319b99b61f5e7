#include "lp/cost_shape.h"

#include <algorithm>

namespace rowfold {

void CostShape::add_moved(const CostShape& source, Variable variable, double offset, double scale) {
  const auto moved = [&](double point) { return (point - offset) * scale; };
  add_variable(moved(source.lower(variable)), moved(source.upper(variable)),
               source.slope(variable, 0));
  for (const Kink& kink : source.kinks(variable)) add_kink(moved(kink.point), kink.slope_after);
}

std::span<Kink> CostShape::own_kinks(Variable variable) {
  if (!has_kinks()) return {};
  return std::span(kinks_).subspan(kink_starts_[variable.value()], last_piece(variable));
}

void CostShape::move(Variable variable, double change) {
  set_bounds(variable, lower(variable) + change, upper(variable) + change);
  for (Kink& kink : own_kinks(variable)) {
    kink.point += change;
    kink.cost += slope(variable, 0) * change;
  }
}

void CostShape::tilt(Variable variable, double change) {
  domains_[variable].slope += change;
  for (Kink& kink : own_kinks(variable)) {
    kink.slope_after += change;
    kink.cost += change * kink.point;
  }
}

std::int32_t CostShape::search_piece(Variable variable, double point) const {
  const std::span<const Kink> all = kinks(variable);
  const auto after = std::partition_point(
      all.begin(), all.end(), [point](const Kink& kink) { return kink.point <= point; });
  return static_cast<std::int32_t>(after - all.begin());
}

std::int32_t CostShape::search_slope(Variable variable, double wanted) const {
  const std::span<const Kink> all = kinks(variable);
  const auto after = std::partition_point(
      all.begin(), all.end(), [wanted](const Kink& kink) { return kink.slope_after <= wanted; });
  const auto piece = static_cast<std::int32_t>(after - all.begin());
  const bool next_is_nearer =
      after != all.end() && after->slope_after - wanted < wanted - slope(variable, piece);
  return next_is_nearer ? piece + 1 : piece;
}

}  // namespace rowfold
