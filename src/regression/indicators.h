// Turns the categories of a table into columns of zeros and ones.
#pragma once

#include <string>

#include "io/table/csv.h"

namespace rowfold {

/// Replaces each category by one column `name[level]` for each level that occurs, but the first,
/// whose effect the intercept carries. Without an intercept, the first category keeps all levels.
/// Throws FileError, which names `path`, if the table would be too large.
void expand_categories(NumericTable& table, bool has_intercept, const std::string& path,
                       Context& context);

}  // namespace rowfold
