// Links only if UMFPACK's factorization needs no shared library.
extern "C" {
int umfpack_di_symbolic();
int umfpack_di_numeric();
}

int main() { return umfpack_di_symbolic() + umfpack_di_numeric(); }
