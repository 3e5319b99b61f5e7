// Piecewise-linear costs as files state them: points (x, y), with the end segments continued.
#pragma once

#include <span>
#include <vector>

#include "io/read_session.h"

namespace rowfold {

struct CostPoint {
  double x = 0.0;
  double y = 0.0;
};

/// Collects the points of a PWLOBJ section.
class CostPoints {
 public:
  explicit CostPoints(const ReadSession& session) : session_(session) {}

  void add(Column column, CostPoint point);
  std::int64_t size() const { return static_cast<std::int64_t>(records_.size()); }
  /// Stores the functions in `model`, whose sense must be final. Fails on one that is not convex
  /// (concave, when maximising).
  void apply(Model& model);

 private:
  struct Record {
    Column column;
    CostPoint point;
    std::int64_t line;
  };
  void apply_to_column(std::span<const Record> records, Model& model) const;

  const ReadSession& session_;
  std::vector<Record> records_;
};

/// Points from which CostPoints computes `function` again: exactly, wherever two doubles differ by
/// the slope times the width, and else to the last bit or two.
std::vector<CostPoint> points_of(const PiecewiseFunction& function);

}  // namespace rowfold
