// Finds the rows of a spreadsheet that sum up or average its other rows.
#pragma once

#include <vector>

#include "io/table/raw_table.h"

namespace rowfold {

/// Whether a cell has a word such as "total" or "sum", in one of several languages.
bool says_total(std::string_view cell);

/// For each row, whether it is a total, a subtotal, or an average that closes the table. Warns of
/// each, and of a closing row that is labelled so but whose numbers say otherwise.
std::vector<char> find_summary_rows(const RawTable& table, Context& context);

}  // namespace rowfold
