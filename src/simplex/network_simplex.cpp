// The primal simplex on the factored rows alone, where the kernel is empty.
#include <cmath>

#include "basis/key_block.h"
#include "simplex/relaxation.h"

namespace rowfold {
namespace {

// Potentials are as large as the penalty, so reduced costs carry this share of it as noise.
constexpr double kPotentialNoise = 2e-15;
constexpr double kLeastNetworkGain = 1e-9;
// With gains: bounds may be overrun by this for a larger pivot, and smaller pivots are noise.
constexpr double kFlowTolerance = 1e-9;
constexpr double kSmallestFlowPivot = 1e-9;
// A rough solve prices each offer this often at most; with fewer passes the ascent goes astray.
constexpr std::int64_t kRoughPasses = 10;
constexpr std::int32_t kPivotsBetweenChecks = 256;

/// One direction in which a nonbasic variable may move, laid out for pricing. A missing end is the
/// ground. A pure network's column has +1 at `from` and -1 at `to`.
struct PureOffer {
  Row from;
  Row to;
  double cost;

  double reduced_cost(const RowVector<double>& potentials) const {
    return cost - potentials[from] + potentials[to];
  }
};

struct GainOffer {
  Row from;
  Row to;
  double cost;
  double from_value;
  double to_value;

  double reduced_cost(const RowVector<double>& potentials) const {
    return cost - from_value * potentials[from] - to_value * potentials[to];
  }
};

/// A key's flow. An artificial one is a logical outside its bounds; it leaves when it reaches them.
struct Flow {
  double value;
  double ends[2];  // Lower and upper.
  double cost;
};

struct Blocking {
  double step = kInfinity;
  Row node;  // None if the entering variable reaches its own breakpoint first.
  int direction = 0;
};

template <typename Offer>
class NetworkSimplexOf final : public Relaxation {
  static constexpr bool kPure = std::is_same_v<Offer, PureOffer>;

 public:
  NetworkSimplexOf(const Problem& problem, VariableStates& variables, Monitor& monitor)
      : problem_(problem),
        variables_(variables),
        monitor_(monitor),
        forest_(problem.factored_count),
        flows_(problem.factored_count),
        potentials_(problem.factored_count + 1, 0.0),
        penalty_signs_(problem.factored_count, 0),
        charges_(problem.variable_count(), 0.0),
        first_offers_(problem.variable_count(), -1),
        rhs_(kPure ? 0 : problem.factored_count),
        path_(kPure ? 0 : problem.factored_count) {
    start_from_logicals();
    lay_out_offers();
  }

  bool solve(const VariableVector<double>& charges, bool rough,
             VariableVector<double>& values) override {
    set_costs(charges);
    // With gains nothing guards against cycling, so the general simplex takes over in the end.
    std::int64_t pivots_left = 100 * std::ssize(offers_);
    scans_left_ =
        rough ? kRoughPasses * std::ssize(offers_) : std::numeric_limits<std::int64_t>::max();
    for (std::int32_t offer = choose_offer();
         offer >= 0 && pivots_left > 0 && !monitor_.must_stop();) {
      const std::int64_t allowed =
          std::min<std::int64_t>(kPivotsBetweenChecks, monitor_.pivots_left());
      std::int64_t made = 0;
      for (; offer >= 0 && made < allowed; ++made, offer = choose_offer()) pivot(offer);
      monitor_.count_pivots(made);
      pivots_left -= made;
      if (!monitor_.wants_report()) continue;
      get_values(values);
      monitor_.report(problem_.objective_at([&](Variable variable) { return values[variable]; }),
                      0);
    }
    get_values(values);
    return unbounded_.empty();
  }

  Variable key(Row row) const override { return forest_.key(row).variable; }

 private:
  Row ground() const { return forest_.ground(); }
  Arc arc(Variable variable) const {
    return arc_of(problem_.matrix, variable, problem_.factored_count);
  }

