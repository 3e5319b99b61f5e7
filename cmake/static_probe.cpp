// Links only if UMFPACK's factorization and CHOLMOD's analysis need no shared library.
extern "C" {
int umfpack_di_symbolic();
int umfpack_di_numeric();
int cholmod_analyze_p();
}

int main() { return umfpack_di_symbolic() + umfpack_di_numeric() + cholmod_analyze_p(); }
