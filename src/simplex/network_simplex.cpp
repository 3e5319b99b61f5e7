// The primal simplex on the factored rows alone, where the kernel is empty.
#include <cmath>

#include "simplex/offer_layout.h"
#include "simplex/relaxation.h"

namespace rowfold {
namespace {

// Potentials are as large as the penalty, so reduced costs carry this share of it as noise.
constexpr double kPotentialNoise = 2e-15;
constexpr double kLeastNetworkGain = 1e-9;
// With gains: bounds may be overrun by this for a larger pivot, and smaller pivots are noise.
constexpr double kFlowTolerance = 1e-9;
constexpr double kSmallestFlowPivot = 1e-9;
constexpr std::int32_t kLeastBlockSize = 10;

/// The pricing of one part of the offers.
struct PartScan {
  std::int32_t first = 0;
  std::int32_t end = 0;
  std::int32_t next = 0;
  std::int32_t block_size = 0;
  bool is_optimal = false;
  bool has_cycled = false;  // It is then left to the general simplex.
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
        basis_(problem, variables),
        forest_(basis_.forest()),
        penalty_signs_(problem.factored_count, 0),
        charges_(problem.variable_count(), 0.0),
        layout_(lay_out_offers(problem, basis_)),
        offers_(layout_.variables.size()),
        cycle_(kPure ? problem.factored_count : 0),
        rhs_(kPure ? 0 : problem.factored_count),
        path_(kPure ? 0 : problem.factored_count) {
    basis_.start_from_logicals();
    mark_artificial_keys();
    for (const auto& [first, end] : layout_.parts) {
      const auto block_size = static_cast<std::int32_t>(std::sqrt(end - first));
      parts_.push_back({first, end, first, std::max(kLeastBlockSize, block_size)});
    }
  }

  bool solve(const VariableVector<double>& charges, VariableVector<double>& values) override {
    set_costs(charges);
    optimize();
    if (release_artificial_keys()) {
      set_costs(charges);
      optimize();
    }
    basis_.get_values(values);
    return unbounded_.empty();
  }

  Variable key(Row row) const override { return basis_.key(row); }

 private:
  Row ground() const { return forest_.ground(); }

  void optimize() {
    for (PartScan& part : parts_) {
      if (part.is_optimal || part.has_cycled) continue;
      const auto find_and_pivot = [&] {
        const std::int32_t offer = choose_offer(part);
        if (offer >= 0) pivot(offer);
        return offer >= 0;
      };
      part.has_cycled = !basis_.pivot_while(find_and_pivot, part.end - part.first, monitor_);
    }
  }

  // An artificial key is a logical outside its bounds, and leaves when it reaches them. One that
  // cannot rise counts as such, so every node can send flow to the ground.
  void mark_artificial_keys() {
    for (const Row node : problem_.factored_rows()) {
      Flow& flow = basis_.flow(node);
      if (flow.value <= flow.ends[0]) {
        penalty_signs_[node] = -1;
        flow = {flow.value, {-kInfinity, flow.ends[0]}, 0.0};
      } else if (flow.value > flow.ends[1]) {
        penalty_signs_[node] = 1;
        flow = {flow.value, {flow.ends[1], kInfinity}, 0.0};
      }
    }
  }

  /// Takes the penalty off those that have reached their bound without leaving, since the general
  /// simplex knows none and would find the basis far from optimal. Returns whether there were any.
  bool release_artificial_keys() {
    bool has_released = false;
    for (const Row node : problem_.factored_rows()) {
      const int sign = penalty_signs_[node];
      if (sign == 0 || blocking_at(node, -sign).step > kFlowTolerance) continue;
      const Variable logical = key(node);
      basis_.flow(node).ends[0] = variables_.lower(logical);
      basis_.flow(node).ends[1] = variables_.upper(logical);
      penalty_signs_[node] = 0;
      parts_[layout_.part_numbers[logical]].is_optimal = false;
      has_released = true;
    }
    return has_released;
  }

  void set_costs(const VariableVector<double>& charges) {
    const CostShape& shape = problem_.shape;
    for (const Variable variable : problem_.variables()) {
      if (penalty_ > 0.0 && charges[variable] == charges_[variable]) continue;
      const double charge = charges_[variable] = charges[variable];
      largest_cost_ =
          std::max({largest_cost_, std::abs(shape.slope(variable, 0) + charge),
                    std::abs(shape.slope(variable, shape.last_piece(variable)) + charge)});
      reopen(variable);
    }
    for (const Variable variable : unbounded_) reopen(variable);
    unbounded_.clear();
    penalty_ = std::exp2(std::ceil(std::log2((largest_cost_ + 1.0) * forest_.node_count())));
    tolerance_ = std::max(kLeastNetworkGain, (kPure ? 1.0 : 10.0) * kPotentialNoise * penalty_);
    for (const Row node : problem_.factored_rows()) {
      basis_.flow(node).cost =
          variables_.cost(key(node)) + charges_[key(node)] + penalty_signs_[node] * penalty_;
    }
    basis_.potentials()[ground()] = 0.0;
    for (Row root = forest_.next_in_preorder(ground()); root != ground();)
      root = basis_.recompute_potentials(root);
  }

  void reopen(Variable variable) {
    post_offers(variable);
    parts_[layout_.part_numbers[variable]].is_optimal = false;
  }

