// The course of each method that ran, as charts.
#pragma once

#include <string>

#include "model/statistics.h"

namespace rowfold {

std::string method_sections(const Statistics& statistics);

}  // namespace rowfold
