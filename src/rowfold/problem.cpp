// Building, changing and inspecting a Problem. Every argument is checked before anything changes.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "io/read_model.h"
#include "rowfold/problem_state.h"
#include "stochastic/smps.h"
#include "support/errors.h"

namespace rowfold {
namespace {

template <typename I>
I checked_index(int index, std::int32_t count, const char* kind) {
  if (index >= 0 && index < count) return I(index);
  throw UsageError(fmt::format("there is no {0} {1}: the {0} count is {2}", kind, index, count));
}

Column checked_column(const Model& model, int column) {
  return checked_index<Column>(column, model.column_count(), "column");
}

Row checked_row(const Model& model, int row) {
  return checked_index<Row>(row, model.row_count(), "row");
}

double checked_number(double number, const char* what) {
  if (std::isfinite(number)) return number;
  throw UsageError(fmt::format("{} must be finite, not {}", what, number));
}

double as_bound(double number) {
  return std::abs(number) >= ReadOptions().infinity ? std::copysign(kInfinity, number) : number;
}

std::pair<double, double> checked_bounds(double lower, double upper) {
  if (as_bound(lower) < kInfinity && as_bound(upper) > -kInfinity) {
    return {as_bound(lower), as_bound(upper)};
  }
  throw UsageError(fmt::format("{} and {} cannot be a lower and an upper bound", lower, upper));
}

/// The nonzero terms, sorted by index.
template <typename I>
std::vector<Entry<I>> checked_terms(const std::vector<Term>& terms, std::int32_t count,
                                    const char* kind) {
  std::vector<Entry<I>> entries;
  entries.reserve(terms.size());
  for (const Term& term : terms) {
    entries.push_back(
        {checked_index<I>(term.index, count, kind), checked_number(term.value, "a coefficient")});
  }
  std::sort(entries.begin(), entries.end(),
            [](const Entry<I>& a, const Entry<I>& b) { return a.index < b.index; });
  const auto twice =
      std::adjacent_find(entries.begin(), entries.end(),
                         [](const Entry<I>& a, const Entry<I>& b) { return a.index == b.index; });
  if (twice != entries.end()) {
    throw UsageError(fmt::format("the terms name {} {} twice", kind, twice->index.value()));
  }
  std::erase_if(entries, [](const Entry<I>& entry) { return entry.value == 0.0; });
  return entries;
}

template <typename I>
std::string checked_name(std::string_view wanted, const NameTable<I>& table, char prefix,
                         std::int32_t count) {
  if (wanted.empty()) {
    std::string name = prefix + std::to_string(count + 1);
    while (table.find(name).valid()) name += '_';
    return name;
  }
  if (wanted.find('\0') != std::string_view::npos) throw UsageError("a name holds a NUL byte");
  if (table.find(wanted).valid()) throw UsageError(fmt::format("the name {} is taken", wanted));
  return std::string(wanted);
}

template <typename I>
std::optional<int> look_up(const NameTable<I>& table, std::string_view name) {
  const I index = name.find('\0') == std::string_view::npos ? table.find(name) : I();
  return index.valid() ? std::optional(index.value()) : std::nullopt;
}

void check_shape(std::span<const double> slopes, Sense sense) {
  if (sense == Sense::kMinimize && !std::is_sorted(slopes.begin(), slopes.end())) {
    throw UsageError("the slopes of a piecewise cost must not decrease when minimising");
  }
  if (sense == Sense::kMaximize && !std::is_sorted(slopes.rbegin(), slopes.rend())) {
    throw UsageError("the slopes of a piecewise cost must not increase when maximising");
  }
}

const PiecewiseCost& checked_pieces(const PiecewiseCost& cost, Sense sense) {
  const std::vector<double>& kinks = cost.breakpoints;
  if (kinks.empty() && cost.slopes.empty()) return cost;
  if (kinks.empty() || cost.slopes.size() != kinks.size() + 1) {
    throw UsageError("a piecewise cost needs at least one breakpoint, and one slope more");
  }
  checked_number(cost.first_value, "the first value");
  for (const double kink : kinks) checked_number(kink, "a breakpoint");
  for (const double slope : cost.slopes) checked_number(slope, "a slope");
  if (std::adjacent_find(kinks.begin(), kinks.end(), std::greater_equal()) != kinks.end()) {
    throw UsageError("the breakpoints of a piecewise cost must increase strictly");
  }
  check_shape(cost.slopes, sense);
  return cost;
}

}  // namespace

Problem::Problem() : implementation_(std::make_unique<Implementation>(EditableModel())) {}

Problem Problem::read(const std::string& path) {
  Context context;
  EditableModel start;
  start.model = is_smps(path) ? read_smps(path, {}, context).model : read_model(path, {}, context);
  Problem problem;
  problem.implementation_ = std::make_unique<Implementation>(std::move(start));
  problem.implementation_->reader_warnings = context.warnings();
  return problem;
}

Problem::Problem(const Problem& other)
    : implementation_(std::make_unique<Implementation>(
          static_cast<const EditableModel&>(*other.implementation_))) {
  implementation_->saved = other.implementation_->saved;
  implementation_->reader_warnings = other.implementation_->reader_warnings;
}

Problem& Problem::operator=(const Problem& other) {
  if (this != &other) *this = Problem(other);
  return *this;
}

Problem::Problem(Problem&& other) noexcept = default;
Problem& Problem::operator=(Problem&& other) noexcept = default;
Problem::~Problem() = default;

int Problem::add_column(double cost, double lower, double upper, const std::vector<Term>& terms,
                        std::string_view name) {
  Implementation& state = *implementation_;
  const auto [least, most] = checked_bounds(lower, upper);
  const Column column = state.model.add_column(
      checked_number(cost, "a cost"), least, most, checked_terms<Row>(terms, row_count(), "row"),
      checked_name(name, state.column_table, 'C', column_count()));
  state.column_table.update();
  return column.value();
}

int Problem::add_row(double lower, double upper, const std::vector<Term>& terms,
                     std::string_view name) {
  Implementation& state = *implementation_;
  const auto [least, most] = checked_bounds(lower, upper);
  const std::vector<Entry<Column>> entries = checked_terms<Column>(terms, column_count(), "column");
  const Row row =
      state.model.add_row(least, most, checked_name(name, state.row_table, 'R', row_count()));
  state.row_table.update();
  for (const Entry<Column>& entry : entries) {
    state.late_entries.push_back({entry.index, {row, entry.value}});
  }
  return row.value();
}

void Problem::set_sense(Sense sense) {
  const auto wanted =
      sense == Sense::kMaximize ? rowfold::Sense::kMaximize : rowfold::Sense::kMinimize;
  implementation_->apply_edits();
  Model& model = implementation_->model;
  for (const Variable variable : model.variables()) {
    if (const auto pieces = model.pieces(variable)) check_shape(pieces->slopes, wanted);
  }
  model.sense = wanted;
}

void Problem::set_objective_constant(double constant) {
  implementation_->model.objective_constant = checked_number(constant, "the objective's constant");
}

void Problem::set_cost(int column, double cost) {
  Model& model = implementation_->model;
  model.cost[checked_column(model, column)] = checked_number(cost, "a cost");
}

void Problem::set_column_bounds(int column, double lower, double upper) {
  Model& model = implementation_->model;
  const Column index = checked_column(model, column);
  std::tie(model.column_lower[index], model.column_upper[index]) = checked_bounds(lower, upper);
}

void Problem::set_row_bounds(int row, double lower, double upper) {
  Model& model = implementation_->model;
  const Row index = checked_row(model, row);
  std::tie(model.row_lower[index], model.row_upper[index]) = checked_bounds(lower, upper);
}

void Problem::set_right_hand_side(int row, double value) {
  const double lower = row_lower(row);
  const double upper = row_upper(row);
  if (lower != upper && std::isfinite(lower) == std::isfinite(upper)) {
    throw UsageError(
        fmt::format("row {} has no single right-hand side; use set_row_bounds", row_name(row)));
  }
  checked_number(as_bound(value), "a right-hand side");
  set_row_bounds(row, std::isfinite(lower) ? value : lower, std::isfinite(upper) ? value : upper);
}

void Problem::set_column_piecewise_cost(int column, const PiecewiseCost& cost) {
  const Model& model = implementation_->model;
  implementation_->column_piece_edits.insert_or_assign(checked_column(model, column),
                                                       checked_pieces(cost, model.sense));
}

void Problem::set_row_piecewise_cost(int row, const PiecewiseCost& cost) {
  const Model& model = implementation_->model;
  implementation_->row_piece_edits.insert_or_assign(checked_row(model, row),
                                                    checked_pieces(cost, model.sense));
}

int Problem::column_count() const { return implementation_->model.column_count(); }
int Problem::row_count() const { return implementation_->model.row_count(); }

Problem::Sense Problem::sense() const {
  return implementation_->model.sense_sign() > 0.0 ? Sense::kMinimize : Sense::kMaximize;
}

double Problem::cost(int column) const {
  return implementation_->model.cost[checked_column(implementation_->model, column)];
}

double Problem::column_lower(int column) const {
  return implementation_->model.column_lower[checked_column(implementation_->model, column)];
}

double Problem::column_upper(int column) const {
  return implementation_->model.column_upper[checked_column(implementation_->model, column)];
}

double Problem::row_lower(int row) const {
  return implementation_->model.row_lower[checked_row(implementation_->model, row)];
}

double Problem::row_upper(int row) const {
  return implementation_->model.row_upper[checked_row(implementation_->model, row)];
}

std::string Problem::column_name(int column) const {
  return implementation_->model.name_of(checked_column(implementation_->model, column));
}

std::string Problem::row_name(int row) const {
  return implementation_->model.name_of(checked_row(implementation_->model, row));
}

std::optional<int> Problem::find_column(std::string_view name) const {
  return look_up(implementation_->column_table, name);
}

std::optional<int> Problem::find_row(std::string_view name) const {
  return look_up(implementation_->row_table, name);
}

}  // namespace rowfold
