#include "simplex/arc_sifting.h"

#include <cmath>
#include <iterator>

#include "simplex/engine.h"
#include "simplex/tree_pricing.h"

namespace rowfold {
namespace {

// The second or third core nearly always leaves no arc that gains.
constexpr int kMostArcRounds = 8;
// A core without a solution looks for more arcs this often, each time this much farther away.
constexpr int kMostArcSearches = 8;
constexpr double kReachGrowth = 4.0;
// From good multipliers the dual needs about this many pivots for each that is not zero. Where it
// needs more, or the core is infeasible, they were poor, and light pivots only delay the end.
constexpr double kLightPivotsPerMultiplier = 1.5;

double largest_cost(const Problem& problem) {
  double largest = 1.0;
  for (const Variable variable : problem.relaxed_variables()) {
    largest = std::max(largest, std::abs(problem.shape.slope(variable, 0)));
  }
  return largest;
}

/// The start's multipliers, moved by at most `reach` along the explicit part of a Farkas ray.
std::vector<double> far_along(const RowVector<double>& ray, const FactoredStart& start,
                              double reach) {
  std::vector<double> multipliers = start.multipliers;
  const std::span<const double> direction =
      std::span(ray.data(), ray.data() + ray.size()).last(multipliers.size());
  double size = kDropTolerance;
  for (const double entry : direction) size = std::max(size, std::abs(entry));
  for (std::size_t k = 0; k < multipliers.size(); ++k)
    multipliers[k] += reach / size * direction[k];
  return multipliers;
}

class ArcSifter {
 public:
  ArcSifter(const Problem& problem, VariableStates& variables, const FactoredStart& start,
            const SimplexSettings& settings, Monitor& monitor)
      : problem_(problem),
        variables_(variables),
        start_(start),
        settings_(settings.for_part(0)),
        monitor_(monitor),
        wanted_(start.movers) {
    settings_.is_network_core = true;
    const auto zeros = std::count(start.multipliers.begin(), start.multipliers.end(), 0.0);
    settings_.light_pivots = static_cast<std::int32_t>(
        kLightPivotsPerMultiplier * static_cast<double>(std::ssize(start.multipliers) - zeros));
  }

  std::optional<Vertex> run() {
    while (!pricing_) {
      if (!is_small_core(problem_, static_cast<double>(wanted_.size()))) return std::nullopt;
      const NetworkCore core = cut_out_core(problem_, start_.vertex, wanted_, monitor_);
      Engine engine(core.problem(), settings_, monitor_);
      const Outcome outcome = engine.run(FactoredStart{core.vertex(), start_.multipliers});
      settings_.light_pivots = 0;
      const bool goes_on = outcome == Outcome::kInfeasible ? find_relief(engine.farkas())
                                                           : adopt(core, engine.state(), outcome);
      if (!goes_on) return std::nullopt;
    }
    for (int round = 1; round < kMostArcRounds && !wanted_.empty(); ++round) {
      const NetworkCore core = cut_out_core(problem_, pricing_->vertex(), wanted_, monitor_);
      Engine engine(core.problem(), settings_, monitor_);
      if (!adopt(core, engine.state(), engine.run(&core.vertex()))) break;
    }
    return pricing_->vertex();
  }

  bool seems_infeasible() const { return seems_infeasible_; }

 private:
  /// Far along the ray of an infeasible core, the arcs move that could relieve its rows. Returns
  /// whether any of them is new.
  bool find_relief(const RowVector<double>& ray) {
    const std::size_t old_count = wanted_.size();
    while (wanted_.size() == old_count && searches_++ < kMostArcSearches) {
      reach_ *= kReachGrowth;
      want_movers_at(far_along(ray, start_, reach_ * largest_cost(problem_)));
      seems_infeasible_ = wanted_.size() == old_count;
    }
    return wanted_.size() > old_count;
  }

  void want_movers_at(std::span<const double> multipliers) {
    Lagrangian whole(problem_, make_network_simplex(problem_, variables_, monitor_, &start_.vertex),
                     monitor_);
    whole.solve(start_.multipliers);
    whole.forget_moves();
    whole.solve(multipliers);
    std::vector<Variable> both;
    const std::vector<Variable> movers = whole.point().movers();
    std::set_union(wanted_.begin(), wanted_.end(), movers.begin(), movers.end(),
                   std::back_inserter(both));
    wanted_ = std::move(both);
  }

  /// Moves to the core's solution, if it has one, and leaves the next core's arcs wanted, or none.
  bool adopt(const NetworkCore& core, const State& state, Outcome outcome) {
    if (outcome != Outcome::kOptimal && outcome != Outcome::kStopped) return false;
    if (!pricing_) pricing_.emplace(problem_, variables_, start_.vertex, monitor_);
    pricing_->move_to(core, state.vertex());
    wanted_.clear();
    if (outcome == Outcome::kOptimal)
      wanted_ = pricing_->price(state.explicit_duals(), settings_.dual_tolerance);
    if (!wanted_.empty())
      wanted_.insert(wanted_.end(), core.originals().begin(), core.originals().end());
    return true;
  }

  const Problem& problem_;
  VariableStates& variables_;
  const FactoredStart& start_;
  SimplexSettings settings_;
  Monitor& monitor_;
  std::vector<Variable> wanted_;        // Sorted until a core has a solution.
  std::optional<TreePricing> pricing_;  // From then on.
  bool seems_infeasible_ = false;
  int searches_ = 0;
  double reach_ = 1.0;  // Of the last search, in units of the largest cost.
};

}  // namespace

SiftedArcs sift_arcs(const Problem& problem, VariableStates& variables, const FactoredStart& start,
                     const SimplexSettings& settings, Monitor& monitor) {
  if (settings.gap > 0.0 || start.result == MultiplierAscent::Result::kUnbounded ||
      start.movers.empty()) {
    return {};
  }
  ArcSifter sifter(problem, variables, start, settings, monitor);
  return {sifter.run(), sifter.seems_infeasible()};
}

}  // namespace rowfold
