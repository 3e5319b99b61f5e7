#include "start/sifting/vub_sifting.h"

#include <fmt/core.h>

#include <cmath>
#include <tuple>

#include "lp/restricted_lp.h"
#include "sparse/arc.h"
#include "start/sifting/sifting.h"

namespace rowfold {
namespace {

// So many inactive pairs are kept for each explicit row, and added for each pair that gains.
constexpr double kPairsPerExplicitRow = 6.0;
constexpr double kPairsPerGain = 2.0;
// With a smaller share of inactive pairs, the rows are not of the kind that one pass solves.
constexpr double kLeastInactiveShare = 0.25;

struct VubPair {
  Row row;
  Variable child;
  double direction;  // In which the child can move.
  double distance = 0.0;
};

std::vector<VubPair> find_inactive_pairs(const ScaledLp& lp, const Vertex& vertex) {
  const CostShape& shape = lp.shape;
  RowVector<VubPair> pairs(lp.factored_count);
  RowVector<double> least(lp.factored_count, 0.0);
  RowVector<double> most(lp.factored_count, 0.0);
  for (const Variable column : lp.columns()) {
    const Arc arc = arc_of(lp.matrix, column, lp.factored_count);
    double lower = shape.lower(column);
    double upper = shape.upper(column);
    const double value = vertex.values[column];
    if (arc.tail.valid() && !arc.head.valid() && !pairs[arc.tail].child.valid() &&
        shape.last_piece(column) == 0 && (value == lower || value == upper)) {
      pairs[arc.tail] = {arc.tail, column, value == lower ? 1.0 : -1.0};
      lower = upper = value;
    }
    for (const Entry<Row>& entry : lp.matrix[column]) {
      if (!lp.is_factored(entry.index)) break;
      least[entry.index] += std::min(entry.value * lower, entry.value * upper);
      most[entry.index] += std::max(entry.value * lower, entry.value * upper);
    }
  }
  std::vector<VubPair> inactive;
  for (const Row row : lp.factored_rows()) {
    const Variable logical = lp.logical(row);
    const bool is_implied = least[row] >= shape.lower(logical) && most[row] <= shape.upper(logical);
    const bool is_costless = shape.slope(logical, 0) == 0.0 && shape.last_piece(logical) == 0;
    if (pairs[row].child.valid() && vertex.basics[row.value()] == logical && is_implied &&
        is_costless) {
      inactive.push_back(pairs[row]);
    }
  }
  return inactive;
}

/// Gives each pair the relative change of the multipliers that would make it gain. Returns how many
/// do.
std::int32_t price_pairs(const ScaledLp& lp, std::span<const double> multipliers, double tolerance,
                         std::vector<VubPair>& pairs) {
  std::int32_t gainful = 0;
  for (VubPair& pair : pairs) {
    double reduced_cost = lp.shape.slope(pair.child, 0);
    double size = kDropTolerance;
    for (const Entry<Row>& entry : lp.matrix[pair.child].subspan(1)) {
      const double charge = entry.value * multipliers[lp.explicit_number(entry.index)];
      reduced_cost -= charge;
      size += std::abs(charge);
    }
    pair.distance = pair.direction * reduced_cost / size;
    gainful += pair.direction * reduced_cost < -tolerance ? 1 : 0;
  }
  return gainful;
}

class VubSifting final : public SiftingPolicy {
 public:
  VubSifting(const ScaledLp& lp, const LagrangianStart& start, std::vector<VubPair> inactive,
             const StartSettings& settings, Monitor& monitor)
      : lp_(lp),
        settings_(settings),
        monitor_(monitor),
        vertex_(start.vertex),
        first_duals_(start.multipliers),
        inactive_(std::move(inactive)),
        wanted_count_(kPairsPerExplicitRow * lp.explicit_count()) {
    // Where the pairs far outnumber the explicit rows, most pivots would only move a child of a
    // nonbasic parent. Long steps pass those, which repays dearer solves and more pairs.
    const auto active_count = static_cast<double>(lp.factored_count - std::ssize(inactive_));
    unfactors_ = settings.factors_only_start && active_count <= wanted_count_;
    wanted_count_ = std::max(wanted_count_, active_count);
    price_pairs(lp, start.multipliers, settings.simplex.dual_tolerance, inactive_);
  }

