// Which kind of factored rows a run begins with under `auto`, and which may get a turn later.
#pragma once

#include <string>

#include "structure/row_structure.h"

namespace rowfold {

/// With this share of the rows factored, a structure does not wait for its turn: it leads.
inline constexpr double kLeadingShare = 0.85;

bool may_lead(const Model& model, const RowStructure& structure);

/// A kind that has at most so many rows. kGnet also stands for kNet.
struct Prospect {
  FactorizationKind kind;
  std::int32_t most_rows;
};

struct StructureChoice {
  /// Empty if the simplex without factored rows leads.
  RowStructure leader;
  std::string reason;
  std::vector<Prospect> others;
};

/// VUB rows pay only through their start, so they are taken only if the run `may_sift`.
StructureChoice choose_structure(const Model& model, bool may_sift);

RowStructure find_structure(const Model& model, const Prospect& prospect);

}  // namespace rowfold
