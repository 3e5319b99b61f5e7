#pragma once

#include <string>

#include "report/report.h"

namespace rowfold {

/// One page that needs no other file and runs no script. Its size does not grow with the model's.
std::string html_page(const Report& report);

}  // namespace rowfold
