// Why a model has no optimum: its conflict if one was sought, or else its certificate's top.
#pragma once

#include <vector>

#include "report/json_writer.h"
#include "report/report.h"
#include "report/text_table.h"

namespace rowfold {

/// Each adds nothing unless the model is infeasible or unbounded.
void add_explanation(std::vector<TextRow>& facts, const Report& report);
void add_explanation(JsonWriter& json, const Report& report);

}  // namespace rowfold
