// The answer on the page: the columns and rows, or else the conflict, certificate or ray.
#pragma once

#include <string>
#include <vector>

#include "report/report.h"

namespace rowfold {

/// The columns and then the rows that the page lists: all of a small model in its own order, and
/// the most telling ones of a large model.
std::vector<Variable> listed_variables(const Report& report);

std::string answer_sections(const Report& report);

}  // namespace rowfold
