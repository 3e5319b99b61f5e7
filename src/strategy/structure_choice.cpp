#include "strategy/structure_choice.h"

#include <algorithm>
#include <cmath>

namespace rowfold {
namespace {

using Kind = FactorizationKind;

// A simpler kind is preferred while it has this share of the rows of the generalized network.
constexpr double kSimplerShare = 0.9;
// A richer kind is worth its dearer pivots if it leaves at most this share of the explicit rows,
// unless each row that it adds would tie this many of the simpler kind's into one tree. The ascent
// prices such rows at little cost, and on GUB sets at least.
constexpr double kLeftoverShare = 0.25;
constexpr double kBushyForSets = 50.0;
constexpr double kBushyForNetwork = 100.0;
// GUB sets of this mean size pay through their long steps, however few they are.
constexpr double kLargeSet = 100.0;

double size_of(const RowStructure& structure) { return static_cast<double>(structure.rows.size()); }

/// Upper bounds on the rows of each kind, which a detection makes exact.
struct RowLimits {
  std::int32_t sets = 0;
  std::int32_t network = 0;
  std::int32_t vub = 0;
};

// No set in which a column has at most k entries can have more rows than the shortest ones that
// hold k entries a column between them.
RowLimits limits_from_lengths(const Model& model) {
  RowVector<std::int32_t> lengths(model.row_count(), 0);
  for (const Entry<Row>& entry : model.matrix.entries()) ++lengths[entry.index];
  std::sort(lengths.begin(), lengths.end());
  RowLimits limits;
  std::int64_t entries = 0;
  for (const std::int32_t length : lengths) {
    entries += length;
    limits.sets += entries <= model.column_count() ? 1 : 0;
    limits.network += entries <= 2 * std::int64_t{model.column_count()} ? 1 : 0;
    limits.vub += length <= 2 ? 1 : 0;
  }
  return limits;
}

bool has_large_sets(const Model& model, const RowStructure& sets) {
  RowVector<Flag> is_set(model.row_count(), 0);
  for (const Row row : sets.rows) is_set[row] = 1;
  double members = 0.0;
  for (const Entry<Row>& entry : model.matrix.entries()) members += is_set[entry.index];
  return members >= kSimplerShare * model.column_count() && members >= kLargeSet * size_of(sets) &&
         size_of(sets) >= (1.0 - kLeadingShare) * model.row_count();
}

bool needs_no_scaling(const RowStructure& network) {
  return std::all_of(network.row_factors.begin(), network.row_factors.end(),
                     [](double factor) { return std::abs(factor) == 1.0; });
}

bool is_enough(const Model& model, const RowStructure& simpler, const RowStructure& richer) {
  if (size_of(simpler) < kSimplerShare * size_of(richer)) return false;
  if (may_lead(model, richer) && !may_lead(model, simpler)) return false;
  const double rows = model.row_count();
  const double bushy = simpler.kind == Kind::kGub ? kBushyForSets : kBushyForNetwork;
  return rows - size_of(richer) > kLeftoverShare * (rows - size_of(simpler)) ||
         size_of(simpler) >= bushy * (size_of(richer) - size_of(simpler));
}

RowStructure pure_if_enough(const Model& model, const StructureDetector& detector,
                            RowStructure general) {
  RowStructure pure = detector.find(Kind::kNet);
  if (is_enough(model, pure, general) &&
      (needs_no_scaling(pure) || size_of(pure) >= size_of(general))) {
    return pure;
  }
  return general;
}

RowStructure find_leading_network(const Model& model, const StructureDetector& detector,
                                  RowLimits& limits) {
  const bool is_wide =
      model.column_count() >= (1.0 - kLeadingShare) * kLargeSet * model.row_count();
  if (limits.network < std::max(1.0, kLeadingShare * model.row_count()) && !is_wide) return {};
  RowStructure general = detector.find(Kind::kGnet);
  limits.network = static_cast<std::int32_t>(general.rows.size());
  if (!may_lead(model, general) && !is_wide) return {};
  RowStructure sets = detector.find(Kind::kGub);
  limits.sets = static_cast<std::int32_t>(sets.rows.size());
  if (may_lead(model, sets) && is_enough(model, sets, general)) return sets;
  if (may_lead(model, general)) return pure_if_enough(model, detector, std::move(general));
  return !sets.rows.empty() && has_large_sets(model, sets) ? sets : RowStructure();
}

const char* reason_for(const Model& model, const RowStructure& leader) {
  if (leader.rows.empty()) return "too few rows have a structure";
  if (leader.kind == Kind::kVub)
    return "nearly all rows are variable upper bounds, which give the start";
  if (leader.kind == Kind::kNet) return "nearly all rows form a network";
  if (leader.kind == Kind::kGnet) return "nearly all rows form a generalized network";
  return may_lead(model, leader) ? "nearly all rows are GUB sets"
                                 : "large GUB sets hold nearly all columns";
}

}  // namespace

bool may_lead(const Model& model, const RowStructure& structure) {
  return size_of(structure) >= std::max(1.0, kLeadingShare * model.row_count());
}

StructureChoice choose_structure(const Model& model, bool may_sift) {
  const StructureDetector detector(model);
  RowLimits limits = limits_from_lengths(model);
  StructureChoice choice;
  choice.leader = find_leading_network(model, detector, limits);
  if (!may_sift || limits.vub == model.row_count()) limits.vub = 0;
  if (choice.leader.rows.empty() && limits.vub >= std::max(1.0, kLeadingShare * model.row_count()))
    choice.leader = detector.find(Kind::kVub);
  choice.reason = reason_for(model, choice.leader);
  const Kind led = choice.leader.kind == Kind::kNet ? Kind::kGnet : choice.leader.kind;
  for (const Prospect prospect :
       {Prospect{Kind::kGub, limits.sets}, Prospect{Kind::kGnet, limits.network},
        Prospect{Kind::kVub, limits.vub}}) {
    if (prospect.kind != led && prospect.most_rows > 0) choice.others.push_back(prospect);
  }
  return choice;
}

RowStructure find_structure(const Model& model, const Prospect& prospect) {
  const StructureDetector detector(model);
  RowStructure found = detector.find(prospect.kind);
  if (prospect.kind != Kind::kGnet) return found;
  return pure_if_enough(model, detector, std::move(found));
}

}  // namespace rowfold
