#include "simplex/column_sifting.h"

#include <fmt/core.h>

#include <cmath>

#include "simplex/engine.h"

namespace rowfold {
namespace {

// A sample has this many sets for each explicit row, and is taken if that is a small share.
constexpr double kSampledSetsPerRow = 50.0;
constexpr double kLargestSampleShare = 0.3;
// The members that such a sample leaves in doubt, for each set.
constexpr double kDoubtfulMembers = 0.5;
// Unless it is infeasible, the ascent on a part levels off in about half as many steps.
constexpr std::int32_t kMostStepsOnPart = 120;
// Each variable that gains tells of this many that may.
constexpr double kMembersPerGain = 4.0;
// The usual core has room for this share of such members.
constexpr double kHarmlessDoubt = 0.25;
// A core without a solution is tried again this much larger.
constexpr double kCoreGrowth = 3.0;
constexpr int kMostCores = 8;

}  // namespace

ColumnSifter::ColumnSifter(const Problem& problem, VariableStates& variables,
                           const SimplexSettings& settings, Monitor& monitor)
    : problem_(problem), variables_(variables), settings_(settings), monitor_(monitor) {}

bool ColumnSifter::suits() const {
  return problem_.kind == FactorizationKind::kGub && problem_.explicit_count() > 0 &&
         settings_.ascent_steps > 0 && settings_.gap == 0.0;
}

std::optional<FactoredStart> ColumnSifter::start_from_sample() {
  if (!suits()) return std::nullopt;
  const double share = kSampledSetsPerRow * problem_.explicit_count() / problem_.factored_count;
  if (share > kLargestSampleShare || !ascend(Subproblem::sample(problem_, share)))
    return std::nullopt;
  std::optional<Vertex> vertex = solve_gub_rows(problem_, multipliers_);
  if (!vertex) return std::nullopt;
  pricing_.emplace(problem_, variables_, std::move(*vertex));
  price();
  if (ascend_on_cores()) return FactoredStart{pricing_->vertex(), multipliers_};
  pricing_.reset();
  for (const Variable variable : problem_.variables()) variables_.place_nonbasic(variable, 0.0);
  return std::nullopt;
}

// Improves the multipliers, and returns the part's vertex at them.
std::optional<Vertex> ColumnSifter::ascend(const Subproblem& part) {
  SimplexSettings settings = settings_.for_part(kMostStepsOnPart);
  settings.first_multipliers = multipliers_;
  VariableStates variables(part.problem().shape);
  FactoredStart start = find_factored_start(part.problem(), variables, settings, monitor_);
  if (start.result != MultiplierAscent::Result::kLevelled) return std::nullopt;
  multipliers_ = std::move(start.multipliers);
  return std::move(start.vertex);
}

// Returns whether the usual core will do for what is left in doubt.
bool ColumnSifter::ascend_on_cores() {
  double count = usual_core_size(problem_) + kDoubtfulMembers * problem_.factored_count;
  for (int cores = 0; cores < kMostCores && is_small_core(problem_, count); ++cores) {
    const Subproblem core = cut_out(count);
    const std::optional<Vertex> vertex = ascend(core);
    if (!vertex) break;
    pricing_->move_to(core, *vertex);
    const double doubtful = kMembersPerGain * price();
    if (doubtful < kHarmlessDoubt * usual_core_size(problem_)) return true;
    count = usual_core_size(problem_) + doubtful;
  }
  return false;
}

std::optional<Vertex> ColumnSifter::sift(const FactoredStart& start) {
  double count = usual_core_size(problem_);
  if (!suits() || !start.is_usable() || !is_small_core(problem_, count)) return std::nullopt;
  if (!pricing_) {
    pricing_.emplace(problem_, variables_, start.vertex);
    multipliers_ = start.multipliers;
    price();
  }
  SimplexSettings settings = settings_.for_part(0);
  bool is_feasible = false;
  for (int cores = 0; cores < kMostCores && is_small_core(problem_, count); ++cores) {
    const Subproblem core = cut_out(count);
    settings.first_multipliers = multipliers_;
    Engine engine(core.problem(), settings, monitor_);
    const Vertex resumed = core.narrow(pricing_->vertex());
    const Outcome outcome = engine.run(is_feasible ? &resumed : nullptr);
    if (outcome == Outcome::kInfeasible) {
      count *= kCoreGrowth;
      continue;
    }
    if (outcome != Outcome::kOptimal && outcome != Outcome::kStopped) break;
    pricing_->move_to(core, engine.state().vertex());
    if (outcome == Outcome::kStopped) return pricing_->vertex();
    is_feasible = true;
    const std::span<const double> duals = engine.state().explicit_duals();
    multipliers_.assign(duals.begin(), duals.end());
    const std::int32_t gainful = price();
    if (gainful == 0) break;
    count = usual_core_size(problem_) + kMembersPerGain * gainful;
  }
  return is_feasible ? std::optional(pricing_->vertex()) : std::nullopt;
}

std::int32_t ColumnSifter::price() {
  const Monitor::Timer timer = monitor_.time(Step::kSifting);
  return pricing_->price(multipliers_, settings_.dual_tolerance);
}

Subproblem ColumnSifter::cut_out(double count) {
  const Monitor::Timer timer = monitor_.time(Step::kSifting);
  Subproblem core = pricing_->cut_out(count);
  monitor_.context().detail(fmt::format("a core of {} sets and {} columns",
                                        core.problem().factored_count,
                                        core.problem().column_count()));
  return core;
}

}  // namespace rowfold
