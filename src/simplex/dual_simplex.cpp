#include "simplex/dual_simplex.h"

#include <cmath>

#include "simplex/nested_resolution.h"
#include "simplex/pivot_row.h"

namespace rowfold {
namespace {

// Relative to each cost: well above the dual tolerance, and small enough to clean up quickly.
constexpr double kCostPerturbation = 5e-7;
// Costs below this share of the mean, which a few penalties may inflate, are perturbed alike.
constexpr double kSmallCostShare = 0.1;
constexpr double kLargestSmallCost = 1e3;
// Steps without gain before the costs are perturbed.
constexpr std::int32_t kBlockedBeforePerturbing = 50;
// Repairs of the basis in one run, after which another method had better take over.
constexpr std::int32_t kMostRepairsInRun = 10;
// Where the duals are huge, rounding alone gives fresh reduced costs the wrong sign, and flipping
// for that would undo each optimum. After so many have been undone, the costs are shifted instead.
constexpr std::int32_t kMostFalseEnds = 10;

// With few explicit rows, their part of a norm tells enough. On a network's core it takes a sixth
// more pivots, at two thirds of the cost.
bool suits_explicit_norm(const Problem& problem, const GubSets& sets,
                         const SimplexSettings& settings) {
  if (settings.is_network_core || (!sets.empty() && settings.long_steps)) return true;
  return settings.start == Start::kFactored && problem.has_few_explicit_rows();
}

}  // namespace

DualSimplex::DualSimplex(State& state, const GubSets& sets, const SimplexSettings& settings,
                         Monitor& monitor)
    : Method(state, settings, monitor),
      sets_(sets),
      pricing_(state, settings, suits_explicit_norm(state.problem(), sets, settings)),
      ratio_test_(state, sets, settings),
      working_set_(state),
      inverse_row_(state.problem().row_count),
      row_(state.problem().variable_count()),
      column_(state.problem().row_count),
      moved_(state.problem().row_count),
      solved_moves_(state.problem().row_count) {}

Outcome DualSimplex::run(Phase phase) {
  ratio_test_.allow_key_changes(phase != Phase::kOne);
  const std::int32_t repairs_before = state_.repair_count();
  blocked_count_ = false_end_count_ = 0;
  restore_dual_feasibility();
  if (phase == Phase::kTwo && settings_.perturb && settings_.gap == 0.0 &&
      pricing_.choose().valid())
    perturb_costs();
  is_fresh_ = !basis_.has_updates();
  std::optional<Outcome> outcome;
  while (!outcome) {
    outcome =
        state_.repair_count() - repairs_before > kMostRepairsInRun ? Outcome::kDerailed : iterate();
  }
  is_perturbed_ = false;
  working_set_.wake_all();
  return *outcome;
}

std::optional<Outcome> DualSimplex::iterate() {
  const Position leaving = choose_leaving();
  if (leaving.valid()) {
    if (const std::optional<Outcome> stop = reason_to_stop()) return stop;
  }
  const DualStep step = leaving.valid() ? test_ratios(leaving) : DualStep();
  if (!step.entering.valid()) {
    farkas_sign_ = step.direction;
    const bool woke = leaving.valid() && working_set_.wake_all();
    if (is_fresh_ && !woke) return leaving.valid() ? Outcome::kInfeasible : Outcome::kOptimal;
    if (!leaving.valid()) ++false_end_count_;
    refresh();
    return std::nullopt;
  }

  if (!working_set_.admits(step.length, row_)) {
    working_set_.wake_all();
    recompute();
    return std::nullopt;
  }

  if (step.entering == basis_.variable_at(leaving)) {
    change_piece(step);
  } else if (solve_column(step)) {
    exchange(step);
  } else {
    return std::nullopt;
  }
  const bool reviews =
      settings_.pricing == Pricing::kAuto && settings_.gap == 0.0 && working_set_.is_due();
  finish_pivot(step.length, reviews);
  if (reviews) working_set_.review();
  watch_for_stall(step.gain);
  return std::nullopt;
}

// Leaves the chosen variable's row of the inverse in `inverse_row_`.
Position DualSimplex::choose_leaving() {
  if (const Variable unblocked = std::exchange(unblocked_, Variable()); unblocked.valid()) {
    const Position leaving = basis_.position_of(unblocked);
    if (leaving.valid() && pricing_.is_candidate(leaving)) {
      basis_.solve_leaving(leaving, inverse_row_);
      pricing_.confirm(leaving, inverse_row_);
      return leaving;
    }
  }
  while (true) {
    Position leaving;
    {
      const Monitor::Timer timer = monitor_.time(Step::kChooseRow);
      leaving =
          settings_.pricing == Pricing::kLargestStep ? choose_largest_step() : pricing_.choose();
    }
    if (!leaving.valid()) return leaving;
    const Monitor::Timer timer = monitor_.time(Step::kSolveRow);
    basis_.solve_leaving(leaving, inverse_row_);
    if (pricing_.confirm(leaving, inverse_row_) || monitor_.must_stop()) return leaving;
  }
}

// The rule of the improved dual type method (Fiedler, Prekopa and Fabian 1995).
Position DualSimplex::choose_largest_step() {
  Position best = pricing_.choose();
  double best_gain = 0.0;
  for (const Position position : state_.problem().positions()) {
    if (!pricing_.is_candidate(position)) continue;
    if (monitor_.must_stop()) break;
    basis_.solve_leaving(position, inverse_row_);
    const DualStep step = test_ratios(position);
    if (!step.entering.valid()) return position;
    if (step.gain > best_gain) {
      best_gain = step.gain;
      best = position;
    }
  }
  return best;
}

DualStep DualSimplex::test_ratios(Position leaving) {
  {
    const Monitor::Timer timer = monitor_.time(Step::kPriceRow);
    const std::int64_t work_before = state_.work();
    price_row(state_, inverse_row_, row_);
    working_set_.note_pivot(state_.work() - work_before);
  }
  const Monitor::Timer timer = monitor_.time(Step::kRatioTest);
  return ratio_test_.choose(leaving, row_);
}

// Returns false, with the state made sound again, if the pivot cannot be trusted.
bool DualSimplex::solve_column(const DualStep& step) {
  {
    const Monitor::Timer timer = monitor_.time(Step::kLongStep);
    ratio_test_.change_keys(row_, moved_);
  }
  {
    const Monitor::Timer timer = monitor_.time(Step::kSolveColumn);
    basis_.solve_entering(step.entering, column_);
  }
  if (pivots_agree(row_[step.entering], column_[step.leaving], is_fresh_)) return true;
  moved_.clear();
  if (!is_fresh_) {
    recover_from_disagreement();
    return false;
  }
  if (basis_.has_updates()) refresh();  // Keys have changed.
  pricing_.reject(step.leaving);
  return false;
}

void DualSimplex::apply_moves() {
  const Monitor::Timer timer = monitor_.time(Step::kLongStep);
  ratio_test_.move_passed(moved_);
  if (moved_.empty()) return;
  basis_.solve(moved_, solved_moves_);
  pricing_.update_values(solved_moves_, 1.0);
}

// Case (iii) of the dual type method: the step ends at a kink of the leaving variable.
void DualSimplex::change_piece(const DualStep& step) {
  ++piece_change_count_;
  ratio_test_.change_keys(row_, moved_);
  apply_moves();
  state_.step_piece(step.leaving, step.direction);
  update_reduced_costs(state_, row_, std::exchange(variables_.reduced_cost(step.entering), 0.0));
  pricing_.rate(step.leaving);
}

void DualSimplex::exchange(const DualStep& step) {
  apply_moves();
  {
    const Monitor::Timer timer = monitor_.time(Step::kEdgeWeights);
    pricing_.prepare_update(step.leaving, inverse_row_, row_, column_);
  }
  const double pivot = column_[step.leaving];
  const BasicRecord& record = state_.basic(step.leaving);
  const double move = (record.value - (step.direction > 0 ? record.upper : record.lower)) / pivot;
  {
    const Monitor::Timer timer = monitor_.time(Step::kUpdateValues);
    const int direction = pivot > 0.0 ? step.direction : -step.direction;
    variables_.open(step.entering, direction);
    // A reduced cost that is wrong within the tolerance would make the step go backwards.
    const double reduced_cost = variables_.reduced_cost(step.entering);
    if (direction * reduced_cost < 0.0) variables_.shift_cost(step.entering, -reduced_cost);
    const double dual_move = variables_.reduced_cost(step.entering) / row_[step.entering];
    update_reduced_costs(state_, row_, dual_move);
    variables_.reduced_cost(basis_.variable_at(step.leaving)) -= dual_move;
    pricing_.update(step.leaving, column_, move);
  }
  const Monitor::Timer timer = monitor_.time(Step::kUpdateBasis);
  const Variable left = basis_.variable_at(step.leaving);
  state_.pivot(step.leaving, step.direction, step.entering, variables_.value(step.entering) + move,
               pivot);
  pricing_.rate(step.leaving);
  pricing_.rate_swapped();
  // It was basic when the others were perturbed, and would now block the next steps.
  if (is_perturbed_ && step.length <= kBlockedStep) perturb_cost(left);
}

void DualSimplex::watch_for_stall(double gain) {
  const bool cycles = cycle_watch_.note_gain(gain);
  const bool stalls = !is_perturbed_ && blocked_count_ > kBlockedBeforePerturbing;
  if (settings_.perturb && (cycles || stalls)) {
    perturb_costs();
    blocked_count_ = 0;
  } else if (cycles || is_stuck()) {
    working_set_.wake_all();
    unblocked_ = resolve_dual_block(state_, settings_, monitor_);
    blocked_count_ = 0;
    refresh();
  }
}

void DualSimplex::recompute() {
  const Monitor::Timer timer = monitor_.time(Step::kRecompute);
  state_.compute_duals();
  restore_dual_feasibility();
}

// Also computes the values and rates them.
void DualSimplex::restore_dual_feasibility() {
  const double tolerance = settings_.dual_tolerance;
  const bool may_flip = false_end_count_ < kMostFalseEnds;
  if (may_flip && ratio_test_.changes_keys()) sets_.improve_keys(state_, tolerance);
  for (const Variable variable : state_.problem().variables()) {
    while (variables_.dual_infeasibility(variable) > tolerance) {
      const int direction = variables_.best_direction(variable);
      if (may_flip && variables_.room(variable, direction) < kInfinity) {
        variables_.travel(variable, direction);
        continue;
      }
      const bool has_margin = settings_.perturb && variables_.move(variable) != Move::kBoth;
      const double margin = has_margin ? (1.0 + random_.fraction()) * tolerance : 0.0;
      variables_.shift_cost(variable, direction * (margin - variables_.rate(variable, direction)));
      break;
    }
  }
  state_.compute_values();
  pricing_.rate_all();
}

void DualSimplex::perturb_costs() {
  is_perturbed_ = true;
  const Problem& problem = state_.problem();
  double sum = 0.0;
  double count = 0.0;
  for (const Variable variable : problem.columns()) {
    sum += std::abs(variables_.cost(variable));
    count += variables_.cost(variable) != 0.0 ? 1.0 : 0.0;
  }
  least_perturbed_cost_ =
      std::clamp(kSmallCostShare * sum / std::max(count, 1.0), 1.0, kLargestSmallCost);
  for (const Variable variable : problem.variables()) perturb_cost(variable);
}

void DualSimplex::perturb_cost(Variable variable) {
  const Move move = variables_.move(variable);
  if (move != Move::kUp && move != Move::kDown) return;
  const double size =
      kCostPerturbation * (least_perturbed_cost_ + std::abs(variables_.cost(variable)));
  variables_.shift_cost(variable, static_cast<double>(move) * (1.0 + random_.fraction()) * size);
}

RowVector<double> DualSimplex::farkas() const {
  RowVector<double> multipliers(state_.problem().row_count, 0.0);
  for (const Row row : inverse_row_.nonzeros()) multipliers[row] = farkas_sign_ * inverse_row_[row];
  return multipliers;
}

}  // namespace rowfold
