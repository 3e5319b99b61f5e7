#include "report/text_table.h"

#include <algorithm>

#include "report/text.h"

namespace rowfold {

std::string text_table(const std::vector<TextRow>& rows, std::size_t left_columns) {
  std::vector<std::size_t> widths;
  for (const TextRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t k = 0; k < row.size(); ++k) {
      widths[k] = std::max(widths[k], display_width(printable(row[k])));
    }
  }
  std::string text;
  for (const TextRow& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::string cell = printable(row[k]);
      const std::string padding(widths[k] - display_width(cell), ' ');
      if (k > 0) text += "  ";
      text += k < left_columns ? cell + padding : padding + cell;
    }
    while (text.ends_with(' ')) text.pop_back();
    text += '\n';
  }
  return text;
}

}  // namespace rowfold
