// What a batch shows to a person.
#pragma once

#include <span>
#include <string>

#include "batch/record.h"

namespace rowfold {

/// Drawn on standard error, and only if that is a terminal.
class ProgressBar {
 public:
  ProgressBar(bool wanted, std::size_t total);
  ~ProgressBar() { erase(); }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void draw(std::size_t done, std::size_t running) const;
  /// Clears the line for other output.
  void erase() const;

 private:
  bool shown_;
  std::size_t total_;
  Stopwatch stopwatch_;
};

/// "5 runs: 1 infeasible, 4 optimal".
std::string tally_text(std::span<const BatchRecord> results);

/// Seconds and pivots of each model under each factorization, and their geometric means over the
/// models that all of them solved.
std::string comparison_text(std::span<const BatchRecord> results,
                            std::span<const std::string> factorizations);

/// Whether the run ended with a verified answer of any kind.
bool is_answered(const BatchRecord& result);

}  // namespace rowfold
