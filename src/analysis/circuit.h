// Proves with one factorization that the members of a conflict are needed.
//
// The members are the variables that have a bound. If the free variables and a single member form
// a basis, only one combination of the rows is without free variables: that member's row of the
// tableau. The members that occur in it are a circuit. Any one of them, set free, can satisfy that
// row, and the basic variables then satisfy the rest (Gleeson and Ryan 1990).
#pragma once

#include "model/model.h"
#include "model/solution.h"

namespace rowfold {

struct CircuitTest {
  /// As many free variables as are independent. The dual simplex finds a circuit from here.
  Basis basis;
  bool is_circuit = false;
  /// No free variable occurs in the circuit's row by more than rounding explains.
  bool is_exact = false;
  /// The members without which the system is proven feasible.
  VariableVector<Flag> needed;
};

/// `farkas` proves `system` infeasible, in which no variable has two bounds.
CircuitTest test_circuit(const Model& system, const RowVector<double>& farkas);

/// The coefficient of each variable in the combined row y'Ax - y's.
VariableVector<double> combined_row(const Model& system, const RowVector<double>& farkas);

}  // namespace rowfold
