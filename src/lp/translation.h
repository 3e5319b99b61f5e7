// Between a model and the scaled, reordered LP that the simplex sees.
#pragma once

#include "lp/scaling.h"
#include "lp/vertex.h"
#include "model/solution.h"

namespace rowfold {

class Translation {
 public:
  /// Borrows the model, whose bounds must not cross.
  Translation(const Model& model, const RowStructure& structure, bool equilibrate);
  Translation(const Model& model, const RowStructure& structure, ScaleFactors factors);

  /// For its model once that has got more rows and columns, which `fits` accepts. The old ones keep
  /// their places and their scaling, and the new rows are explicit.
  Translation grown() const;
  /// Whether the new columns leave the factored rows their structure.
  bool fits() const;

  ScaledLp& lp() { return lp_; }
  /// Takes over the model's present bounds and costs, under the same scaling.
  void follow_model() { build_shape(); }
  Vertex vertex_of(const Basis& basis) const;
  /// Everything but the status.
  Solution solution_of(const ScaledSolution& scaled) const;
  /// The same with no prices. A nonbasic variable is marked as being at its nearest breakpoint.
  Solution solution_at(const Vertex& vertex) const;

  /// The model's variable for one of the LP.
  Variable original(Variable variable) const;
  /// The model's value over the LP's.
  double unit_of(Variable original) const;

 private:
  explicit Translation(const Model& model) : model_(model) {}

  void order_rows(const RowStructure& structure);
  void build_matrix();
  void choose_cost_factor();
  void scale_values();
  void build_shape();
  void add_pieces(Variable original, const PiecewiseFunction& function, double lower, double upper);

  const Model& model_;
  ScaleFactors factors_;
  RowVector<Row> original_rows_;
  RowVector<Row> new_rows_;
  double cost_factor_ = 1.0;  // Negative when maximising.
  ScaledLp lp_;
};

}  // namespace rowfold
