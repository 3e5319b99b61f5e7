#include "methods/network/commodities.h"

#include <algorithm>
#include <limits>

#include "lp/part_builder.h"
#include "methods/network/candidate_layout.h"
#include "runtime/thread_team.h"

namespace rowfold {
namespace {

// Each part has a copy of the explicit rows, so they are few. A smaller one is solved in the time
// that it takes to hand it over.
constexpr std::int32_t kMostCommodityParts = 8;
constexpr std::int32_t kLeastPartArcs = 4000;
constexpr std::int64_t kNoPivotLimit = std::numeric_limits<std::int64_t>::max();

/// Whole components, with the columns that have entries in them.
struct Commodities {
  std::vector<Row> nodes;
  std::vector<Variable> arcs;
};

/// Joins the components, in their order, until each part has its share of the arcs.
std::vector<Commodities> divide_network(const ScaledLp& lp) {
  const RowVector<std::int32_t> components = number_components(lp);
  const auto component_of = [&](Variable column) {
    const Row tail = arc_of(lp.matrix, column, lp.factored_count).tail;
    return tail.valid() ? components[tail] : 0;
  };
  std::vector<std::int32_t> part_numbers(components[Row(lp.factored_count)] + 1, 0);
  for (const Variable column : lp.columns()) ++part_numbers[component_of(column)];
  const std::int32_t share = std::max(kLeastPartArcs, lp.column_count() / kMostCommodityParts);
  std::int32_t count = 0;
  std::int32_t room = 0;
  std::int32_t left = lp.column_count();
  for (std::int32_t& number : part_numbers) {
    if (count == 0 || (2 * room < number && 2 * left >= share)) {
      ++count;
      room = share;
    }
    room -= number;
    left -= std::exchange(number, count - 1);
  }
  std::vector<Commodities> parts(count);
  for (const Row node : lp.factored_rows())
    parts[part_numbers[components[node]]].nodes.push_back(node);
  for (const Variable column : lp.columns())
    parts[part_numbers[component_of(column)]].arcs.push_back(column);
  return parts;
}

/// A fixed arc joins no components, and so may lead from one part into another.
bool has_fixed_arc(const ScaledLp& lp) {
  for (const Variable column : lp.columns()) {
    if (lp.shape.is_fixed(column) && arc_of(lp.matrix, column, lp.factored_count).head.valid())
      return true;
  }
  return false;
}

ScaledLp lp_of(const ScaledLp& whole, const Commodities& own) {
  ScaledLp lp;
  lp.kind = whole.kind;
  lp.factored_count = static_cast<std::int32_t>(own.nodes.size());
  std::vector<Row> rows = own.nodes;
  for (const Row row : whole.explicit_rows()) rows.push_back(row);
  PartBuilder builder(whole, rows, lp);
  lp.shape.reserve(static_cast<std::int32_t>(own.arcs.size() + rows.size()));
  for (const Variable arc : own.arcs) {
    builder.copy(arc);
    lp.shape.add_moved(whole.shape, arc, 0.0);
  }
  builder.add_logicals();
  for (const Row row : rows) lp.shape.add_moved(whole.shape, whole.logical(row), 0.0);
  return lp;
}

/// The network simplex on one part. It counts its pivots and its work apart from the others.
struct CommoditySolver {
  CommoditySolver(const ScaledLp& whole, const Commodities& own, const Context& context)
      : lp(lp_of(whole, own)),
        originals(own.arcs),
        monitor(context, kNoPivotLimit, statistics),
        variables(lp.shape),
        simplex(make_network_simplex(lp, variables, monitor)),
        charges(lp.variable_count(), 0.0),
        point(lp) {
    for (const Row node : own.nodes) originals.push_back(whole.logical(node));
  }

  void solve(const VariableVector<double>& all_charges) {
    for (const Variable column : lp.columns()) charges[column] = all_charges[original(column)];
    point.forget_moves();
    is_bounded = simplex->solve(charges, point);
    movers = point.movers();
  }
  Variable original(Variable variable) const { return originals[variable.value()]; }

  ScaledLp lp;
  std::vector<Variable> originals;
  Statistics statistics;
  Monitor monitor;
  VariableStates variables;
  std::unique_ptr<NetworkSimplex> simplex;
  VariableVector<double> charges;
  RelaxedPoint point;
  /// Of the last solve.
  std::vector<Variable> movers;
  bool is_bounded = true;
  std::int64_t counted_work = 0;
};

class CommodityRelaxation final : public Relaxation {
 public:
  CommodityRelaxation(const ScaledLp& lp, std::vector<Commodities> parts, Monitor& monitor)
      : lp_(lp),
        monitor_(monitor),
        silent_(monitor.context().silent()),
        parts_(std::move(parts)),
        solvers_(parts_.size()),
        places_(lp.factored_count),
        team_(static_cast<std::int32_t>(parts_.size())) {
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      Row own(0);
      for (const Row node : parts_[part].nodes)
        places_[node] = {part, std::exchange(own, own.next())};
    }
  }

  bool solve(const VariableVector<double>& charges, RelaxedPoint& point) override {
    monitor_.begin(PivotMethod::kRelaxation);
    team_.limit(monitor_.threads());
    team_.run(team_.size(), [&](std::int32_t part, std::int32_t /*member*/) {
      if (!solvers_[part]) solvers_[part].emplace(lp_, std::exchange(parts_[part], {}), silent_);
      solvers_[part]->solve(charges);
    });
    bool is_bounded = true;
    for (std::optional<CommoditySolver>& solver : solvers_) {
      is_bounded = is_bounded && solver->is_bounded;
      for (const Variable own : solver->movers)
        point.set(solver->original(own), solver->point.value(own));
      take_account(*solver);
    }
    if (monitor_.wants_report()) {
      monitor_.report(lp_.objective_factor * point.cost() + lp_.objective_offset, 0);
    }
    return is_bounded;
  }

  Variable key(Row row) const override {
    const CommoditySolver& solver = *solvers_[places_[row].part];
    return solver.original(solver.simplex->key(places_[row].row));
  }

 private:
  struct NodePlace {
    std::size_t part = 0;
    Row row;
  };

  void take_account(CommoditySolver& solver) {
    const std::int64_t pivots = std::exchange(solver.statistics.iterations, 0);
    monitor_.count_pivots(pivots);
    monitor_.statistics().primal_network_pivots += pivots;
    monitor_.spend(solver.monitor.work() -
                   std::exchange(solver.counted_work, solver.monitor.work()));
  }

  const ScaledLp& lp_;
  Monitor& monitor_;
  Context silent_;
  std::vector<Commodities> parts_;  // Each until its solver is made, on the thread that runs it.
  std::vector<std::optional<CommoditySolver>> solvers_;
  RowVector<NodePlace> places_;
  ThreadTeam team_;
};

}  // namespace

std::unique_ptr<Relaxation> make_commodity_relaxation(const ScaledLp& lp, Monitor& monitor) {
  if (!lp.is_network() || lp.explicit_count() == 0 || has_fixed_arc(lp)) return nullptr;
  // Parts that run at once cannot share a limit on the pivots.
  if (monitor.has_pivot_limit()) return nullptr;
  std::vector<Commodities> parts = divide_network(lp);
  if (parts.size() < 2) return nullptr;
  return std::make_unique<CommodityRelaxation>(lp, std::move(parts), monitor);
}

}  // namespace rowfold
