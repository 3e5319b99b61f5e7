#include "simplex/dual_network_simplex.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "simplex/flow_forest.h"
#include "simplex/merit_tracker.h"
#include "support/random.h"

namespace rowfold {
namespace {

// Breaks ties between the cuts' offers, as the general dual's perturbation does.
constexpr double kTieBreakingShare = 2e-7;
// Flows are sums of the data, so a smaller violation is rounding error.
constexpr double kExcessTolerance = 1e-8;
// Pinned logicals that are within their bounds leave last.
constexpr double kLeastMerit = 1e-30;
// Nodes between the request for a list and its use.
constexpr std::size_t kFetchAhead = 6;

/// The offers that leave and that reach each node, the ground too. A node's lists share one block
/// and grow from its two ends.
class Incidence {
 public:
  struct Item {
    double cost;
    Row other;
    std::int32_t offer;
  };

  Incidence(const RowVector<std::int32_t>& degrees, std::int32_t offer_count)
      : blocks_(degrees.size()), slots_(offer_count, {-1, -1}) {
    std::int32_t end = 0;
    for (const Row node : degrees.indices()) {
      blocks_[node] = {end, end, end + degrees[node], end + degrees[node]};
      end += degrees[node];
    }
    items_.resize(end);
  }

  std::span<const Item> offers(Row node, bool leaving) const {
    const std::int32_t* const ends = &blocks_[node][leaving ? 0 : 2];
    return {items_.data() + ends[0], items_.data() + ends[1]};
  }

  void add(std::int32_t number, const PureOffer& offer) {
    slots_[number] = {blocks_[offer.from][1]++, --blocks_[offer.to][2]};
    items_[slots_[number][0]] = {offer.cost, offer.to, number};
    items_[slots_[number][1]] = {offer.cost, offer.from, number};
  }

  void remove(std::int32_t number) {
    const auto [leaving, reaching] = slots_[number];
    if (leaving < 0) return;
    const Row from = items_[reaching].other;
    const Row to = items_[leaving].other;
    items_[leaving] = items_[--blocks_[from][1]];
    slots_[items_[leaving].offer][0] = leaving;
    items_[reaching] = items_[blocks_[to][2]++];
    slots_[items_[reaching].offer][1] = reaching;
    slots_[number] = {-1, -1};
  }

 private:
  RowVector<std::array<std::int32_t, 4>> blocks_;  // The two lists' starts and ends.
  std::vector<Item> items_;
  std::vector<std::array<std::int32_t, 2>> slots_;  // Of each offer's two items.
};

class DualNetworkSimplex {
 public:
  DualNetworkSimplex(const Problem& problem, VariableStates& variables, Monitor& monitor)
      : problem_(problem),
        variables_(variables),
        monitor_(monitor),
        basis_(problem, variables),
        forest_(basis_.forest()),
        merits_(problem_.factored_count),
        incidence_(count_degrees(), offer_number(Variable(problem_.variable_count()), 1)),
        is_pinned_(problem_.factored_count, 0) {
    side_.reserve(problem_.factored_count + 1);
    crossings_.reserve(problem_.variable_count());
    changed_.reserve(problem_.factored_count);
    for (const Variable column : problem_.columns()) {
      variables_.place_nonbasic(column, problem_.shape.minimizer(column, 0.0, 0.0));
      add_offers(column);
    }
    basis_.start_from_logicals();
    for (const Row node : problem_.factored_rows()) start_at_zero_potential(node);
  }

  Vertex run() {
    basis_.pivot_while([this] { return pivot(); }, problem_.variable_count(), monitor_);
    Vertex vertex{{}, VariableVector<double>(problem_.variable_count())};
    basis_.get_values(vertex.values);
    for (const Row node : problem_.rows()) vertex.basics.push_back(basis_.key(node));
    return vertex;
  }

 private:
  /// An offer across the cut.
  struct Crossing {
    double reduced_cost;
    double room;
    std::int32_t offer;

    bool operator<(const Crossing& other) const { return reduced_cost < other.reduced_cost; }
  };

  static std::int32_t offer_number(Variable variable, int direction) {
    return 2 * variable.value() + (direction > 0 ? 0 : 1);
  }
  static Variable variable_of(std::int32_t offer) { return Variable(offer / 2); }
  static int direction_of(std::int32_t offer) { return offer % 2 == 0 ? 1 : -1; }

  RowVector<std::int32_t> count_degrees() const {
    RowVector<std::int32_t> degrees(problem_.factored_count + 1, 0);
    for (const Variable variable : problem_.variables()) {
      const Arc arc = basis_.arc(variable);
      const std::int32_t count = basis_.most_offers(variable);
      degrees[arc.tail.valid() ? arc.tail : forest_.ground()] += count;
      degrees[arc.head.valid() ? arc.head : forest_.ground()] += count;
    }
    return degrees;
  }

