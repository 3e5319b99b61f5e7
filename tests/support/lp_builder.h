// Writes small LPs in the form that the simplex sees.
#pragma once

#include <vector>

#include "lp/scaled_lp.h"

namespace rowfold {

/// Appends columns in [0, infinity), then one logical a row.
class LpBuilder {
 public:
  void add_column(double cost, const std::vector<Entry<Row>>& entries, double upper = kInfinity) {
    for (const Entry<Row>& entry : entries) lp_.matrix.add(entry.index, entry.value);
    lp_.matrix.finish_line();
    lp_.shape.add_variable(0.0, upper, cost);
  }
  void add_row(double lower, double upper) {
    lp_.matrix.add(Row(lp_.row_count++), -1.0);
    lp_.matrix.finish_line();
    lp_.shape.add_variable(lower, upper, 0.0);
  }
  ScaledLp finish(FactorizationKind kind, std::int32_t factored_count) {
    lp_.kind = kind;
    lp_.factored_count = factored_count;
    return std::move(lp_);
  }

 private:
  ScaledLp lp_;
};

}  // namespace rowfold
