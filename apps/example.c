/* Maximises 30 x + 80 y subject to x + 4 y <= 120 and 2 x + 4 y <= 160, through the C interface. */
#include <math.h>
#include <rowfold/rowfold_c.h>
#include <stdio.h>

int main(void) {
  const double costs[] = {30, 80}, lower[] = {0, 0}, upper[] = {INFINITY, INFINITY};
  const double row_lower[] = {-INFINITY, -INFINITY}, row_upper[] = {120, 160};
  const int starts[] = {0, 2, 4}, rows[] = {0, 1, 0, 1};
  const double values[] = {1, 2, 4, 4};

  rowfold_problem* problem = rowfold_create();
  const int failed = rowfold_load(problem, 2, 2, costs, lower, upper, row_lower, row_upper, starts,
                                  rows, values) ||
                     rowfold_set_sense(problem, ROWFOLD_MAXIMIZE) ||
                     rowfold_set_option(problem, "time-limit", "60") || rowfold_solve(problem);
  if (failed) {
    fprintf(stderr, "%s\n", rowfold_error(problem));
  } else {
    printf("%s, profit %g\n", rowfold_status_name(rowfold_get_status(problem)),
           rowfold_objective_value(problem));
  }
  rowfold_free(problem);
  return failed;
}