  // A logical that cannot rise is artificial, so every node can send flow to the ground.
  void start_from_logicals() {
    forest_.build({}, problem_.logical(Row(0)));
    RowVector<double> activities(problem_.row_count, 0.0);
    for (const Variable column : problem_.columns()) {
      if (variables_.value(column) == 0.0) continue;
      for (const Entry<Row>& entry : problem_.matrix[column]) {
        activities[entry.index] += entry.value * variables_.value(column);
      }
    }
    for (const Row node : problem_.factored_rows()) {
      const Variable logical = problem_.logical(node);
      const double value = activities[node];
      std::int32_t piece = problem_.shape.piece_at(logical, value);
      if (piece > 0 && problem_.shape.left_end(logical, piece) == value) --piece;
      variables_.place_basic(logical, piece);
      const double lower = variables_.lower(logical);
      const double upper = variables_.upper(logical);
      penalty_signs_[node] = value <= lower ? -1 : (value > upper ? 1 : 0);
      flows_[node] = value <= lower  ? Flow{value, {-kInfinity, lower}, 0.0}
                     : value > upper ? Flow{value, {upper, kInfinity}, 0.0}
                                     : Flow{value, {lower, upper}, 0.0};
    }
  }

  // Neighbours in the file tend to be alike, so a block takes its offers from all over it.
  void lay_out_offers() {
    const std::int32_t count = problem_.column_count() + problem_.factored_count;
    const std::int32_t stride = std::max(3, count / problem_.factored_count);
    offered_.reserve(count);
    for (std::int32_t first = 0; first < stride; ++first) {
      for (std::int32_t index = first; index < count; index += stride) {
        const Variable variable(index);
        if (problem_.shape.is_fixed(variable)) continue;
        first_offers_[variable] = static_cast<std::int32_t>(offered_.size());
        offered_.insert(offered_.end(), is_two_sided(variable) ? 2 : 1, variable);
      }
    }
    offers_.resize(offered_.size());
    block_size_ = std::max(10, static_cast<std::int32_t>(std::sqrt(offers_.size())));
  }

  bool is_two_sided(Variable variable) const {
    const CostShape& shape = problem_.shape;
    return shape.last_piece(variable) > 0 ||
           (shape.lower(variable) == -kInfinity && shape.upper(variable) == kInfinity);
  }

  void get_values(VariableVector<double>& values) const {
    for (const Variable variable : problem_.variables())
      values[variable] = variables_.value(variable);
    for (const Row node : problem_.factored_rows()) values[key(node)] = flows_[node].value;
  }

  void set_costs(const VariableVector<double>& charges) {
    const CostShape& shape = problem_.shape;
    for (const Variable variable : problem_.variables()) {
      if (penalty_ > 0.0 && charges[variable] == charges_[variable]) continue;
      const double charge = charges_[variable] = charges[variable];
      largest_cost_ =
          std::max({largest_cost_, std::abs(shape.slope(variable, 0) + charge),
                    std::abs(shape.slope(variable, shape.last_piece(variable)) + charge)});
      post_offers(variable);
    }
    for (const Variable variable : unbounded_) post_offers(variable);
    unbounded_.clear();
    penalty_ = std::exp2(std::ceil(std::log2((largest_cost_ + 1.0) * forest_.node_count())));
    tolerance_ = std::max(kLeastNetworkGain, (kPure ? 1.0 : 10.0) * kPotentialNoise * penalty_);
    for (const Row node : problem_.factored_rows()) {
      flows_[node].cost =
          variables_.cost(key(node)) + charges_[key(node)] + penalty_signs_[node] * penalty_;
    }
    potentials_[ground()] = 0.0;
    for (Row root = forest_.next_in_preorder(ground()); root != ground();)
      root = recompute_potentials(root);
  }

  void post_offers(Variable variable) {
    const std::int32_t first = first_offers_[variable];
    if (first < 0) return;
    const Move move = variables_.move(variable);
    offers_[first] = offer_for(variable, move == Move::kBoth ? 1 : static_cast<int>(move));
    if (is_two_sided(variable))
      offers_[first + 1] = offer_for(variable, move == Move::kBoth ? -1 : 0);
  }

  Offer offer_for(Variable variable, int direction) const {
    Offer offer{};
    offer.from = offer.to = ground();
    if (direction == 0) return offer;
    offer.cost = direction * (variables_.cost(variable) + charges_[variable]);
    if (variables_.crosses_kink(variable, direction)) {
      offer.cost += problem_.shape.jump(variable, variables_.piece(variable), direction);
    }
    const Arc ends = arc(variable);
    if (ends.tail.valid()) offer.from = ends.tail;
    if (ends.head.valid()) offer.to = ends.head;
    if constexpr (kPure) {
      if (direction * ends.tail_value < 0.0) std::swap(offer.from, offer.to);
    } else {
      offer.from_value = direction * ends.tail_value;
      offer.to_value = direction * ends.head_value;
    }
    return offer;
  }

