// Routines that a statically linked SuiteSparse refers to. Their stock versions would bring in
// METIS, LAPACK, OpenMP and the Fortran runtime, none of which the solver uses.
#include <cstdlib>

extern "C" {

/// The ordering by CHOLMOD or METIS. UMFPACK calls it only when asked for that ordering, and its
/// own build without CHOLMOD reports failure in the same way.
int umf_i_cholmod() { return 0; }
int umf_l_cholmod() { return 0; }

/// CHOLMOD calls these only for an ordering that it is not given.
int METIS_NodeND() { std::abort(); }
int METIS_ComputeVertexSeparator() { std::abort(); }

/// The BLAS calls this for an illegal argument, which is a bug. It is meant to be replaced.
void xerbla_() { std::abort(); }
}
