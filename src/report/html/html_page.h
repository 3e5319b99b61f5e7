#pragma once

#include <string>

#include "report/report.h"

namespace rowfold {

/// One page that needs no other file. Its size does not grow with the model's. Its script only
/// sorts and searches the tables.
std::string html_page(const Report& report);

}  // namespace rowfold
