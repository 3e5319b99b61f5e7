// The SIMPLE section of a stoch file, which adds recourse columns to the core.
#pragma once

#include <string>

#include "stochastic/program.h"
#include "stochastic/records.h"

namespace rowfold {

/// A line "set row shortage_cost surplus_cost" makes the row a'x + ROW.minus - ROW.plus.
/// A row gets only the columns that can repair a violation of it.
class SimpleSection {
 public:
  SimpleSection(StochasticProgram& program, const RecordReader& records)
      : program_(program), records_(records) {}

  void read_record();

 private:
  double read_cost(std::size_t field) const;
  void add_column(Row row, std::string_view suffix, double coefficient, double penalty);

  StochasticProgram& program_;
  const RecordReader& records_;
  std::string set_name_;
  bool is_integer_ = false;
};

}  // namespace rowfold
