#include "strategy/refinement.h"

#include <cmath>

#include "lp/translation.h"
#include "simplex/phase_loop.h"
#include "strategy/claim.h"
#include "support/compensated_sum.h"

namespace rowfold {
namespace {

// The share of its terms by which a row is widened or a cost tilted. With the rounding of the
// answer, that stays within what verification allows.
constexpr double kLeeway = 3 * kUlp;
// The rounding of a larger correction reaches the simplex's tolerances.
constexpr double kFarCorrection = 0x1p26;

/// A sum in twice the precision, and the sum of its terms' sizes.
struct Terms {
  CompensatedSum sum;
  double magnitude = 0.0;

  void add(double coefficient, double number) {
    sum.add_product(coefficient, number);
    magnitude += std::abs(coefficient * number);
  }
};

/// The breakpoint nearest to `value`, or zero for a free variable.
double nearest_breakpoint(const CostShape& shape, Variable variable, double value) {
  if (shape.is_free(variable)) return 0.0;
  const std::int32_t piece = shape.piece_at(variable, value);
  const double left = shape.left_end(variable, piece);
  const double right = shape.right_end(variable, piece);
  return right - value < value - left ? right : left;
}

double finite_or_zero(double number) { return std::isfinite(number) ? number : 0.0; }

/// Without factored rows all scale factors are powers of two, so the scaled LP is the model itself.
class Correction {
 public:
  Correction(const Model& model, const Solution& solution, const RefinementSettings& settings)
      : settings_(settings),
        translation_(model, {}, true),
        lp_(translation_.lp()),
        true_shape_(std::exchange(lp_.shape, {})),
        vertex_(translation_.vertex_of(solution.basis())),
        duals_(translation_.duals_of(solution)),
        origin_(lp_.variable_count()) {
    std::transform(duals_.begin(), duals_.end(), duals_.begin(), finite_or_zero);
    set_origin();
    lp_.shape.reserve(lp_.variable_count());
    for (const Variable variable : lp_.variables()) add_shifted(variable);
    keep_objective();
  }

  Refined solve(Monitor& monitor) {
    Vertex start = vertex_;
    for (const Variable variable : lp_.variables()) {
      start.values[variable] = shifted(variable, vertex_.values[variable]);
    }
    for (const Variable variable : start.basics) start.values[variable] = 0.0;
    PhaseLoop simplex(lp_, {}, monitor);
    const Outcome outcome = simplex.run({std::move(start)});
    ScaledSolution scaled = simplex.solution();
    correct_duals(simplex.state());
    for (const Variable variable : lp_.variables()) {
      correct_value(variable, scaled);
      correct_price(variable, scaled);
    }
    Refined refined{translation_.solution_of(scaled), largest_correction_ > kFarCorrection};
    claim_status(outcome, monitor, refined.solution);
    return refined;
  }

 private:
  // A logical's origin is its exact activity, so the equations keep their zero right side.
  void set_origin() {
    for (const Variable column : lp_.columns()) {
      const double value = finite_or_zero(vertex_.values[column]);
      origin_[column].add(1.0, value);
      if (value == 0.0) continue;
      for (const Entry<Row>& entry : lp_.matrix[column]) {
        origin_[lp_.logical(entry.index)].add(entry.value, value);
      }
    }
  }

  double shifted(Variable variable, double point) const {
    return -settings_.magnification * origin_[variable].sum.less(point);
  }

  /// y'a_j
  Terms charge_of(Variable variable) const {
    Terms charge;
    for (const Entry<Row>& entry : lp_.matrix[variable])
      charge.add(entry.value, duals_[entry.index]);
    return charge;
  }

  void add_shifted(Variable variable) {
    const bool is_logical = lp_.is_logical(variable);
    const Terms charge = charge_of(variable);
    const double room = is_logical && settings_.widens_rows
                            ? settings_.magnification * kLeeway * origin_[variable].magnitude
                            : 0.0;
    const double tilt = !is_logical && settings_.tilts_costs ? kLeeway * charge.magnitude : 0.0;
    const double anchor = nearest_breakpoint(true_shape_, variable, 0.0);
    const auto slope = [&](double true_slope, bool is_right) {
      return settings_.magnification * ((is_right ? tilt : -tilt) - charge.sum.less(true_slope));
    };
    const double lower = true_shape_.lower(variable);
    const double first_slope = true_shape_.slope(variable, 0);
    CostShape& shape = lp_.shape;
    shape.add_variable(shifted(variable, lower) - room,
                       shifted(variable, true_shape_.upper(variable)) + room,
                       slope(first_slope, lower >= anchor));
    if (tilt > 0.0 && true_shape_.is_free(variable)) {
      shape.add_kink(shifted(variable, anchor), slope(first_slope, true));
    }
    for (const Kink& kink : true_shape_.kinks(variable)) {
      shape.add_kink(shifted(variable, kink.point), slope(kink.slope_after, kink.point >= anchor));
    }
  }

  // So that the log goes on showing the model's objective.
  void keep_objective() {
    double true_cost = 0.0;
    double shifted_cost = 0.0;
    for (const Variable variable : lp_.variables()) {
      true_cost += true_shape_.cost_at(variable, origin_[variable].sum.value());
      shifted_cost += lp_.shape.cost_at(variable, 0.0);
    }
    lp_.objective_offset += lp_.objective_factor * true_cost;
    lp_.objective_factor /= settings_.magnification * settings_.magnification;
    lp_.omitted_cost = -shifted_cost;
  }

  void correct_duals(const State& state) {
    for (const Row row : lp_.rows()) {
      const Variable logical = lp_.logical(row);
      const double change = state.duals()[row];
      largest_correction_ = std::max(largest_correction_, std::abs(change));
      duals_[row] = state.is_basic(logical)
                        ? -true_shape_.slope(logical, state.variables().piece(logical))
                        : duals_[row] + change / settings_.magnification;
    }
  }

  void correct_value(Variable variable, ScaledSolution& scaled) {
    double& value = scaled.values[variable];
    largest_correction_ = std::max(largest_correction_, std::abs(value));
    value = origin_[variable].sum.less(-value / settings_.magnification);
    BasisStatus& status = scaled.statuses[variable];
    if (status == BasisStatus::kBasic || status == BasisStatus::kFree) return;
    value = nearest_breakpoint(true_shape_, variable, value);
    if (true_shape_.is_fixed(variable)) status = BasisStatus::kFixed;
    if (true_shape_.is_free(variable)) status = BasisStatus::kFree;
  }

  // Any slope serves as the cost. Zero for a logical keeps all digits of its dual.
  void correct_price(Variable variable, ScaledSolution& scaled) const {
    const bool is_logical = lp_.is_logical(variable);
    const bool is_level = !is_logical && scaled.statuses[variable] == BasisStatus::kBasic &&
                          true_shape_.last_piece(variable) == 0;
    const double cost = scaled.costs[variable] = is_logical ? 0.0 : true_shape_.slope(variable, 0);
    scaled.reduced_costs[variable] = is_level ? 0.0 : -charge_of(variable).sum.less(cost);
  }

  RefinementSettings settings_;
  Translation translation_;
  ScaledLp& lp_;  // The correction LP.
  CostShape true_shape_;
  Vertex vertex_;
  RowVector<double> duals_;
  VariableVector<Terms> origin_;
  double largest_correction_ = 0.0;
};

}  // namespace

Refined refine(const Model& model, const Solution& solution, const RefinementSettings& settings,
               Monitor& monitor) {
  return Correction(model, solution, settings).solve(monitor);
}

}  // namespace rowfold
