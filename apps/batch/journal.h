// Where a batch's results go, a line at a time, and how a killed batch finds them again.
#pragma once

#include <string>
#include <vector>

#include "batch/record.h"

namespace rowfold {

class Journal {
 public:
  struct Policy {
    std::string path;  ///< Empty for standard output.
    bool json = false;
    bool resume = false;
    bool wants_header = true;
  };

  /// Locks the file against other batches. Throws FileError.
  explicit Journal(Policy settings);
  ~Journal();
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;

  /// What the file held when it was resumed.
  const std::vector<BatchRecord>& earlier() const { return earlier_; }
  /// Writes one line at once. Throws FileError.
  void append(const std::string& json_line, const BatchRecord& record);

 private:
  /// Reads the whole lines, and cuts off one that a kill left unfinished. Returns their size.
  std::size_t recover();
  bool may_start_results(std::string_view unfinished) const;
  void take_earlier_line(std::string_view line, std::int64_t number);
  void write_line(const std::string& line) const;
  [[noreturn]] void fail(const char* action) const;

  Policy settings_;
  int descriptor_ = -1;
  std::vector<BatchRecord> earlier_;
};

}  // namespace rowfold
