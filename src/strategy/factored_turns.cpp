#include "strategy/factored_turns.h"

#include <algorithm>
#include <cmath>

namespace rowfold {
namespace {

// All work here is in passes: one unit for each entry and each variable of the model.
//
// Where few explicit rows bind, a factored solve takes 100 to 300, and the plain simplex thousands.
constexpr double kLeastBudget = 400.0;
// The budget grows without limit as the wait goes to zero, where the structure leads.
constexpr double kBudgetTimesWait = 1e5;
// The wait for each share of the rows that a structure lacks to lead, over the root of the share
// that it has. An explicit equation is sure to bind, so it counts for more.
constexpr double kWaitPerShare = 20000.0;
constexpr double kEquationWeight = 8.0;
// For a structure that could have led, after the leader has failed.
constexpr double kLeastWait = 1.0;
constexpr double kDetectionPasses = 10.0;

double wait_for(const Model& model, double factored_rows, double equation_share) {
  const double share = factored_rows / model.row_count();
  const double weight = 1.0 + (kEquationWeight - 1.0) * equation_share;
  return std::max(kLeastWait, kWaitPerShare * weight * (kLeadingShare - share) / std::sqrt(share));
}

/// Among the explicit rows.
double equation_share(const Model& model, const RowStructure& structure) {
  const auto is_equation = [&](Row row) { return model.row_lower[row] == model.row_upper[row]; };
  double count = 0.0;
  for (const Row row : model.rows()) count += is_equation(row) ? 1.0 : 0.0;
  for (const Row row : structure.rows) count -= is_equation(row) ? 1.0 : 0.0;
  return count / std::max<double>(1.0, model.row_count() - std::ssize(structure.rows));
}

}  // namespace

FactoredTurns::FactoredTurns(const Model& model, std::span<const Prospect> prospects,
                             Monitor& monitor)
    : model_(model),
      monitor_(monitor),
      work_before_(monitor.work()),
      pass_work_(static_cast<double>(model.matrix.nonzero_count()) + model.variable_count()) {
  for (const Prospect& prospect : prospects)
    waiting_.push_back({prospect, wait_for(model, prospect.most_rows, 0.0)});
}

std::optional<FactoredTurns::Turn> FactoredTurns::take_due() {
  const double passes = static_cast<double>(monitor_.work() - work_before_) / pass_work_;
  for (auto next = waiting_.begin(); next != waiting_.end(); ++next) {
    if (passes >= next->wait && !next->structure) detect(*next);
    if (passes < next->wait || !next->structure) continue;
    Turn turn{std::move(*next->structure),
              std::llround(pass_work_ * (kLeastBudget + kBudgetTimesWait / next->wait))};
    waiting_.erase(next);
    return turn;
  }
  return std::nullopt;
}

void FactoredTurns::detect(Waiting& waiting) {
  const Stopwatch stopwatch;
  const RowStructure& found = waiting.structure.emplace(find_structure(model_, waiting.prospect));
  waiting.wait = found.rows.empty() ? kInfinity
                                    : wait_for(model_, static_cast<double>(found.rows.size()),
                                               equation_share(model_, found));
  monitor_.statistics().seconds.detect += stopwatch.seconds();
  monitor_.spend(std::llround(kDetectionPasses * pass_work_));
}

}  // namespace rowfold
