#pragma once

#include <string>
#include <vector>

namespace rowfold {

using TextRow = std::vector<std::string>;

/// Lines with aligned columns: the first `left_columns` flush left, the others flush right.
std::string text_table(const std::vector<TextRow>& rows, std::size_t left_columns = 1);

}  // namespace rowfold
