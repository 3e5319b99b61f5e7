// The MPS and LP writers behind `write_model`. Neither takes piecewise costs on rows.
#pragma once

#include <string>
#include <string_view>

#include "io/stream/output_file.h"
#include "model/model.h"

namespace rowfold {

/// Names that a format can hold, distinct among the columns, and among the rows and the objective.
struct WrittenNames {
  std::string model;
  std::string objective;
  NameList<Row> rows;
  NameList<Column> columns;
};

/// `name` itself if the format can hold it, and else something like it.
std::string mps_spelling(std::string_view name);
std::string lp_spelling(std::string_view name);

/// No row's limits may cross.
void write_mps(const Model& model, const WrittenNames& names, OutputFile& file);
void write_lp(const Model& model, const WrittenNames& names, OutputFile& file);

}  // namespace rowfold
