#include "start/linking/projection.h"

#include <algorithm>
#include <limits>

namespace rowfold::linking {
namespace {

// A normal of which a smaller share lies outside the active normals' span depends on them.
constexpr double kIndependentShare = 1e-11;
// Each constraint that is added raises the distance, so only rounding leads to so many.
constexpr std::int32_t kMostAdditionsPerAxis = 100;

void add_multiple(const Point& step, double factor, Point& sum) {
  for (const Link link : sum.indices()) sum[link] += factor * step[link];
}

void rotate(double cosine, double sine, double& first, double& second) {
  const double turned = cosine * first + sine * second;
  second = cosine * second - sine * first;
  first = turned;
}

/// With the axes as the columns of J and the active normals as those of N, J'N is the triangle R
/// above zeros. So the later axes span the steps that keep all active constraints tight.
class ActiveSet {
 public:
  ActiveSet(const Point& from, const Metric& metric) : point_(from), axes_(metric.axes()) {}

  const Point& point() const { return point_; }
  std::int64_t work() const { return work_; }

  /// Moves to the nearest point that also meets this constraint. Returns false if there is none.
  bool add(const Affine& constraint) {
    normal_.clear();
    for (const Point& axis : axes_) normal_.push_back(dot<Link>(constraint.terms, axis));
    const double length = length_from(0);
    double multiplier = 0.0;
    while (true) {
      work_ += 3 * std::ssize(axes_) * std::ssize(axes_);
      const double free_length = length_from(active_count());
      const double full_step =
          free_length > kIndependentShare * length
              ? std::max(constraint.at(point_), 0.0) / (free_length * free_length)
              : kNever;
      const auto [blocking, partial_step] = first_to_release();
      const double step = std::min(full_step, partial_step);
      if (!(step < kNever)) return false;
      if (full_step < kNever) move(step);
      for (std::size_t k = 0; k < active_count(); ++k) multipliers_[k] -= step * rates_[k];
      multiplier += step;
      if (step == full_step) break;
      release(blocking);
    }
    activate(multiplier);
    return true;
  }

 private:
  static constexpr double kNever = std::numeric_limits<double>::infinity();

  std::size_t active_count() const { return triangle_.size(); }

  double length_from(std::size_t first) const {
    double sum = 0.0;
    for (std::size_t k = first; k < normal_.size(); ++k) sum += normal_[k] * normal_[k];
    return std::sqrt(sum);
  }

  // The active multipliers fall at the rates R^-1 J'n as the new one rises.
  std::pair<std::size_t, double> first_to_release() {
    rates_ = normal_;
    std::pair<std::size_t, double> first{0, kNever};
    for (std::size_t k = active_count(); k-- > 0;) {
      const double rate = rates_[k] /= triangle_[k][k];
      for (std::size_t i = 0; i < k; ++i) rates_[i] -= rate * triangle_[k][i];
      if (rate > 0.0 && multipliers_[k] < rate * first.second)
        first = {k, std::max(multipliers_[k], 0.0) / rate};
    }
    return first;
  }

  void move(double step) {
    for (std::size_t k = active_count(); k < axes_.size(); ++k)
      add_multiple(axes_[k], -step * normal_[k], point_);
  }

  // Turns the axes k and k + 1 so that a vector with these two coordinates has only the first.
  void turn_axes(std::size_t k, double first, double second) {
    if (second == 0.0) return;
    const double length = std::hypot(first, second);
    const double cosine = first / length;
    const double sine = second / length;
    for (const Link link : point_.indices())
      rotate(cosine, sine, axes_[k][link], axes_[k + 1][link]);
    for (std::size_t j = k; j < active_count(); ++j)
      rotate(cosine, sine, triangle_[j][k], triangle_[j][k + 1]);
    rotate(cosine, sine, normal_[k], normal_[k + 1]);
  }

  void activate(double multiplier) {
    for (std::size_t k = axes_.size() - 1; k > active_count(); --k)
      turn_axes(k - 1, normal_[k - 1], normal_[k]);
    triangle_.push_back(normal_);
    std::fill(triangle_.back().begin() + std::ssize(triangle_), triangle_.back().end(), 0.0);
    multipliers_.push_back(multiplier);
  }

  void release(std::size_t place) {
    triangle_.erase(triangle_.begin() + static_cast<std::ptrdiff_t>(place));
    multipliers_.erase(multipliers_.begin() + static_cast<std::ptrdiff_t>(place));
    for (std::size_t k = place; k < active_count(); ++k)
      turn_axes(k, triangle_[k][k], triangle_[k][k + 1]);
  }

  Point point_;
  std::vector<Point> axes_;
  std::vector<std::vector<double>> triangle_;  // By columns.
  std::vector<double> multipliers_;
  std::vector<double> normal_;  // J'n, for the constraint that is being added.
  std::vector<double> rates_;
  std::int64_t work_ = 0;
};

}  // namespace

Metric::Metric(const Point& units) {
  for (const Link link : units.indices()) axes_.emplace_back(units.size(), 0.0)[link] = units[link];
}

// With u = J'a, the axes J (I - c u u') are orthonormal under H + a a' (Potter's square root).
void Metric::add_square(Terms terms, double weight) {
  std::vector<double> changes;
  Point steepest(static_cast<std::int32_t>(axes_.size()), 0.0);
  double square = 1.0;
  for (const Point& axis : axes_) {
    const double change = changes.emplace_back(weight * dot(terms, axis));
    square += change * change;
    add_multiple(axis, change, steepest);
  }
  const double factor = 1.0 / (square + std::sqrt(square));
  for (std::size_t k = 0; k < axes_.size(); ++k)
    add_multiple(steepest, -factor * changes[k], axes_[k]);
}

std::optional<Point> project(const Point& from, const Metric& metric, const Separator& separate,
                             std::int64_t& work) {
  ActiveSet active(from, metric);
  std::optional<Affine> violated = separate(from);
  for (std::int32_t left = kMostAdditionsPerAxis * (from.size() + 1);
       violated && left > 0 && active.add(*violated); --left) {
    violated = separate(active.point());
  }
  work += active.work();
  if (violated) return std::nullopt;
  return active.point();
}

}  // namespace rowfold::linking
