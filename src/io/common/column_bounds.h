// The bounds and kinds that a file declares for its columns, and the defaults that depend on them.
#pragma once

#include <utility>
#include <vector>

#include "io/common/read_session.h"

namespace rowfold {

class ColumnBounds {
 public:
  ColumnBounds(const ReadSession& session, Model& model) : session_(session), model_(model) {}

  /// Gives the bounds [0, infinity) to the columns that the model has gained.
  void cover_columns();
  void set_lower(Column column, double written);
  void set_upper(Column column, double written);

  enum Kind : Flag {
    kInteger = 1,
    kMarked = 2,  ///< Between MPS integer markers.
    kBinary = 4,  ///< Within [0, 1] as well as within its own bounds.
    kSemicontinuous = 8,
  };
  void declare(Column column, Kind kind) {
    flags_[column] |= kind;
    has_kinds_ = true;
  }

  /// Applies the defaults. `format_reading` stands in for NegativeUpper::kByFormat.
  void finish(NegativeUpper format_reading);

 private:
  static constexpr Flag kLowerGiven = 16;
  static constexpr Flag kUpperGiven = 32;

  double choose(Column column, std::string_view side, double earlier, double later,
                double tighter) const;
  void settle_negative_uppers(NegativeUpper reading);
  void settle_marked_columns();
  void settle_kinds();

  const ReadSession& session_;
  Model& model_;
  ColumnVector<Flag> flags_;
  std::vector<std::pair<Column, std::int64_t>> negative_uppers_;  // with the line
  bool has_kinds_ = false;
};

}  // namespace rowfold
