#include "methods/benders/trust_region.h"

#include <fmt/format.h>

#include "model/units.h"
#include "verify/certificate.h"

namespace rowfold::benders {
namespace {

// The shares of the user's tolerances that the blocks and the master get. The master's is the
// smaller, so that a point which meets a feasibility cut is feasible for its block.
constexpr double kBlockToleranceShare = 0.05;
constexpr double kMasterToleranceShare = 0.01;
constexpr double kLeastTolerance = 1e-10;
// The gap that counts as none, as a share of the tolerance and the cost; the check allows a half.
// Where the cost's terms cancel, their rounding sets the limit.
constexpr double kGapShare = 0.1;
constexpr double kRoundingShare = 1e-12;
// A sample's own error exceeds this share of its cost, over its size.
constexpr double kSampleGap = 0.01;

// Each sample is so many times the last, and the first has at least so many blocks of a family.
constexpr std::int32_t kSampleGrowth = 8;
constexpr std::int32_t kLeastSample = 60;

// The radius at the guess, and at the optimum of a sample.
constexpr double kFirstRadius = 0.1;
constexpr double kRadiusAfterSample = 0.02;
// A box that holds no feasible point, or no gain, grows by this factor.
constexpr double kBoxGrowth = 4.0;
// Beyond the first radius the box is dropped in the search for a feasible point. The second is
// reached only by a descent without end.
constexpr double kWidestRadius = 1e4;
constexpr double kEndlessSize = 1e13;

// The blocks are solved if the stored duals leave this share of the promised gain.
constexpr double kKeptPromise = 0.9;
// A step is taken if it gains the first share of the promise, and lengthened after the second.
constexpr double kUsefulGain = 1e-4;
constexpr double kGoodGain = 0.5;
// The box shrinks after a loss of this multiple of the promise, or after so many smaller losses.
constexpr double kGreatLoss = 3.0;
constexpr std::int32_t kMostPoorSteps = 3;
constexpr double kMostShrinkage = 4.0;

// A master that proposes one point so often cannot see the cuts that it gets there.
constexpr std::int32_t kMostRepeats = 3;
constexpr std::int32_t kMostRounds = 20000;
constexpr double kSecondsBetweenLines = 1.0;

SimplexSettings settings_within(double share, const Tolerances& tolerances, std::uint64_t seed) {
  return {.kernel_limit = {},
          .trusts_worn_factors = true,
          .seed = seed,
          .primal_tolerance = std::max(share * tolerances.primal, kLeastTolerance),
          .dual_tolerance = std::max(kMasterToleranceShare * tolerances.dual, kLeastTolerance)};
}

std::optional<TrustRegion::Ending> ending_of(Round::Verdict verdict) {
  if (verdict == Round::Verdict::kUnbounded) return TrustRegion::Ending::kUnbounded;
  if (verdict == Round::Verdict::kFailed) return TrustRegion::Ending::kFailed;
  return std::nullopt;
}

TrustRegion::Ending ending_of(Outcome outcome) {
  return outcome == Outcome::kUnbounded ? TrustRegion::Ending::kUnbounded
                                        : TrustRegion::Ending::kFailed;
}

/// Columns with large terms have small units.
std::vector<Entry<Column>> tied_columns(const BlockProgram& program) {
  ColumnVector<double> sizes(program.master.column_count(), 0.0);
  for (const Family& family : program.families) {
    const BlockPattern& pattern = *family.pattern;
    const RowVector<double> rows = row_sizes(pattern.model);
    for (const Tie tie : family.ties.indices()) {
      double& size = sizes[family.ties[tie]];
      for (const Entry<Row>& term : pattern.terms[tie])
        size = std::max(size, std::abs(term.value) / rows[term.index]);
    }
  }
  std::vector<Entry<Column>> tied;
  for (const Column column : sizes.indices()) {
    if (sizes[column] > 0.0) tied.push_back({column, 1.0 / sizes[column]});
  }
  return tied;
}

}  // namespace

SimplexSettings block_settings(const Tolerances& tolerances, std::uint64_t seed) {
  SimplexSettings settings = settings_within(kBlockToleranceShare, tolerances, seed);
  settings.pricing = Pricing::kSteepestEdge;
  return settings;
}

TrustRegion::TrustRegion(const BlockProgram& program, const TrustSettings& settings, Team& team,
                         const Context& context)
    : program_(program),
      settings_(settings),
      team_(team),
      context_(context),
      silent_(context.silent()),
      monitor_(silent_, settings.iteration_limit, statistics_),
      master_(program.master,
              settings_within(kMasterToleranceShare, settings.tolerances, settings.seed), monitor_),
      tied_(tied_columns(program)) {
  ColumnVector<double> guess = program.guess;
  for (const Column column : guess.indices()) {
    guess[column] = std::max(program.master.column_lower[column],
                             std::min(guess[column], program.master.column_upper[column]));
  }
  anchor_ = std::make_shared<const ColumnVector<double>>(std::move(guess));
}

std::optional<double> TrustRegion::cost() const {
  return is_sample_ || cost_ == kInfinity ? std::nullopt : std::optional(cost_);
}

// From the smallest sample to all blocks.
std::vector<std::int32_t> TrustRegion::strides() const {
  std::int32_t fewest = std::numeric_limits<std::int32_t>::max();
  for (const Family& family : program_.families) fewest = std::min(fewest, family.block_count);
  std::vector<std::int32_t> strides{1};
  while (!settings_.has_near_guess && fewest / strides.front() >= kSampleGrowth * kLeastSample)
    strides.insert(strides.begin(), kSampleGrowth * strides.front());
  return strides;
}

TrustRegion::Ending TrustRegion::run() {
  if (first_crossed_variable(program_.master).valid()) return Ending::kInfeasible;
  const MasterPoint guess = anchor_;
  Ending ending = Ending::kFailed;
  for (const std::int32_t stride : strides()) {
    const Stopwatch stopwatch;
    recourse_.reset();
    recourse_.emplace(program_, stride, patterns_,
                      block_settings(settings_.tolerances, settings_.seed), team_, silent_);
    master_.change_sets(recourse_->set_weights().size());
    is_sample_ = stride > 1;
    cost_ = kInfinity;
    radius_ = center_ || settings_.has_near_guess ? kRadiusAfterSample : kFirstRadius;
    solved_rounds_ = estimated_rounds_ = repeats_ = 0;
    master_seconds_ = 0.0;
    ending = descend();
    context_.info(fmt::format(
        "{}{} blocks: {} rounds of solves and {} of estimates, each with {} bytes of cuts; the "
        "master took {:.3f} of {:.3f} s",
        is_sample_ ? "a sample of " : "", recourse_->block_count(), solved_rounds_,
        estimated_rounds_, recourse_->bytes_of_round(), master_seconds_, stopwatch.seconds()));
    // Other blocks may bound what a sample does not.
    if (ending != Ending::kConverged && ending != Ending::kUnbounded) break;
    if (ending == Ending::kUnbounded) {
      center_ = {};
      anchor_ = guess;
    }
  }
  return ending;
}

TrustRegion::Ending TrustRegion::descend() {
  std::optional<Ending> ending = find_center();
  while (!ending) ending = step();
  return *ending;
}

std::optional<TrustRegion::Ending> TrustRegion::find_center() {
  MasterPoint point = center_;
  double radius = 0.0;
  while (may_go_on() && repeats_ < kMostRepeats) {
    if (point) {
      Round round = solve_blocks(point);
      if (const std::optional<Ending> ending = ending_of(round.verdict)) return ending;
      if (round.verdict == Round::Verdict::kFeasible) {
        move_center(point, round);
        return std::nullopt;
      }
      radius = std::max(radius, radius_);
    }
    const Outcome outcome = solve_master(radius);
    point = outcome == Outcome::kOptimal ? master_.point() : nullptr;
    if (point) continue;
    if (outcome != Outcome::kInfeasible) return ending_of(outcome);
    if (radius == kInfinity) return Ending::kInfeasible;
    radius = radius > kWidestRadius ? kInfinity : std::max(kBoxGrowth * radius, radius_);
  }
  return Ending::kFailed;
}

std::optional<TrustRegion::Ending> TrustRegion::step() {
  if (!may_go_on()) return Ending::kFailed;
  const Outcome outcome = solve_master(radius_);
  if (outcome != Outcome::kOptimal && outcome != Outcome::kInfeasible) return ending_of(outcome);
  // The center is feasible within the tolerances, but a tiny box may hold no point that is.
  const double promise = outcome == Outcome::kOptimal ? cost_ - master_.value() : 0.0;
  const bool is_held = outcome != Outcome::kOptimal || is_held_by_box();
  if (!is_held && !is_sample_) bound_ = std::max(bound_.value_or(-kInfinity), master_.value());
  log_round(promise);
  if (promise > enough_gap() && repeats_ < kMostRepeats) return try_point(master_.point(), promise);
  if (!is_held) return Ending::kConverged;
  radius_ *= kBoxGrowth;
  repeats_ = 0;
  return radius_ > kEndlessSize ? std::optional(Ending::kFailed) : std::nullopt;
}

std::optional<TrustRegion::Ending> TrustRegion::try_point(const MasterPoint& point,
                                                          double promise) {
  const double own_cost = master_.own_cost(*point);
  const double length = length_of_step(*point);
  if (recourse_->has_own_estimates() && !(last_point_ && *last_point_ == *point)) {
    Round round = recourse_->estimate(point);
    ++estimated_rounds_;
    monitor_.spend(round.work);
    const double left = cost_ - (own_cost + round.cost);
    if (left < kKeptPromise * promise) {
      master_.add_cuts(std::move(round.cuts), recourse_->set_weights());
      if (left < 0.0) shrink_box(length, -left / promise);
      last_point_ = point;
      return std::nullopt;
    }
    promise = left;
  }
  Round round = solve_blocks(point);
  if (round.verdict != Round::Verdict::kFeasible) return ending_of(round.verdict);
  const double gain = cost_ - (own_cost + round.cost);
  if (gain < kUsefulGain * promise) {
    shrink_box(length, -gain / promise);
    return std::nullopt;
  }
  if (gain >= kGoodGain * promise) radius_ = std::max(radius_, 2.0 * length);
  move_center(point, round);
  const auto is_endless = [&](const Entry<Column>& tied) {
    return std::abs((*point)[tied.index]) > kEndlessSize * tied.value;
  };
  if (std::any_of(tied_.begin(), tied_.end(), is_endless)) return Ending::kUnbounded;
  return std::nullopt;
}

Round TrustRegion::solve_blocks(const MasterPoint& point) {
  if (monitor_.pivots_left() <= 0) throw Stopped(Status::kIterationLimit);
  repeats_ = last_point_ && *last_point_ == *point ? repeats_ + 1 : 0;
  last_point_ = point;
  Round round;
  try {
    round = recourse_->solve(point, monitor_.pivots_left());
  } catch (const Stopped& stop) {
    if (stop.status == Status::kIterationLimit) monitor_.count_pivots(monitor_.pivots_left());
    throw;
  }
  ++solved_rounds_;
  monitor_.count_pivots(round.pivots);
  monitor_.spend(round.work);
  context_.detail(
      fmt::format("the blocks took {} pivots, and {}", round.pivots,
                  round.verdict == Round::Verdict::kFeasible
                      ? fmt::format("the cost is {:.12g}",
                                    in_users_terms(master_.own_cost(*point) + round.cost))
                      : "not all have an optimum"));
  master_.add_cuts(std::move(round.cuts), recourse_->set_weights());
  return round;
}

void TrustRegion::move_center(const MasterPoint& point, const Round& round) {
  const double own_cost = master_.own_cost(*point);
  anchor_ = center_ = point;
  cost_ = own_cost + round.cost;
  magnitude_ = std::abs(own_cost) + round.magnitude;
  poor_steps_ = 0;
  recourse_->keep_values();
}

void TrustRegion::shrink_box(double length, double loss_share) {
  poor_steps_ += loss_share > 0.0 ? 1 : 0;
  if (loss_share <= kGreatLoss && (poor_steps_ < kMostPoorSteps || loss_share <= 1.0)) return;
  if (length > 0.0) radius_ = std::min(radius_, length) / std::min(loss_share, kMostShrinkage);
  poor_steps_ = 0;
}

// A column's unit is its own size, and the mean size of those that are not zero.
std::vector<double> TrustRegion::box_units() const {
  double sum = 0.0;
  double count = 0.0;
  for (const Entry<Column>& tied : tied_) {
    sum += std::abs((*anchor_)[tied.index]) / tied.value;
    count += (*anchor_)[tied.index] != 0.0 ? 1.0 : 0.0;
  }
  const double mean = std::max(sum / std::max(count, 1.0), 1.0);
  std::vector<double> units;
  for (const Entry<Column>& tied : tied_)
    units.push_back(std::abs((*anchor_)[tied.index]) + mean * tied.value);
  return units;
}

Outcome TrustRegion::solve_master(double radius) {
  const Stopwatch stopwatch;
  const std::vector<double> units = box_units();
  std::vector<BoxSide> box;
  for (std::size_t k = 0; k < tied_.size(); ++k) {
    const double middle = (*anchor_)[tied_[k].index];
    box.push_back({tied_[k].index, middle - radius * units[k], middle + radius * units[k]});
  }
  Outcome outcome = Outcome::kStopped;
  team_.together([&] {
    silent_.throw_if_stopped();
    outcome = master_.solve(box);
  });
  master_seconds_ += stopwatch.seconds();
  return outcome;
}

double TrustRegion::length_of_step(const ColumnVector<double>& point) const {
  const std::vector<double> units = box_units();
  double length = 0.0;
  for (std::size_t k = 0; k < tied_.size(); ++k) {
    const Column column = tied_[k].index;
    length = std::max(length, std::abs(point[column] - (*anchor_)[column]) / units[k]);
  }
  return length;
}

bool TrustRegion::is_held_by_box() const {
  const std::vector<double> units = box_units();
  for (std::size_t k = 0; k < tied_.size(); ++k) {
    if (master_.pressure_on(tied_[k].index) * units[k] > kRoundingShare * magnitude_) return true;
  }
  return false;
}

double TrustRegion::enough_gap() const {
  const double tolerance = std::max(settings_.tolerances.primal, settings_.tolerances.dual);
  const double share = is_sample_ ? kSampleGap / static_cast<double>(recourse_->block_count())
                                  : kGapShare * tolerance;
  // Half of the user's gap is left for the difference between the master's bound and the check's.
  return std::max(
      {share * std::abs(cost_), kRoundingShare * magnitude_, settings_.gap.at(cost_) / 2.0});
}

bool TrustRegion::may_go_on() {
  const std::int64_t work = monitor_.work() - std::exchange(told_work_, monitor_.work());
  const std::int64_t new_pivots = pivots() - std::exchange(told_pivots_, pivots());
  return (!settings_.may_go_on || settings_.may_go_on(work, new_pivots)) &&
         solved_rounds_ + estimated_rounds_ < kMostRounds;
}

double TrustRegion::in_users_terms(double cost) const {
  return settings_.objective_factor * cost + settings_.objective_offset;
}

void TrustRegion::log_round(double promise) {
  const bool is_due = context_.seconds() >= next_log_second_ + kSecondsBetweenLines;
  if (!is_due && !context_.verbose) return;
  const std::string line = fmt::format(
      "{:>7.1f} s {:>9} pivots  objective {:<16.10g} promised gain {:<8.2g} radius "
      "{:<8.2g} cuts {}  (decomposition{})",
      context_.seconds(), pivots(), in_users_terms(cost_), promise, radius_, master_.cut_count(),
      is_sample_ ? " of a sample" : "");
  is_due ? context_.info(line) : context_.detail(line);
  if (is_due) next_log_second_ = context_.seconds();
}

}  // namespace rowfold::benders