  /// The best offer of the next block that has a gainful one, or -1.
  std::int32_t choose_offer() {
    const auto count = static_cast<std::int32_t>(offers_.size());
    std::int32_t best = -1;
    double least = -tolerance_;
    for (std::int32_t left = count; left > 0 && best < 0 && scans_left_ > 0;) {
      const std::int32_t first = next_offer_;
      const std::int32_t last = std::min(count, first + block_size_);
      for (std::int32_t index = first; index < last; ++index) {
        const double reduced_cost = offers_[index].reduced_cost(potentials_);
        if (reduced_cost < least) [[unlikely]] {
          least = reduced_cost;
          best = index;
        }
      }
      left -= last - first;
      scans_left_ -= last - first;
      next_offer_ = last == count ? 0 : last;
    }
    return best;
  }

  void pivot(std::int32_t index) {
    const Offer offer = offers_[index];
    const Variable entering = offered_[index];
    const Move move = variables_.move(entering);
    const int direction =
        move == Move::kBoth ? (index == first_offers_[entering] ? 1 : -1) : static_cast<int>(move);
    const Blocking blocking = send_flow(offer, variables_.room(entering, direction));
    if (blocking.step == kInfinity) {
      offers_[index] = offer_for(entering, 0);
      unbounded_.push_back(entering);
      return;
    }
    if (blocking.node.valid()) {
      exchange(entering, direction, blocking);
    } else {
      variables_.travel(entering, direction);
    }
    post_offers(entering);
  }

  /// Finds what blocks the offer first and, unless nothing does, changes the keys' flows.
  /// Of several, the last on the way round from the apex keeps the tree strongly feasible.
  Blocking send_flow(const PureOffer& offer, double own_room) {
    Blocking downward;
    Blocking upward;
    Row down = offer.from;
    Row up = offer.to;
    while (down != up) {
      if (forest_.subtree_size(down) < forest_.subtree_size(up)) {
        const Blocking here = blocking_at(down, -forest_.inverse_pivot(down));
        if (here.step < downward.step) downward = here;
        down = forest_.parent(down);
      } else {
        const Blocking here = blocking_at(up, forest_.inverse_pivot(up));
        if (here.step <= upward.step) upward = here;
        up = forest_.parent(up);
      }
    }
    Blocking first = downward.step < own_room ? downward : Blocking{own_room, Row(), 0};
    if (upward.step <= first.step) first = upward;
    first.step = std::max(first.step, 0.0);
    if (first.step == 0.0 || first.step == kInfinity) return first;
    for (Row node = offer.from; node != up; node = forest_.parent(node)) {
      flows_[node].value -= first.step * forest_.inverse_pivot(node);
    }
    for (Row node = offer.to; node != up; node = forest_.parent(node)) {
      flows_[node].value += first.step * forest_.inverse_pivot(node);
    }
    return first;
  }

  /// For a key that moves by `sign`, which is +1 or -1.
  Blocking blocking_at(Row node, double sign) const {
    const Flow& flow = flows_[node];
    return {sign * (flow.ends[sign > 0.0 ? 1 : 0] - flow.value), node, static_cast<int>(sign)};
  }

  /// With gains, the largest pivot among the ties blocks (Harris 1973).
  Blocking send_flow(const GainOffer& offer, double own_room) {
    path_.clear();
    if (offer.from != ground()) rhs_.insert(offer.from, -offer.from_value);
    if (offer.to != ground()) rhs_.insert(offer.to, -offer.to_value);
    forest_.solve(rhs_, path_);
    const auto room_at = [&](Position position) {
      return blocking_at(row_at(position), std::copysign(1.0, path_[position]));
    };
    double limit = own_room;
    for (const Position position : path_.nonzeros()) {
      const double rate = std::abs(path_[position]);
      const double relaxed = std::max(room_at(position).step + kFlowTolerance, 0.0);
      if (rate > kSmallestFlowPivot && relaxed < limit * rate) limit = relaxed / rate;
    }
    Blocking first{own_room, Row(), 0};
    double largest = kSmallestFlowPivot;
    for (const Position position : path_.nonzeros()) {
      const double rate = std::abs(path_[position]);
      if (own_room <= limit || rate <= largest) continue;
      const Blocking here = room_at(position);
      if (std::max(here.step, 0.0) / rate > limit) continue;
      largest = rate;
      first = {std::max(here.step, 0.0) / rate, here.node, here.direction};
    }
    if (first.step == 0.0 || first.step == kInfinity) return first;
    for (const Position position : path_.nonzeros()) {
      flows_[row_at(position)].value += first.step * path_[position];
    }
    return first;
  }

