// The singleton columns of each row, as terms of a sum with its logical.
#pragma once

#include <optional>
#include <vector>

#include "presolve/term_sum.h"

namespace rowfold::presolve {

/// A snapshot of the plain singleton columns that are not fixed, in plain rows.
class Singletons {
 public:
  explicit Singletons(WorkingModel& problem);

  bool any_in(Row row) const { return first_[row].valid(); }
  /// The slope of the row's terms, if they all have the same.
  std::optional<double> common_slope(Row row) const;
  /// A row's other entries add up to its logical minus its singletons. Replaces `terms` by these,
  /// and returns the offset: the right side of an equation, whose logical is then no term.
  double terms_of(Row row, std::vector<Summand>& terms) const;

 private:
  WorkingModel& problem_;
  RowVector<Column> first_;
  ColumnVector<Column> next_;
};

/// Removes the columns among the sum's terms.
void remove_terms(WorkingModel& problem, const TermSum& sum);

}  // namespace rowfold::presolve
