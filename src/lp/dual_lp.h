// The dual of a scaled LP, as a model (Rockafellar 1984, ch. 11).
//
// The dual of  minimise sum f_j(x_j)  subject to  [A -I] x = 0  is to minimise sum f*_j(y'a_j),
// where the conjugate f* has the slopes of f for breakpoints, and its breakpoints for slopes. So
// each row becomes a column z = -y, and each column a row. A variable is basic exactly if its
// partner is not.
#pragma once

#include "lp/vertex.h"
#include "model/model.h"

namespace rowfold {

class DualLp {
 public:
  /// Borrows the LP.
  explicit DualLp(const ScaledLp& lp);

  /// Its optimum times minus the LP's `objective_factor` is the objective of the LP's model.
  const Model& model() const { return model_; }
  /// The complement of a solution's basis, which is optimal if that is.
  Vertex primal_vertex(const Solution& dual) const;

 private:
  Variable partner_of(Variable variable) const;
  void set_conjugate(Variable variable);

  const ScaledLp& lp_;
  Model model_;
  VariableVector<double> linear_slopes_;  // Of each conjugate that has only one.
  std::vector<double> breakpoints_;
  std::vector<double> slopes_;
};

}  // namespace rowfold
