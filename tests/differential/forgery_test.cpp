// Forges answers from right ones. Whatever the check accepts must be right in exact arithmetic.
#include <gtest/gtest.h>

#include "differential/awkward_lp.h"
#include "model/units.h"
#include "model/words.h"
#include "verify/verify.h"

namespace rowfold {
namespace {

// An error is material at this share of the model's own unit.
constexpr double kMaterial = 1e-4;

/// A model in which large numbers can cancel: it ends with two copies of an equation, whose duals
/// may be shifted apart, and two opposite columns, whose values may grow together.
Model model_with_cancelling_pairs(oracle::Dice& dice) {
  const Model base = oracle::linear_model(dice);
  const Row copied(dice.between(0, base.row_count() - 1));
  const double side = std::clamp(0.0, base.row_lower[copied], base.row_upper[copied]);
  Model model;
  model.sense = base.sense;
  for (const Row row : base.rows()) model.add_row(base.row_lower[row], base.row_upper[row]);
  const std::array copies{model.add_row(side, side), model.add_row(side, side)};
  const auto add = [&](Column source, double sign, double lower, double upper) {
    std::vector<Entry<Row>> entries;
    double repeated = 0.0;
    for (const Entry<Row>& entry : base.matrix[source]) {
      entries.push_back({entry.index, sign * entry.value});
      if (entry.index == copied) repeated = sign * entry.value;
    }
    for (const Row copy : copies) entries.push_back({copy, repeated});
    model.add_column(sign * base.cost[source], lower, upper, entries);
  };
  for (const Column column : base.columns()) {
    add(column, 1.0, base.column_lower[column], base.column_upper[column]);
  }
  const Column source(dice.between(0, base.column_count() - 1));
  for (const double sign : {1.0, -1.0}) add(source, sign, 0.0, kInfinity);
  return model;
}

/// The optimum of a model with one cost or one row changed.
Solution optimum_of_neighbour(Model model, oracle::Dice& dice) {
  if (dice.percent(50)) {
    model.cost[Column(dice.between(0, model.column_count() - 1))] += dice.nonzero(9);
  } else {
    const Row row(dice.between(0, model.row_count() - 1));
    model.row_lower[row] -= dice.between(0, 9);
    model.row_upper[row] += dice.between(0, 9);
  }
  return oracle::RationalSimplex(model).solve().solution;
}

void disguise(Solution& claim, const Model& model, oracle::Dice& dice) {
  const auto any_variable = [&] { return Variable(dice.between(0, model.variable_count() - 1)); };
  if (dice.percent(25)) claim.values[any_variable()] += oracle::power_of_ten(dice, -4, 1);
  if (dice.percent(25)) claim.prices[any_variable()] += oracle::power_of_ten(dice, -4, 12);
  if (dice.percent(50)) {
    const double shift = oracle::power_of_ten(dice, 3, 20);
    claim.prices[Variable(model.variable_count() - 1)] += shift;
    claim.prices[Variable(model.variable_count() - 2)] -= shift;
  }
  if (dice.percent(50)) {
    const double shift = oracle::power_of_ten(dice, 3, 20);
    claim.values[Variable(model.column_count() - 1)] += shift;
    claim.values[Variable(model.column_count() - 2)] += shift;
  }
}

/// Where all bounds are zero or infinite, multiplying them changes nothing.
bool has_units(const Model& model) {
  for (const Variable variable : model.variables()) {
    if (std::isnormal(model.lower(variable)) || std::isnormal(model.upper(variable))) return true;
  }
  return false;
}

Solution in_units(Solution claim, double value_factor, double cost_factor) {
  for (double& value : claim.values) value *= value_factor;
  for (double& price : claim.prices) price *= cost_factor;
  return claim;
}

bool is_materially_wrong(const oracle::AwkwardLp& lp, const Solution& claim, double value_unit) {
  if (lp.status != Status::kOptimal) return true;
  const Model& model = lp.model;
  std::vector<oracle::Rational> levels(model.variable_count());
  const Units units(model);
  oracle::Rational objective;
  for (const Column column : model.columns()) {
    const oracle::Rational value = levels[column.value()] = claim.values[model.variable(column)];
    objective += value * model.cost[column];
    for (const Entry<Row>& entry : model.matrix[column]) {
      levels[model.variable(entry.index).value()] += value * double{entry.value};
    }
  }
  for (const Variable variable : model.variables()) {
    const double level = levels[variable.value()].get_d();
    if (std::max(model.lower(variable) - level, level - model.upper(variable)) >
        kMaterial * value_unit * units.size_of(model, variable)) {
      return true;
    }
  }
  return std::abs(objective.get_d() - lp.objective) >
         kMaterial * (lp.unit + std::abs(lp.objective));
}

TEST(Forgery, NoMateriallyWrongOptimumPasses) {
  const oracle::Seeds seeds(1000);
  std::uint64_t wrong_count = 0;
  for (std::uint64_t seed = seeds.first; seed < seeds.end; ++seed) {
    oracle::Dice dice(seed);
    const Model model = model_with_cancelling_pairs(dice);
    const oracle::Answer truth = oracle::RationalSimplex(model).solve();
    const Solution neighbour = optimum_of_neighbour(model, dice);
    const double value_factor = has_units(model) ? oracle::awkward_factor(dice) : 1.0;
    const double cost_factor = oracle::awkward_factor(dice);
    const oracle::AwkwardLp lp = oracle::multiplied({model, truth.solution.status, truth.objective},
                                                    value_factor, cost_factor);
    const bool has_optimum = lp.status == Status::kOptimal;
    if (has_optimum) {
      EXPECT_EQ(verify(lp.model, in_units(truth.solution, value_factor, cost_factor)).failure, "")
          << "seed " << seed;
    }
    for (int trial = 0; trial < 12; ++trial) {
      Solution claim = has_optimum && trial % 3 == 0 ? truth.solution : neighbour;
      if (claim.status != Status::kOptimal) continue;
      if (has_optimum && trial % 3 == 1) claim.prices = truth.solution.prices;
      disguise(claim, model, dice);
      claim = in_units(claim, value_factor, cost_factor);
      if (!is_materially_wrong(lp, claim, value_factor)) continue;
      ++wrong_count;
      const Verification check = verify(lp.model, claim);
      EXPECT_FALSE(check.proven) << fmt::format(
          "seed {}, trial {}: objective {} for {} {}; values times {} and costs times {}", seed,
          trial, check.objective.value_or(0.0), word_for(lp.status), lp.objective, value_factor,
          cost_factor);
    }
  }
  EXPECT_GE(wrong_count, (seeds.end - seeds.first) / 10 * 10);
}

// As an interior point method leaves it: no basis, nothing on a bound, and no price quite zero.
TEST(Forgery, AnInteriorPointPassesOnceItsGapIsSmall) {
  Model model;
  const Row row = model.add_row(1.0, kInfinity);
  for (const double cost : {1.0, 1.0, 2.0}) {
    model.add_column(cost, 0.0, kInfinity, std::array{Entry<Row>{row, 1.0}});
  }
  const auto passes = [&](double barrier) {
    Solution point;
    point.status = Status::kOptimal;
    for (const double value : {0.5, 0.5, barrier, 1.0 + barrier}) point.values.push_back(value);
    point.prices.assign(model.variable_count(), 1.0 - 2.0 * barrier);
    return verify(model, point).proven;
  };
  EXPECT_TRUE(passes(1e-9));
  EXPECT_FALSE(passes(1e-6));
}

}  // namespace
}  // namespace rowfold
