// What `rowfold analyze` prints: sizes, coefficient ranges, and the rows that each heuristic finds,
// in the manner of Olson (1989), table 9.2.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/coefficients.h"
#include "model/model.h"
#include "structure/row_structure.h"

namespace rowfold {

struct Detection {
  RowStructure structure;
  double seconds = 0.0;
};

struct StructureReport {
  const Model& model;
  CoefficientRanges ranges = {};
  std::vector<Detection> detections = {};
  /// The modeller's own set, if one was given.
  std::optional<Detection> own = {};
  std::vector<Column> linking_columns = {};
  std::vector<std::string> warnings = {};
};

std::string structure_text(const StructureReport& report);
/// One object on one line.
std::string structure_json(const StructureReport& report);

}  // namespace rowfold
