#include "simplex/lane_sifting.h"

#include <fmt/core.h>
#include <cmath>

#include "simplex/engine.h"
#include "simplex/subproblem.h"

namespace rowfold {
namespace {

// So many idle lanes are kept for each explicit row, and added for each lane that gains.
constexpr double kLanesPerExplicitRow = 6.0;
constexpr double kLanesPerGain = 2.0;
// With a smaller share of idle lanes, the rows are not of the kind that one pass solves.
constexpr double kLeastIdleShare = 0.25;
constexpr int kMostLaneRounds = 8;

struct Lane {
  Row row;
  Variable column;
  double direction;  // In which the column can move.
  double distance = 0.0;
};

std::vector<Lane> find_idle_lanes(const Problem& problem, const Vertex& vertex) {
  const CostShape& shape = problem.shape;
  RowVector<Lane> lanes(problem.factored_count);
  RowVector<double> least(problem.factored_count, 0.0);
  RowVector<double> most(problem.factored_count, 0.0);
  for (const Variable column : problem.columns()) {
    const Arc arc = arc_of(problem.matrix, column, problem.factored_count);
    double lower = shape.lower(column);
    double upper = shape.upper(column);
    const double value = vertex.values[column];
    if (arc.tail.valid() && !arc.head.valid() && !lanes[arc.tail].column.valid() &&
        shape.last_piece(column) == 0 && (value == lower || value == upper)) {
      lanes[arc.tail] = {arc.tail, column, value == lower ? 1.0 : -1.0};
      lower = upper = value;
    }
    for (const Entry<Row>& entry : problem.matrix[column]) {
      if (!problem.is_factored(entry.index)) break;
      least[entry.index] += std::min(entry.value * lower, entry.value * upper);
      most[entry.index] += std::max(entry.value * lower, entry.value * upper);
    }
  }
  std::vector<Lane> idle;
  for (const Row row : problem.factored_rows()) {
    const Variable logical = problem.logical(row);
    const bool is_implied = least[row] >= shape.lower(logical) && most[row] <= shape.upper(logical);
    const bool is_costless = shape.slope(logical, 0) == 0.0 && shape.last_piece(logical) == 0;
    if (lanes[row].column.valid() && vertex.basics[row.value()] == logical && is_implied &&
        is_costless) {
      idle.push_back(lanes[row]);
    }
  }
  return idle;
}

/// Gives each lane the relative change of the multipliers that would make it gain. Returns how many
/// do.
std::int32_t price_lanes(const Problem& problem, std::span<const double> multipliers,
                         double tolerance, std::vector<Lane>& lanes) {
  std::int32_t gainful = 0;
  for (Lane& lane : lanes) {
    double reduced_cost = problem.shape.slope(lane.column, 0);
    double size = kDropTolerance;
    for (const Entry<Row>& entry : problem.matrix[lane.column].subspan(1)) {
      const double charge = entry.value * multipliers[problem.explicit_number(entry.index)];
      reduced_cost -= charge;
      size += std::abs(charge);
    }
    lane.distance = lane.direction * reduced_cost / size;
    gainful += lane.direction * reduced_cost < -tolerance ? 1 : 0;
  }
  return gainful;
}

/// Removes the nearest `count` from the idle lanes, and cuts out all but the rest.
Subproblem wake_nearest(const Problem& problem, const Vertex& vertex, double count,
                        std::vector<Lane>& idle) {
  const auto first_woken =
      idle.end() - std::min(std::ssize(idle), static_cast<std::ptrdiff_t>(count));
  std::nth_element(idle.begin(), first_woken, idle.end(), [](const Lane& a, const Lane& b) {
    return std::pair(a.distance, a.row) > std::pair(b.distance, b.row);
  });
  idle.erase(first_woken, idle.end());
  VariableVector<Flag> keeps(problem.variable_count(), 1);
  for (const Lane& lane : idle) keeps[lane.column] = keeps[problem.logical(lane.row)] = 0;
  return Subproblem::around(problem, keeps, vertex.values);
}

}  // namespace

std::optional<Vertex> sift_lanes(const Problem& problem, const FactoredStart& start,
                                 const SimplexSettings& settings, Monitor& monitor) {
  if (settings.ascent_steps == 0 || settings.gap > 0.0 || start.multipliers.empty() ||
      start.result != MultiplierAscent::Result::kLevelled) {
    return std::nullopt;
  }
  Vertex vertex = start.vertex;
  std::vector<Lane> idle = find_idle_lanes(problem, vertex);
  double count = kLanesPerExplicitRow * problem.explicit_count();
  if (static_cast<double>(idle.size()) < kLeastIdleShare * problem.row_count) return std::nullopt;
  price_lanes(problem, start.multipliers, settings.dual_tolerance, idle);
  for (int round = 0; round < kMostLaneRounds && count > 0.0; ++round) {
    Subproblem core = wake_nearest(problem, vertex, count, idle);
    monitor.context().detail(fmt::format("a core of {} rows", core.problem().row_count));
    if (settings.factors_only_start) core.unfactor();
    Engine engine(core.problem(), settings.for_part(0), monitor);
    const Vertex resumed = core.narrow(vertex);
    const Outcome outcome =
        round > 0 ? engine.run(&resumed) : engine.run(FactoredStart{resumed, start.multipliers});
    if (outcome != Outcome::kOptimal && outcome != Outcome::kStopped) {
      return round > 0 ? std::optional(std::move(vertex)) : std::nullopt;
    }
    core.widen(engine.state().vertex(), vertex);
    if (outcome == Outcome::kStopped) break;
    const RowVector<double>& duals = engine.state().duals();
    count = kLanesPerGain * price_lanes(problem,
                                        {duals.data() + duals.size() - start.multipliers.size(),
                                         start.multipliers.size()},
                                        settings.dual_tolerance, idle);
  }
  return vertex;
}

}  // namespace rowfold