  // A logical that has no piece without cost is pinned at its best breakpoint, where a slope of
  // zero is as good as any, until it has left once.
  void start_at_zero_potential(Row node) {
    const CostShape& shape = problem_.shape;
    const Variable logical = problem_.logical(node);
    variables_.place_basic(logical, shape.piece_with_slope(logical, 0.0));
    Flow& flow = basis_.flow(node);
    flow = {flow.value, {variables_.lower(logical), variables_.upper(logical)}, 0.0};
    if (variables_.cost(logical) != 0.0 && !shape.is_fixed(logical)) {
      is_pinned_[node] = 1;
      flow.ends[0] = flow.ends[1] = shape.minimizer(logical, 0.0, 0.0);
    }
    rate(node);
  }

  // The same whenever it is asked for, and toward the bound at which the column starts.
  double perturbation(Variable variable) const {
    if (problem_.is_logical(variable) || problem_.shape.is_free(variable)) return 0.0;
    const double slope = problem_.shape.slope(variable, 0);
    return std::copysign(kTieBreakingShare * (1.0 + std::abs(slope)), slope) *
           (1.0 + Random(variable.value()).fraction());
  }

  PureOffer offer_for(std::int32_t offer) const {
    const Variable variable = variable_of(offer);
    return basis_.offer_for<PureOffer>(variable, direction_of(offer), perturbation(variable));
  }

  bool has_offer(Variable variable, int direction) const {
    const Move move = variables_.move(variable);
    return move == Move::kBoth || static_cast<int>(move) == direction;
  }

  void post_offers(Variable variable) {
    for (const int direction : {1, -1}) incidence_.remove(offer_number(variable, direction));
    add_offers(variable);
  }

  void add_offers(Variable variable) {
    for (const int direction : {1, -1}) {
      const std::int32_t offer = offer_number(variable, direction);
      if (has_offer(variable, direction)) incidence_.add(offer, offer_for(offer));
    }
  }

  // Steepest edge: a key's row of the inverse has a one for each node below it.
  void rate(Row node) {
    const Flow& flow = basis_.flow(node);
    const double excess = std::max(flow.ends[0] - flow.value, flow.value - flow.ends[1]);
    const double merit = excess * excess / forest_.subtree_size(node);
    merits_.set(node, excess > kExcessTolerance ? merit : is_pinned_[node] * kLeastMerit);
  }

  /// Returns false at the optimum, and at a cut that proves the rows infeasible.
  bool pivot() {
    const Row node = merits_.best();
    if (!node.valid()) return false;
    const Flow& flow = basis_.flow(node);
    const Variable leaving = basis_.key(node);
    int direction = flow.value > flow.ends[1] ? 1 : -1;
    if (std::exchange(is_pinned_[node], 0) != 0) {
      variables_.place_nonbasic(leaving, flow.ends[0]);
      if (std::abs(flow.value - flow.ends[0]) <= kExcessTolerance) {
        direction = variables_.best_direction(leaving);
      }
    } else {
      variables_.settle(leaving, direction);
    }
    double excess = std::max(0.0, direction * (flow.value - flow.ends[direction > 0 ? 1 : 0]));
    post_offers(leaving);

    find_crossings(node, direction * forest_.inverse_pivot(node) > 0.0, excess);
    const std::optional<std::int32_t> entering = pass_crossings(excess);
    if (entering) exchange(node, *entering, excess);
    return entering.has_value();
  }

  /// Leaves the cheapest offers out of the subtree, or into it, that have room for `excess`
  /// between them. An infinite potential hides the offers within the side that is searched.
  void find_crossings(Row top, bool outward, double excess) {
    const bool is_inside = list_smaller_side(top);
    const bool leaving = outward == is_inside;
    const double sign = leaving ? 1.0 : -1.0;
    RowVector<double>& potentials = basis_.potentials();
    for (auto& [node, potential] : side_)
      potential = std::exchange(potentials[node], sign * kInfinity);
    crossings_.clear();
    double surplus = -excess;
    double limit = kInfinity;
    for (std::size_t k = 0; k < side_.size(); ++k) {
      const Row ahead = side_[std::min(k + kFetchAhead, side_.size() - 1)].first;
      const Incidence::Item* const next = incidence_.offers(ahead, leaving).data();
      __builtin_prefetch(next);
      __builtin_prefetch(next + 4);
      const auto [node, own] = side_[k];
      for (const Incidence::Item& item : incidence_.offers(node, leaving)) {
        const double reduced_cost = item.cost + sign * (potentials[item.other] - own);
        if (reduced_cost < limit) [[unlikely]] {
          limit = keep_crossing(item.offer, reduced_cost, excess, surplus);
        }
      }
    }
    for (const auto& [node, potential] : side_) potentials[node] = potential;
  }