  void exchange(Variable entering, int direction, const Blocking& blocking) {
    const Variable leaving = forest_.key(blocking.node).variable;
    const int penalty_sign = std::exchange(penalty_signs_[blocking.node], 0);
    variables_.settle(leaving, penalty_sign != 0 ? penalty_sign : blocking.direction);
    post_offers(leaving);
    variables_.open(entering, direction);
    flows_[blocking.node] = {variables_.value(entering) + direction * blocking.step,
                             {variables_.lower(entering), variables_.upper(entering)},
                             variables_.cost(entering) + charges_[entering]};
    variables_.make_basic(entering);

    const Row top = forest_.exchange(blocking.node, arc(entering));
    for (const auto& [first, second] : forest_.swaps()) std::swap(flows_[first], flows_[second]);
    if constexpr (kPure) {
      shift_potentials(top);
    } else {
      recompute_potentials(top);
    }
  }

  // Only differences count, so the rest of the nodes move instead where they are fewer.
  void shift_potentials(Row top) {
    double shift = potentials_[forest_.parent(top)] +
                   flows_[top].cost * forest_.inverse_pivot(top) - potentials_[top];
    Row node = top;
    std::int32_t count = forest_.subtree_size(top);
    if (2 * count > forest_.node_count()) {
      node = forest_.next_in_preorder(forest_.last_descendant(top));
      count = forest_.node_count() + 1 - count;
      shift = -shift;
    }
    for (; count > 0; --count, node = forest_.next_in_preorder(node)) potentials_[node] += shift;
  }

  /// Returns the node after the subtree.
  Row recompute_potentials(Row top) {
    double cost = flows_[top].cost;
    if (forest_.closes_cycle(top)) {
      double factor = forest_.key(top).head_value;
      for (Row node = forest_.key(top).head; node != top; node = forest_.parent(node)) {
        cost -= factor * flows_[node].cost * forest_.inverse_pivot(node);
        factor *= forest_.gain(node);
      }
    }
    Row node = top;
    for (std::int32_t left = forest_.subtree_size(top);; cost = flows_[node].cost) {
      potentials_[node] = cost * forest_.inverse_pivot(node) +
                          forest_.gain(node) * potentials_[forest_.parent(node)];
      node = forest_.next_in_preorder(node);
      if (--left == 0) return node;
    }
  }

  const Problem& problem_;
  VariableStates& variables_;
  Monitor& monitor_;
  Forest forest_;
  RowVector<Flow> flows_;
  RowVector<double> potentials_;
  RowVector<std::int8_t> penalty_signs_;  // The side of its bounds on which an artificial key lies.
  VariableVector<double> charges_;        // What the multipliers add to each cost.

  std::vector<Offer> offers_;  // A basic variable's offer is void: from the ground to the ground.
  std::vector<Variable> offered_;
  std::vector<Variable> unbounded_;  // Their offers are void for the rest of this solve.
  VariableVector<std::int32_t> first_offers_;
  std::int32_t block_size_ = 0;
  std::int32_t next_offer_ = 0;
  std::int64_t scans_left_ = 0;  // Offers that this solve may still price.
  double largest_cost_ = 0.0;
  double penalty_ = 0.0;
  double tolerance_ = 0.0;

  SparseVector<Row> rhs_;
  SparseVector<Position> path_;
};

bool is_pure_network(const Problem& problem) {
  for (const Variable column : problem.columns()) {
    const Arc arc = arc_of(problem.matrix, column, problem.factored_count);
    if (arc.tail.valid() && std::abs(arc.tail_value) != 1.0) return false;
    if (arc.head.valid() && arc.head_value != -arc.tail_value) return false;
  }
  return true;
}

}  // namespace

std::unique_ptr<Relaxation> make_network_simplex(const Problem& problem, VariableStates& variables,
                                                 Monitor& monitor) {
  if (is_pure_network(problem)) {
    return std::make_unique<NetworkSimplexOf<PureOffer>>(problem, variables, monitor);
  }
  return std::make_unique<NetworkSimplexOf<GainOffer>>(problem, variables, monitor);
}

}  // namespace rowfold