  void post_offers(Variable variable) {
    const std::int32_t first = layout_.first_offers[variable];
    if (first < 0) return;
    const Move move = variables_.move(variable);
    offers_[first] = offer_for(variable, move == Move::kBoth ? 1 : static_cast<int>(move));
    if (basis_.most_offers(variable) == 2)
      offers_[first + 1] = offer_for(variable, move == Move::kBoth ? -1 : 0);
  }

  Offer offer_for(Variable variable, int direction) const {
    return basis_.offer_for<Offer>(variable, direction, charges_[variable]);
  }

  /// The best offer of the next block that has a gainful one, or -1.
  std::int32_t choose_offer(PartScan& part) {
    const RowVector<double>& potentials = basis_.potentials();
    std::int32_t best = -1;
    double least = -tolerance_;
    std::int32_t left = part.end - part.first;
    while (left > 0 && best < 0) {
      const std::int32_t first = part.next;
      const std::int32_t last = std::min(part.end, first + part.block_size);
      for (std::int32_t index = first; index < last; ++index) {
        const double reduced_cost = offers_[index].reduced_cost(potentials);
        if (reduced_cost < least) [[unlikely]] {
          least = reduced_cost;
          best = index;
        }
      }
      left -= last - first;
      part.next = last == part.end ? part.first : last;
    }
    part.is_optimal = best < 0;
    return best;
  }

  void pivot(std::int32_t index) {
    const Offer offer = offers_[index];
    const Variable entering = layout_.variables[index];
    const Move move = variables_.move(entering);
    const int direction = move == Move::kBoth ? (index == layout_.first_offers[entering] ? 1 : -1)
                                              : static_cast<int>(move);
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
    Row* const nodes = cycle_.data();
    Row* last_down = nodes;
    Row* first_up = nodes + cycle_.size();
    for (Row down = offer.from, up = offer.to; down != up;) {
      if (forest_.subtree_size(down) < forest_.subtree_size(up)) {
        const Blocking here = blocking_at(down, -forest_.inverse_pivot(down));
        if (here.step < downward.step) downward = here;
        *last_down++ = std::exchange(down, forest_.parent(down));
      } else {
        const Blocking here = blocking_at(up, forest_.inverse_pivot(up));
        if (here.step <= upward.step) upward = here;
        *--first_up = std::exchange(up, forest_.parent(up));
      }
    }
    Blocking first = downward.step < own_room ? downward : Blocking{own_room, Row(), 0};
    if (upward.step <= first.step) first = upward;
    first.step = std::max(first.step, 0.0);
    if (first.step == 0.0 || first.step == kInfinity) return first;
    for (const Row node : std::span(nodes, last_down)) {
      basis_.flow(node).value -= first.step * forest_.inverse_pivot(node);
    }
    for (const Row node : std::span(first_up, nodes + cycle_.size())) {
      basis_.flow(node).value += first.step * forest_.inverse_pivot(node);
    }
    return first;
  }

  /// For a key that moves by `sign`, which is +1 or -1.
  Blocking blocking_at(Row node, double sign) const {
    const Flow& flow = basis_.flow(node);
    return {sign * (flow.ends[sign > 0.0 ? 1 : 0] - flow.value), node, static_cast<int>(sign)};
  }

  /// With gains, the largest pivot among the ties blocks (Harris 1973).
  Blocking send_flow(const GainOffer& offer, double own_room) {
    path_.clear();
    if (offer.from != ground()) rhs_.insert(offer.from, -offer.from_value);
    if (offer.to != ground()) rhs_.insert(offer.to, -offer.to_value);
    basis_.solve(rhs_, path_);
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
      basis_.flow(row_at(position)).value += first.step * path_[position];
    }
    return first;
  }

  void exchange(Variable entering, int direction, const Blocking& blocking) {
    const Variable leaving = forest_.key(blocking.node).variable;
    const int penalty_sign = std::exchange(penalty_signs_[blocking.node], 0);
    variables_.settle(leaving, penalty_sign != 0 ? penalty_sign : blocking.direction);
    post_offers(leaving);
    const Row top =
        basis_.exchange(blocking.node, entering, direction, blocking.step, charges_[entering]);
    if constexpr (kPure) {
      basis_.shift_potentials(top);
    } else {
      basis_.recompute_potentials(top);
    }
  }

  const Problem& problem_;
  VariableStates& variables_;
  Monitor& monitor_;
  FlowForest basis_;
  const Forest& forest_;
  RowVector<int> penalty_signs_;    // The side of its bounds on which an artificial key lies.
  VariableVector<double> charges_;  // What the multipliers add to each cost.

  OfferLayout layout_;
  std::vector<Offer> offers_;  // A basic variable's offer is void: from the ground to the ground.
  std::vector<PartScan> parts_;
  std::vector<Variable> unbounded_;  // Their offers are void for the rest of this solve.
  double largest_cost_ = 0.0;
  double penalty_ = 0.0;
  double tolerance_ = 0.0;

  std::vector<Row> cycle_;  // Its two sides fill it from both ends.
  SparseVector<Row> rhs_;
  SparseVector<Position> path_;
};

}  // namespace

std::unique_ptr<Relaxation> make_network_simplex(const Problem& problem, VariableStates& variables,
                                                 Monitor& monitor) {
  if (is_pure_network(problem)) {
    return std::make_unique<NetworkSimplexOf<PureOffer>>(problem, variables, monitor);
  }
  return std::make_unique<NetworkSimplexOf<GainOffer>>(problem, variables, monitor);
}

}  // namespace rowfold