  /// Returns whether that side is the subtree.
  bool list_smaller_side(Row top) {
    const bool is_inside = 2 * forest_.subtree_size(top) <= forest_.node_count();
    const Row after = forest_.next_in_preorder(forest_.last_descendant(top));
    side_.clear();
    Row node = is_inside ? top : after;
    do {
      side_.emplace_back(node, 0.0);
      node = forest_.next_in_preorder(node);
    } while (node != (is_inside ? after : top));
    return is_inside;
  }

  /// Returns the reduced cost from which on no crossing is needed.
  double keep_crossing(std::int32_t offer, double reduced_cost, double excess, double& surplus) {
    const double room = std::min(excess, variables_.room(variable_of(offer), direction_of(offer)));
    crossings_.push_back({reduced_cost, room, offer});
    std::push_heap(crossings_.begin(), crossings_.end());
    surplus += room;
    while (crossings_.size() > 1 && surplus >= crossings_.front().room) {
      surplus -= crossings_.front().room;
      std::pop_heap(crossings_.begin(), crossings_.end());
      crossings_.pop_back();
    }
    return surplus >= 0.0 ? crossings_.front().reduced_cost : kInfinity;
  }

  /// The long step: fills the cheapest offers, and returns the one that takes the rest.
  std::optional<std::int32_t> pass_crossings(double& excess) {
    const auto is_dearer = [](const Crossing& a, const Crossing& b) { return b < a; };
    std::make_heap(crossings_.begin(), crossings_.end(), is_dearer);
    while (!crossings_.empty()) {
      std::pop_heap(crossings_.begin(), crossings_.end(), is_dearer);
      const std::int32_t offer = crossings_.back().offer;
      crossings_.pop_back();
      const Variable variable = variable_of(offer);
      const double room = variables_.room(variable, direction_of(offer));
      if (room >= excess - 0.5 * kExcessTolerance) return offer;
      send(offer_for(offer), room);
      excess -= room;
      variables_.travel(variable, direction_of(offer));
      post_offers(variable);
      if (!has_offer(variable, direction_of(offer))) continue;
      crossings_.push_back({offer_for(offer).reduced_cost(basis_.potentials()), 0.0, offer});
      std::push_heap(crossings_.begin(), crossings_.end(), is_dearer);
    }
    return std::nullopt;
  }

  /// Changes the flows on the offer's cycle, and lists its nodes in `changed_`.
  void send(const PureOffer& offer, double amount) {
    for (Row down = offer.from, up = offer.to; down != up;) {
      const bool is_down = forest_.subtree_size(down) < forest_.subtree_size(up);
      Row& node = is_down ? down : up;
      basis_.flow(node).value += (is_down ? -amount : amount) * forest_.inverse_pivot(node);
      changed_.push_back(node);
      node = forest_.parent(node);
    }
  }

  void exchange(Row node, std::int32_t offer, double step) {
    const Variable entering = variable_of(offer);
    send(offer_for(offer), step);
    basis_.shift_potentials(basis_.exchange(node, basis_.arc(entering), direction_of(offer), step,
                                            perturbation(entering)));
    post_offers(entering);
    for (const Row changed : changed_) rate(changed);
    changed_.clear();
  }

  const Problem& problem_;
  VariableStates& variables_;
  Monitor& monitor_;
  FlowForest basis_;
  const Forest& forest_;
  MeritTracker<Row> merits_;
  Incidence incidence_;
  RowVector<Flag> is_pinned_;

  std::vector<std::pair<Row, double>> side_;  // One side of the cut, with its potentials.
  std::vector<Crossing> crossings_;           // A heap.
  std::vector<Row> changed_;                  // Nodes whose flow or subtree this pivot changes.
};

}  // namespace

bool suits_dual_network_simplex(const Problem& problem, const SimplexSettings& settings) {
  const bool has_its_rules =
      settings.algorithm != Algorithm::kPrimal && settings.long_steps && settings.perturb &&
      settings.gap == 0.0 &&
      (settings.pricing == Pricing::kAuto || settings.pricing == Pricing::kSteepestEdge);
  const bool is_all_network =
      problem.row_count > 0 && problem.factored_count == problem.row_count && problem.is_network();
  if (!has_its_rules || !is_all_network) return false;
  for (const Variable variable : problem.variables()) {
    if (std::abs(problem.shape.minimizer(variable, 0.0, 0.0)) == kInfinity) return false;
  }
  return is_pure_network(problem);
}

Vertex run_dual_network_simplex(const Problem& problem, VariableStates& variables,
                                Monitor& monitor) {
  const Monitor::Timer timer = monitor.time(Step::kRelaxation);
  return DualNetworkSimplex(problem, variables, monitor).run();
}

}  // namespace rowfold
