// The parts that the sections of the page are built from, and the page's fixed texts.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/text_table.h"

namespace rowfold {

/// A browser sorts and searches this many lines at once, and the page stays near a megabyte.
inline constexpr std::size_t kMostTableLines = 1000;

/// Each escapes the texts that it is given, but for `picture` and `figures`.
std::string html_heading(std::string_view title);
std::string html_paragraph(std::string_view text);
/// Nothing if there is no picture.
std::string html_figure(const std::string& picture, std::string_view caption);
/// Sets figures side by side, as far as they fit.
std::string html_gallery(const std::string& figures);
/// The first row is the header. The page's script makes the table sortable and searchable.
std::string html_table(const std::vector<TextRow>& rows);

std::string_view page_style();
/// It is the same on every page, and reads the tables' cells only as text.
std::string_view page_script();

}  // namespace rowfold
