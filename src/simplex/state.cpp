#include "simplex/state.h"

#include <cmath>

#include "support/compensated_sum.h"

namespace rowfold {
namespace {

// A basic variable this near to a piece may stay in it, if its slope is the one that it had.
constexpr double kPieceTolerance = 1e-7;
// Lifts residuals clear of the solves' drop tolerance.
constexpr double kResidualScale = 0x1p20;

}  // namespace

State::State(const Problem& problem, KernelOrdering ordering)
    : problem_(problem),
      basis_(problem.matrix, problem.row_count, problem.kind, problem.factored_count, ordering),
      variables_(problem.shape),
      basics_(problem.row_count),
      duals_(problem.row_count, 0.0),
      by_row_(problem.row_count),
      by_position_(problem.row_count) {}

const RowSubmatrix& State::priced_rows() {
  if (priced_rows_are_current_) return *priced_rows_;
  if (!priced_rows_) priced_rows_.emplace(problem_.matrix, problem_.row_count);
  priced_rows_->clear();
  for (const Variable variable : problem_.variables()) {
    if (has_sleepers() && sleeps_[variable] != 0) continue;
    if (!is_basic(variable) && !problem_.shape.is_fixed(variable)) priced_rows_->add(variable);
  }
  priced_rows_are_current_ = true;
  return *priced_rows_;
}

void State::load(const Vertex& vertex) {
  basis_.load(vertex.basics);
  priced_rows_are_current_ = false;
  variables_.set_shape(std::nullopt);
  for (const Variable variable : problem_.variables()) {
    if (!is_basic(variable)) variables_.place_nonbasic(variable, vertex.values[variable]);
  }
  basics_.fill(BasicRecord());
  compute_values();
  for (const Position position : problem_.positions()) {
    // At a kink, the given value tells the piece better than the computed one.
    const Variable variable = basis_.variable_at(position);
    const std::int32_t given = problem_.shape.piece_at(variable, vertex.values[variable]);
    seat_basic(position, given);
    if (basics_[position].infeasibility() > kPieceTolerance) {
      seat_basic(position, problem_.shape.piece_at(variable, basics_[position].value));
    }
  }
  compute_duals();
}

Vertex State::vertex() const {
  Vertex vertex{{}, VariableVector<double>(problem_.variable_count())};
  for (const Variable variable : problem_.variables()) vertex.values[variable] = value(variable);
  for (const Position position : problem_.positions()) {
    const Variable variable = basis_.variable_at(position);
    vertex.basics.push_back(variable);
    // Keeps a degenerate variable on its own side of a kink.
    const BasicRecord& record = basics_[position];
    if (variables_.has_neighbour(variable, 1) && record.value >= record.upper &&
        record.infeasibility() <= kPieceTolerance) {
      vertex.values[variable] = std::nextafter(record.upper, -kInfinity);
    } else if (variables_.has_neighbour(variable, -1) && record.value < record.lower &&
               record.infeasibility() <= kPieceTolerance) {
      vertex.values[variable] = record.lower;
    }
  }
  return vertex;
}

void State::seat_basic(Position position, std::int32_t piece) {
  const Variable variable = basis_.variable_at(position);
  variables_.place_basic(variable, piece);
  variables_.make_basic(variable);
  basics_[position].lower = variables_.lower(variable);
  basics_[position].upper = variables_.upper(variable);
}

void State::set_shape(std::optional<CostShape> auxiliary, Keep keep) {
  PositionVector<double> slopes(problem_.row_count);
  for (const Position position : problem_.positions()) {
    const Variable variable = basis_.variable_at(position);
    slopes[position] = variables_.shape().slope(variable, variables_.piece(variable));
  }
  // A shifted bound is no reason to cross a kink, which might be steep.
  const bool keeps_pieces = variables_.has_true_shape() && !auxiliary;
  variables_.set_shape(std::move(auxiliary));
  const CostShape& shape = variables_.shape();
  for (const Variable variable : problem_.variables()) {
    if (is_basic(variable)) continue;
    variables_.place_nonbasic(variable, keep == Keep::kValues ? variables_.value(variable) : 0.0);
  }
  for (const Position position : problem_.positions()) {
    const Variable variable = basis_.variable_at(position);
    seat_basic(position, shape.piece_with_slope(variable, slopes[position]));
    if (keep == Keep::kValues && !keeps_pieces &&
        basics_[position].infeasibility() > kPieceTolerance) {
      seat_basic(position, shape.piece_at(variable, basics_[position].value));
    }
  }
}

void State::compute_values() {
  for (const Variable variable : problem_.variables()) {
    const double value = variables_.value(variable);
    if (value != 0.0 && !is_basic(variable)) {
      by_row_.add_multiple_unlisted(problem_.matrix[variable], -value);
    }
  }
  by_row_.relist();
  basis_.solve(by_row_, by_position_);
  for (const Position position : problem_.positions()) {
    basics_[position].value = by_position_.take(position);
  }
  by_position_.forget();
  work_at_recomputing_ = work();
}

void State::compute_duals() {
  for (const Position position : problem_.positions()) {
    const double cost = variables_.cost(basis_.variable_at(position));
    if (cost != 0.0) by_position_.insert(position, cost);
  }
  basis_.solve_transposed(by_position_, by_row_);
  for (const Row row : problem_.rows()) duals_[row] = by_row_.take(row);
  by_row_.forget();
  compute_reduced_costs();
}

void State::compute_reduced_costs() {
  for (const Variable variable : problem_.variables()) {
    double reduced_cost = variables_.cost(variable);
    for (const Entry<Row>& entry : problem_.matrix[variable]) {
      reduced_cost -= entry.value * duals_[entry.index];
    }
    variables_.reduced_cost(variable) = reduced_cost;
  }
  for (const Position position : problem_.positions()) {
    variables_.reduced_cost(basis_.variable_at(position)) = 0.0;
  }
}

void State::refine() {
  RowVector<CompensatedSum> residuals(problem_.row_count);
  for (const Variable variable : problem_.variables()) {
    const double level = value(variable);
    if (level == 0.0) continue;
    for (const Entry<Row>& entry : problem_.matrix[variable]) {
      residuals[entry.index].add(entry.value * level);
    }
  }
  for (const Row row : problem_.rows()) {
    if (residuals[row].value() != 0.0) by_row_.insert(row, kResidualScale * residuals[row].value());
  }
  basis_.solve(by_row_, by_position_);
  for (const Position position : by_position_.nonzeros()) {
    basics_[position].value -= by_position_.take(position) / kResidualScale;
  }
  by_position_.forget();

  for (const Position position : problem_.positions()) {
    const Variable variable = basis_.variable_at(position);
    CompensatedSum residual(variables_.cost(variable));
    for (const Entry<Row>& entry : problem_.matrix[variable]) {
      residual.add(-entry.value * duals_[entry.index]);
    }
    if (residual.value() != 0.0) by_position_.insert(position, kResidualScale * residual.value());
  }
  if (by_position_.empty()) return;
  basis_.solve_transposed(by_position_, by_row_);
  for (const Row row : by_row_.nonzeros()) duals_[row] += by_row_.take(row) / kResidualScale;
  by_row_.forget();
  compute_reduced_costs();
}

bool State::is_due_for_recomputing(bool refactored) const {
  const std::int64_t cost = 2 * std::int64_t{problem_.matrix.nonzero_count()} +
                            8 * std::int64_t{problem_.variable_count()} + 30 * problem_.row_count;
  return work() - work_at_recomputing_ > (refactored ? 25 : 400) * cost;
}

bool State::refactor() {
  const bool regular = basis_.refactor();
  follow_swaps();
  if (!regular) stabilize();
  return regular;
}

void State::stabilize() {
  basis_.raise_pivot_threshold();
  std::vector<Variable> basics;
  VariableVector<BasicRecord> records(problem_.variable_count());
  for (const Position position : problem_.positions()) {
    basics.push_back(basis_.variable_at(position));
    records[basics.back()] = basics_[position];
  }
  if (!basis_.load(basics)) {
    ++repair_count_;
    priced_rows_are_current_ = false;
    for (const Variable variable : basics) {
      if (!is_basic(variable)) variables_.place_nonbasic(variable, records[variable].value);
    }
  }
  for (const Position position : problem_.positions()) {
    const Variable variable = basis_.variable_at(position);
    variables_.make_basic(variable);
    basics_[position] = {records[variable].value, variables_.lower(variable),
                         variables_.upper(variable), records[variable].weight};
  }
}

void State::pivot(Position leaving, int direction, Variable entering, double value, double pivot) {
  hand_over(leaving, direction, entering, value);
  basis_.exchange(leaving, entering, pivot);
  follow_swaps();
}

void State::exchange_uncrossed_key(Position leaving, int direction, Variable entering) {
  hand_over(leaving, direction, entering, variables_.value(entering));
  basis_.exchange_uncrossed_key(leaving, entering);
  follow_swaps();
}

void State::hand_over(Position leaving, int direction, Variable entering, double value) {
  const Variable left = basis_.variable_at(leaving);
  variables_.settle(left, direction);
  variables_.make_basic(entering);
  variables_.reduced_cost(entering) = 0.0;
  basics_[leaving] = {value, variables_.lower(entering), variables_.upper(entering),
                      basics_[leaving].weight};
  const bool slept = has_sleepers() && std::exchange(sleeps_[entering], 0) != 0;
  if (!priced_rows_are_current_) return;
  if (!slept) priced_rows_->remove(entering);
  if (!problem_.shape.is_fixed(left)) priced_rows_->add(left);
}

void State::follow_swaps() {
  for (const auto& [first, second] : basis_.swaps()) std::swap(basics_[first], basics_[second]);
}

double State::step_piece(Position position, int direction) {
  const Variable variable = basis_.variable_at(position);
  const double change = variables_.step_piece(variable, direction);
  basics_[position].lower = variables_.lower(variable);
  basics_[position].upper = variables_.upper(variable);
  return change;
}

void State::shift_bound(Position position, int direction, double bound) {
  variables_.shift_bound(basis_.variable_at(position), direction, bound);
  (direction > 0 ? basics_[position].upper : basics_[position].lower) = bound;
}

double State::largest_primal_infeasibility() const {
  double largest = 0.0;
  for (const BasicRecord& record : basics_) largest = std::max(largest, record.infeasibility());
  return largest;
}

double State::largest_dual_infeasibility() const {
  double largest = 0.0;
  for (const Variable variable : problem_.variables()) {
    largest = std::max(largest, variables_.dual_infeasibility(variable));
  }
  return largest;
}

double State::objective() const {
  return problem_.objective_at([this](Variable variable) { return value(variable); });
}

}  // namespace rowfold
