// The pictures of the HTML page, as inline SVG. Colours come from the page's style sheet.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/model.h"

namespace rowfold {

/// The nonzeros, counted in a fixed grid of cells, with the `factored` rows in their own colour.
/// If `grouped`, those rows come first, block by block, and the columns follow their blocks.
std::string matrix_picture(const Model& model, std::span<const Row> factored, bool grouped);

struct Series {
  std::string x_label;
  std::string y_label;
  std::vector<double> x = {};
  std::vector<double> y = {};
};

/// Points that are not finite are left out.
std::string line_chart(const Series& series);
/// With the diagonal y = x. Points that would cover each other are drawn once.
std::string scatter_chart(const Series& series);

}  // namespace rowfold
