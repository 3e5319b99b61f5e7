// A start for tall problems whose rows are costs rather than constraints, such as L1 fits.
#pragma once

#include "simplex/monitor.h"
#include "simplex/problem.h"
#include "simplex/settings.h"

namespace rowfold {

/// Whether there are many rows a column, none factored, and nearly all without bounds.
bool suits_row_sifting(const Problem& problem);

/// Solves a sample of the rows, and then only the rows that lie near a kink at that solution; the
/// others count with the slope that they have there (Portnoy and Koenker 1997). The result is
/// nearly always optimal.
Vertex sift_rows(const Problem& problem, const SimplexSettings& settings, Monitor& monitor);

}  // namespace rowfold
