#include "strategy/turns.h"

#include <cmath>

namespace rowfold {
namespace {

// In passes. Where few explicit rows bind, a factored solve takes 100 to 300.
constexpr double kLeastBudget = 400.0;
// The budget grows without limit as the wait goes to zero, where the structure leads.
constexpr double kBudgetTimesWait = 1e5;

}  // namespace

Turns::Turns(const Model& model, Prospects prospects, Monitor& monitor)
    : prospects_(std::move(prospects)),
      monitor_(monitor),
      work_before_(monitor.work()),
      pass_work_(work_of_pass(model)) {}

std::optional<Turn> Turns::take_due() {
  const double passes = static_cast<double>(monitor_.work() - work_before_) / pass_work_;
  // The level method keeps to a budget of its own.
  if (prospects_.linking && prospects_.linking->wait(kPlainPasses) <= passes)
    return Turn{{}, std::exchange(prospects_.linking, std::nullopt), kInfinity};
  if (!prospects_.structures) return std::nullopt;

  const Stopwatch detecting;
  std::optional<StructureChoice::Choice> choice = prospects_.structures->take_due(passes);
  if (const double spent = prospects_.structures->take_detection_passes(); spent > 0.0) {
    monitor_.statistics().seconds.detect += detecting.seconds();
    monitor_.spend(std::llround(spent * pass_work_));
  }
  if (!choice) return std::nullopt;
  const double budget = kLeastBudget + kBudgetTimesWait / std::max(choice->wait, 1.0);
  return Turn{std::move(choice->structure), std::nullopt, budget * pass_work_};
}

}  // namespace rowfold
