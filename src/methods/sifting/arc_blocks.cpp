#include "methods/sifting/arc_blocks.h"

#include <cmath>

#include "sparse/instruction_set.h"
#include "sparse/signed_sets.h"

namespace rowfold {
namespace {

using Costs = double __attribute__((vector_size(32), aligned(8), may_alias));
constexpr std::int32_t kCostLanes = 4;

/// reduced = sign * costs - hub_term - spoke_value * spoke_duals.
void price_run(const double* costs, double sign, double hub_term, const double* spoke_duals,
               double spoke_value, std::span<double> reduced) {
  std::size_t k = 0;
  for (; k + kCostLanes <= reduced.size(); k += kCostLanes) {
    *reinterpret_cast<Costs*>(&reduced[k]) =
        sign * *reinterpret_cast<const Costs*>(costs + k) - hub_term -
        spoke_value * *reinterpret_cast<const Costs*>(spoke_duals + k);
  }
  for (; k < reduced.size(); ++k)
    reduced[k] = sign * costs[k] - hub_term - spoke_value * spoke_duals[k];
}

/// Lowers each of `least` to the reduced cost at its place, and then notes that one's column.
void keep_lesser(std::span<const double> reduced, double first_column, double* least,
                 double* columns) {
  std::size_t k = 0;
  Costs numbers = first_column + Costs{0.0, 1.0, 2.0, 3.0};
  for (; k + kCostLanes <= reduced.size(); k += kCostLanes, numbers += double{kCostLanes}) {
    const Costs own = *reinterpret_cast<const Costs*>(&reduced[k]);
    const Costs old = *reinterpret_cast<const Costs*>(least + k);
    const Costs old_numbers = *reinterpret_cast<const Costs*>(columns + k);
    *reinterpret_cast<Costs*>(columns + k) = own < old ? numbers : old_numbers;
    *reinterpret_cast<Costs*>(least + k) = own < old ? own : old;
  }
  for (; k < reduced.size(); ++k) {
    columns[k] = reduced[k] < least[k] ? first_column + static_cast<double>(k) : columns[k];
    least[k] = std::min(least[k], reduced[k]);
  }
}

/// Of numbers that fill whole pairs of vectors.
double least_of(std::span<const double> numbers) {
  Costs even = Costs{} + kInfinity;
  Costs odd = even;
  for (std::size_t k = 0; k < numbers.size(); k += 2 * std::size_t{kCostLanes}) {
    const Costs first = *reinterpret_cast<const Costs*>(&numbers[k]);
    const Costs second = *reinterpret_cast<const Costs*>(&numbers[k + kCostLanes]);
    even = first < even ? first : even;
    odd = second < odd ? second : odd;
  }
  return std::min({even[0], even[1], even[2], even[3], odd[0], odd[1], odd[2], odd[3]});
}

}  // namespace

std::optional<ArcBlocks> ArcBlocks::of(const Model& model, std::int64_t blocks_per_row) {
  if (model.row_count() == 0) return std::nullopt;
  const std::int64_t length = model.column_count() / (blocks_per_row * model.row_count());
  ArcBlocks blocks(model, std::max(1, static_cast<std::int32_t>(length)));
  if (!blocks.find_runs() || !blocks.find_signs()) return std::nullopt;
  return blocks;
}

bool ArcBlocks::find_runs() {
  const Model& model = *model_;
  const auto is_zero = [](double bound) { return bound == 0.0; };
  const ColumnMatrix& matrix = model.matrix;
  for (std::int32_t first = 0; first < model.column_count(); first += runs_.back().length) {
    const std::span<const Entry<Row>> entries = matrix[Column(first)];
    if (entries.empty() || entries.size() > 2) return false;
    Entry<Row> hub = entries[0];
    Entry<Row> spoke = entries.size() == 2 ? entries[1] : Entry<Row>{Row(model.row_count()), 1.0};
    if (std::abs(hub.value) != 1.0 || std::abs(spoke.value) != 1.0) return false;
    const std::int32_t room =
        std::min(block_length_ - first % block_length_, model.column_count() - first);
    const auto continues = [&](std::int32_t k) {
      if (k >= room || matrix.length(Column(first + k)) != 2) return false;
      const std::span<const Entry<Row>> own = matrix[Column(first + k)];
      const Entry<Row> next{Row(spoke.index.value() + k), spoke.value};
      return (own[0] == hub && own[1] == next) || (own[1] == hub && own[0] == next);
    };
    if (entries.size() == 2 && !continues(1)) std::swap(hub, spoke);
    std::int32_t length = 1;
    while (continues(length)) ++length;
    runs_.push_back({length, hub.index, spoke.index, static_cast<std::int8_t>(hub.value),
                     static_cast<std::int8_t>(spoke.value)});
  }
  return std::all_of(model.column_lower.begin(), model.column_lower.end(), is_zero);
}

bool ArcBlocks::find_signs() {
  SignedSets sets(model_->row_count());
  for (const Run& run : runs_) {
    const int wanted = -run.hub_value * run.spoke_value;
    const Row end(std::min(run.first_spoke.value() + run.length, model_->row_count()));
    for (const Row spoke : IndexRange<Row>(run.first_spoke, end)) {
      if (!sets.join(run.hub, spoke, wanted)) return false;
    }
  }
  for (const Row row : model_->rows()) signs_.push_back(sets.find(row).sign);
  return true;
}

std::vector<Column> ArcBlocks::best_arcs(const RowVector<double>& duals, double limit,
                                         std::span<const Column> skipped) {
  std::vector<Column> best;
  RowVector<double> spoke_costs(duals.size(), limit);
  RowVector<double> spoke_columns(duals.size(), -1.0);
  constexpr std::size_t kPair = 2 * std::size_t{kCostLanes};
  std::vector<double> reduced((block_length_ + kPair - 1) / kPair * kPair);
  run_vectorized(best_instruction_set(), [&] {
    auto skip = skipped.begin();
    std::int32_t first = 0;
    for (auto begin = runs_.begin(), end = begin; end != runs_.end(); begin = end) {
      std::int32_t length = 0;
      for (; length < block_length_ && end != runs_.end(); length += (end++)->length) {
        price_run(model_->cost.data() + first + length, model_->sense_sign(),
                  end->hub_value * duals[end->hub], &duals[end->first_spoke], end->spoke_value,
                  std::span(reduced).subspan(length, end->length));
      }
      std::fill(reduced.begin() + length, reduced.end(), kInfinity);
      for (; skip != skipped.end() && skip->value() < first + length; ++skip)
        reduced[skip->value() - first] = kInfinity;
      if (const double least = least_of(reduced); least < limit) {
        // Of equal ones, each block would otherwise offer that to the same spoke.
        const auto from = reduced.begin() + static_cast<std::int32_t>(random_.fraction() * length);
        auto place = std::find(from, reduced.end(), least);
        if (place == reduced.end()) place = std::find(reduced.begin(), from, least);
        best.emplace_back(first + static_cast<std::int32_t>(place - reduced.begin()));
        for (std::int32_t done = 0; begin != end; done += (begin++)->length) {
          keep_lesser(std::span(reduced).subspan(done, begin->length), first + done,
                      &spoke_costs[begin->first_spoke], &spoke_columns[begin->first_spoke]);
        }
      }
      first += length;
    }
  });
  const std::ptrdiff_t count = std::ssize(best);
  for (const double column : spoke_columns) {
    if (column >= 0.0) best.emplace_back(static_cast<std::int32_t>(column));
  }
  std::sort(best.begin() + count, best.end());
  std::inplace_merge(best.begin(), best.begin() + count, best.end());
  best.erase(std::unique(best.begin(), best.end()), best.end());
  return best;
}

}  // namespace rowfold
