#include "solve/proof_models.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "runtime/random.h"

namespace rowfold {
namespace {

/// The model's matrix and bounds, to be minimised at no cost.
Model without_costs(const Model& model) {
  Model bare;
  bare.matrix = model.matrix;
  bare.cost.assign(model.column_count(), 0.0);
  bare.column_lower = model.column_lower;
  bare.column_upper = model.column_upper;
  bare.row_lower = model.row_lower;
  bare.row_upper = model.row_upper;
  return bare;
}

}  // namespace

Model elastic_model(const Model& model) {
  Model elastic = without_costs(model);
  std::vector<double> points;
  std::vector<double> slopes;
  for (const Row row : model.rows()) {
    const double lower = std::exchange(elastic.row_lower[row], -kInfinity);
    const double upper = std::exchange(elastic.row_upper[row], kInfinity);
    points.clear();
    slopes.clear();
    if (std::isfinite(lower)) {
      points.push_back(lower);
      slopes.push_back(-1.0);
    }
    if (lower < upper) slopes.push_back(0.0);
    if (lower < upper && std::isfinite(upper)) points.push_back(upper);
    if (std::isfinite(upper)) slopes.push_back(1.0);
    if (!points.empty()) elastic.row_pieces.set(row, {points, slopes});
  }
  return elastic;
}

Model anchored_model(const Model& model) {
  Model anchored = without_costs(model);
  Random random;
  for (const Column column : model.columns()) {
    const double pull = 1.0 + random.fraction();
    if (model.column_lower[column] >= 0.0) {
      anchored.cost[column] = pull;
    } else if (model.column_upper[column] <= 0.0) {
      anchored.cost[column] = -pull;
    } else {
      anchored.column_pieces.set(column, {std::array{0.0}, std::array{-pull, pull}});
    }
  }
  return anchored;
}

Solution with_ray(Solution anchored, ColumnVector<double> ray) {
  std::replace(anchored.statuses.begin(), anchored.statuses.end(), BasisStatus::kBreakpoint,
               BasisStatus::kFree);
  anchored.status = Status::kUnbounded;
  anchored.ray = std::move(ray);
  return anchored;
}

Model recession_model(const Model& model) {
  Model cone = without_costs(model);
  const double sign = model.sense_sign();
  const auto end_of = [](double bound, double reach) {
    return std::isinf(bound) ? std::copysign(reach, bound) : 0.0;
  };
  const auto keep_last_slopes = [&](auto index, auto& pieces) {
    const std::optional<PiecewiseFunction> function = model.pieces(model.variable(index));
    if (!function) return;
    const std::array slopes{sign * function->slopes.front(), sign * function->slopes.back()};
    pieces.set(index, {std::array{0.0}, slopes});
  };
  for (const Column column : model.columns()) {
    cone.cost[column] = sign * model.cost[column];
    cone.column_lower[column] = end_of(model.column_lower[column], 1.0);
    cone.column_upper[column] = end_of(model.column_upper[column], 1.0);
    keep_last_slopes(column, cone.column_pieces);
  }
  for (const Row row : model.rows()) {
    cone.row_lower[row] = end_of(model.row_lower[row], kInfinity);
    cone.row_upper[row] = end_of(model.row_upper[row], kInfinity);
    keep_last_slopes(row, cone.row_pieces);
  }
  return cone;
}

}  // namespace rowfold