  std::optional<SiftingRound> restrict() override {
    activate_nearest();
    VariableVector<Flag> keeps(lp_.variable_count(), 1);
    for (const VubPair& pair : inactive_) keeps[pair.child] = keeps[lp_.logical(pair.row)] = 0;
    part_.reset();
    part_ = RestrictedLp::around(lp_, keeps, vertex_.values);
    monitor_.context().detail(fmt::format("a restricted LP of {} rows", part_->lp().row_count));
    if (unfactors_) part_->unfactor();
    return SiftingRound{part_->lp(),
                        {part_->narrow(vertex_), std::exchange(first_duals_, {})},
                        settings_.for_restricted_lp()};
  }

  void adopt(const Vertex& restricted) override { part_->widen(restricted, vertex_); }

  bool price(const State& optimum) override {
    wanted_count_ = kPairsPerGain * price_pairs(lp_, optimum.last_duals(lp_.explicit_count()),
                                                settings_.simplex.dual_tolerance, inactive_);
    return wanted_count_ > 0.0;
  }

  // Takes in the pairs that would first gain if the duals went on along the ray.
  bool enlarge(const State& last, const RowVector<double>& farkas) override {
    if (farkas.empty()) return false;
    adopt(last.vertex());
    const std::span<const double> duals = last.last_duals(lp_.explicit_count());
    const auto ray = std::span(farkas.data(), farkas.size()).last(duals.size());
    std::int32_t relieving = 0;
    for (VubPair& pair : inactive_) {
      const double relief = -pair.direction * lp_.charge(pair.child, ray);
      const double margin =
          pair.direction * (lp_.shape.slope(pair.child, 0) + lp_.charge(pair.child, duals));
      pair.distance = relief > kDropTolerance ? margin / relief : kInfinity;
      relieving += relief > kDropTolerance ? 1 : 0;
    }
    wanted_count_ = std::min(relieving, lp_.explicit_count());
    return relieving > 0;
  }

  Vertex take_vertex() { return std::move(vertex_); }

 private:
  void activate_nearest() {
    const auto first = inactive_.end() -
                       std::min(std::ssize(inactive_), static_cast<std::ptrdiff_t>(wanted_count_));
    std::nth_element(inactive_.begin(), first, inactive_.end(),
                     [](const VubPair& a, const VubPair& b) {
                       return std::tie(a.distance, a.row) > std::tie(b.distance, b.row);
                     });
    inactive_.erase(first, inactive_.end());
  }

  const ScaledLp& lp_;
  const StartSettings& settings_;
  Monitor& monitor_;
  Vertex vertex_;
  std::vector<double> first_duals_;
  std::vector<VubPair> inactive_;
  double wanted_count_;  // Of the inactive pairs that the next round takes in.
  bool unfactors_ = false;
  std::optional<RestrictedLp> part_;
};

}  // namespace

std::optional<Vertex> sift_vub_pairs(const ScaledLp& lp, const LagrangianStart& start,
                                     const StartSettings& settings, Monitor& monitor) {
  if (settings.ascent.most_steps == 0 || settings.simplex.gap > 0.0 || start.multipliers.empty() ||
      !start.has_converged()) {
    return std::nullopt;
  }
  std::vector<VubPair> inactive = find_inactive_pairs(lp, start.vertex);
  if (static_cast<double>(inactive.size()) < kLeastInactiveShare * lp.row_count)
    return std::nullopt;
  VubSifting policy(lp, start, std::move(inactive), settings, monitor);
  return sift(policy, monitor) ? std::optional(policy.take_vertex()) : std::nullopt;
}

}  // namespace rowfold
