// Writes small problems in the form that the simplex sees.
#pragma once

#include <vector>

#include "simplex/problem.h"

namespace rowfold {

/// Appends columns in [0, infinity), then one logical a row.
class ProblemBuilder {
 public:
  void add_column(double cost, const std::vector<Entry<Row>>& entries, double upper = kInfinity) {
    for (const Entry<Row>& entry : entries) problem_.matrix.add(entry.index, entry.value);
    problem_.matrix.finish_line();
    problem_.shape.add_variable(0.0, upper, cost);
  }
  void add_row(double lower, double upper) {
    problem_.matrix.add(Row(problem_.row_count++), -1.0);
    problem_.matrix.finish_line();
    problem_.shape.add_variable(lower, upper, 0.0);
  }
  Problem finish(FactorizationKind kind, std::int32_t factored_count) {
    problem_.kind = kind;
    problem_.factored_count = factored_count;
    return std::move(problem_);
  }

 private:
  Problem problem_;
};

}  // namespace rowfold
