#include "simplex/dual/dual_pricing.h"

#include <cmath>

namespace rowfold {
namespace {

// Cancellation can make an updated weight tiny or negative.
constexpr double kSmallestWeight = 1e-4;
// A choice made with a weight below this share of the true one is made again.
constexpr double kWorstUnderestimate = 0.25;
// Devex starts a new reference framework once a weight is off by this factor.
constexpr double kWorstDevexError = 9.0;
// Steepest edge is given up if its solves are this share of the work over so many pivots.
constexpr double kDearWeightShare = 0.85;
constexpr std::int32_t kReviewInterval = 500;

}  // namespace

DualPricing::DualPricing(State& state, const SimplexSettings& settings, bool explicit_norm)
    : state_(state),
      weights_(state.edge_weights()),
      rule_(settings.pricing == Pricing::kAuto ? Pricing::kSteepestEdge : settings.pricing),
      may_give_way_(settings.pricing == Pricing::kAuto),
      sparse_first_pivots_left_(settings.pricing == Pricing::kAuto ? settings.sparse_first_pivots
                                                                   : 0),
      tolerance_(settings.primal_tolerance),
      first_normed_row_(explicit_norm ? state.lp().factored_count : 0),
      merits_(state.lp().row_count),
      normed_row_(state.lp().row_count),
      products_(state.lp().row_count) {}

// Exact for a basis of logicals. Otherwise `confirm` corrects each weight on first use.
void DualPricing::reset_weights() {
  const bool inherits = state_.weights_origin() == State::Weights::kEarlierRun;
  state_.set_weights_origin(State::Weights::kThisRun);
  if (inherits && rule_ == Pricing::kSteepestEdge) return;
  for (const Position position : state_.lp().positions()) {
    const bool unnormed = rule_ == Pricing::kSteepestEdge && position.value() < first_normed_row_;
    weights_[position] = unnormed ? kSmallestWeight : 1.0;
  }
  if (rule_ != Pricing::kDevex) return;
  in_reference_.resize(state_.lp().variable_count());
  for (const Variable variable : in_reference_.indices()) {
    in_reference_[variable] = static_cast<Flag>(state_.is_basic(variable));
  }
}

void DualPricing::rate_all() {
  for (const Position position : state_.lp().positions()) {
    merits_.set_unbounded(position, merit(position));
  }
  merits_.rebuild();
}

void DualPricing::rate_swapped() {
  for (const auto& [first, second] : state_.basis().swaps()) {
    rate(first);
    rate(second);
  }
}

bool DualPricing::confirm(Position leaving, const SparseVector<Row>& inverse_row) {
  if (rule_ != Pricing::kSteepestEdge) return true;
  double norm = 0.0;
  for (const Row row : inverse_row.nonzeros()) {
    norm +=
        static_cast<double>(row.value() >= first_normed_row_) * inverse_row[row] * inverse_row[row];
  }
  const double used = std::exchange(weights_[leaving], std::max(norm, kSmallestWeight));
  if (!(used < kWorstUnderestimate * norm)) return true;
  rate(leaving);
  return choose() == leaving;
}

void DualPricing::prepare_update(Position leaving, const SparseVector<Row>& inverse_row,
                                 const SparseVector<Variable>& row,
                                 const SparseVector<Position>& column) {
  if (sparse_first_pivots_left_ > 0 && --sparse_first_pivots_left_ == 0) rate_all();
  if (rule_ == Pricing::kSteepestEdge && may_give_way_ &&
      ++updates_since_review_ > kReviewInterval) {
    const auto all_work = static_cast<double>(state_.work() - work_at_review_);
    if (static_cast<double>(weight_work_) > kDearWeightShare * all_work) start_devex();
    work_at_review_ = state_.work();
    weight_work_ = updates_since_review_ = 0;
  }
  if (rule_ == Pricing::kSteepestEdge) {
    const std::int64_t work_before = state_.work();
    for (const Row index : inverse_row.nonzeros()) {
      if (index.value() >= first_normed_row_) normed_row_.insert(index, inverse_row[index]);
    }
    state_.basis().solve(normed_row_, products_, column.nonzeros());
    weight_work_ += state_.work() - work_before;
  } else if (rule_ == Pricing::kDevex) {
    double norm = in_reference_[state_.basis().variable_at(leaving)];
    for (const Variable variable : row.nonzeros()) {
      norm += in_reference_[variable] * row[variable] * row[variable];
    }
    norm = std::max(norm, 1.0);
    if (std::exchange(weights_[leaving], norm) > kWorstDevexError * norm) start_devex();
  }
}

void DualPricing::start_devex() {
  rule_ = Pricing::kDevex;
  reset_weights();
  rate_all();
}

template <typename Change>
void DualPricing::change_each(const SparseVector<Position>& column, Change change) {
  state_.add_work(4 * column.count());
  if (8 * column.count() < column.size()) {
    for (const Position position : column.nonzeros()) {
      change(position);
      rate(position);
    }
    return;
  }
  for (const Position position : column.nonzeros()) {
    change(position);
    merits_.set_unbounded(position, merit(position));
  }
  merits_.rebuild();
}

void DualPricing::update(Position leaving, const SparseVector<Position>& column) {
  const double pivot = column[leaving];
  const double new_weight = weights_[leaving] / (pivot * pivot);
  if (rule_ == Pricing::kSteepestEdge) {
    const double cross_factor = -2.0 / pivot;
    change_each(column, [&, new_weight, cross_factor](Position position) {
      const double entry = column[position];
      const double change = entry * (entry * new_weight + cross_factor * products_[position]);
      weights_[position] = std::max(kSmallestWeight, weights_[position] + change);
    });
    weights_[leaving] = std::max(new_weight, kSmallestWeight);
  } else if (rule_ == Pricing::kDevex) {
    change_each(column, [&, new_weight](Position position) {
      const double entry = column[position];
      weights_[position] = std::max(weights_[position], entry * entry * new_weight);
    });
    weights_[leaving] = std::max(new_weight, 1.0);
  } else {
    rate_moved(column);
  }
}

void DualPricing::rate_moved(const SparseVector<Position>& column) {
  change_each(column, [](Position /*position*/) {});
}

}  // namespace rowfold
