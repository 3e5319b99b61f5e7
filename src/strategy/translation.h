// Between a model and the scaled, reordered problem that the simplex sees.
#pragma once

#include "lp/scaling.h"
#include "model/solution.h"
#include "simplex/engine.h"

namespace rowfold {

class Translation {
 public:
  /// Borrows the model, whose bounds must not cross.
  Translation(const Model& model, const RowStructure& structure, bool equilibrate);

  Problem& problem() { return problem_; }
  Vertex vertex_of(const Basis& basis) const;
  /// Everything but the status.
  Solution solution_of(const Engine& engine) const;

 private:
  Variable original(Variable variable) const;
  /// The model's value over the problem's.
  double unit_of(Variable original) const;
  void order_rows(const RowStructure& structure);
  void build_matrix();
  void choose_cost_factor();
  void build_shape();
  void add_pieces(Variable original, const PiecewiseFunction& function, double lower, double upper);
  BasisStatus status_of(const State& state, Variable variable) const;

  const Model& model_;
  ScaleFactors factors_;
  RowVector<Row> original_rows_;
  RowVector<Row> new_rows_;
  double cost_factor_ = 1.0;  // Negative when maximising.
  Problem problem_;
};

}  // namespace rowfold
