// The nearest point of a polyhedron.
#include "start/linking/projection.h"

#include <gtest/gtest.h>

#include "support/random_lp.h"
#include "support/rational_simplex.h"

namespace rowfold::linking {
namespace {

Point random_point(oracle::Dice& dice, int size) {
  Point point;
  for (int k = 0; k < size; ++k) point.push_back(dice.between(-50, 50) / 10.0);
  return point;
}

std::optional<Point> nearest_within(const std::vector<Affine>& constraints, const Point& from,
                                    const Metric& metric) {
  const auto separate = [&](const Point& point) -> std::optional<Affine> {
    for (const Affine& constraint : constraints) {
      if (constraint.at(point) > 1e-9) return constraint;
    }
    return std::nullopt;
  };
  std::int64_t work = 0;
  return project(from, metric, separate, work);
}

/// The least of slopes'x over the polyhedron, by the exact simplex.
oracle::Answer least_within(const std::vector<Affine>& constraints, const Point& slopes) {
  Model model;
  std::vector<std::vector<Entry<Row>>> columns(slopes.size());
  for (const Affine& constraint : constraints) {
    const Row row = model.add_row(-kInfinity, -constraint.constant);
    for (const Entry<Link>& term : constraint.terms)
      columns[term.index.value()].push_back({row, term.value});
  }
  for (const Link link : slopes.indices())
    model.add_column(slopes[link], -1e4, 1e4, columns[link.value()]);
  return oracle::RationalSimplex(model).solve();
}

// A point is the nearest if it minimises the distance's gradient there over the polyhedron.
TEST(Projection, IsOptimalOrThePolyhedronIsEmpty) {
  int empty_count = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    oracle::Dice dice(seed);
    const int size = dice.between(1, 5);
    std::vector<Affine> constraints(dice.between(1, 10));
    for (Affine& constraint : constraints) {
      const Point through = random_point(dice, size);
      constraint = Affine::through(through, -3.0, random_point(dice, size));
    }
    const Point from = random_point(dice, size);
    const Affine stiff = Affine::through(from, 0.0, random_point(dice, size));
    Metric metric(Point(size, 2.0));
    metric.add_square(stiff.terms, 3.0);

    const std::optional<Point> nearest = nearest_within(constraints, from, metric);
    Point gradient(size, 0.0);
    if (!nearest) {
      EXPECT_EQ(least_within(constraints, gradient).solution.status, Status::kInfeasible);
      ++empty_count;
      continue;
    }
    for (const Link link : from.indices()) gradient[link] = ((*nearest)[link] - from[link]) / 4.0;
    add_multiple(stiff.terms, 9.0 * stiff.at(*nearest), gradient);
    const double here = -Affine::through(*nearest, 0.0, gradient).constant;
    if (std::abs(here) > 1e5) continue;
    EXPECT_NEAR(least_within(constraints, gradient).objective, here, 1e-5 * (1.0 + std::abs(here)));
  }
  EXPECT_GT(empty_count, 5);
  EXPECT_LT(empty_count, 70);
}

}  // namespace
}  // namespace rowfold::linking
