// Plans a workshop's week through the library, then asks three what-if questions.
#include <rowfold/rowfold.h>

#include <cstdio>
#include <exception>
#include <string>

namespace {

using rowfold::Problem;

/// Solves from the last basis, and prints the plan.
bool show_plan(const char* title, Problem& problem) {
  rowfold::Settings settings;
  settings.on_progress = [](const rowfold::Snapshot& now) { return now.seconds < 10.0; };
  const rowfold::Result result = problem.solve(settings);
  std::printf("%s: %s", title, std::string(rowfold::to_string(result.status)).c_str());
  if (result.objective) std::printf(", profit %g", *result.objective);
  for (int column = 0; column < problem.column_count(); ++column) {
    std::printf(", %g %s", result.values[column], problem.column_name(column).c_str());
  }
  std::printf("\n");
  return result.status == rowfold::Result::Status::kOptimal;
}

bool plan_week() {
  Problem problem;
  problem.set_sense(Problem::Sense::kMaximize);
  const int chairs = problem.add_column(30.0, 0.0, Problem::kInfinity, {}, "chairs");
  const int tables = problem.add_column(80.0, 0.0, Problem::kInfinity, {}, "tables");
  const int wood = problem.add_row(-Problem::kInfinity, 120.0, {{chairs, 1.0}, {tables, 4.0}});
  const int hours = problem.add_row(-Problem::kInfinity, 160.0, {{chairs, 2.0}, {tables, 4.0}});
  bool solved = show_plan("this week", problem);

  problem.set_right_hand_side(wood, 140.0);
  solved = show_plan("more wood", problem) && solved;

  problem.add_column(50.0, 0.0, 10.0, {{wood, 2.0}, {hours, 2.0}}, "benches");
  solved = show_plan("a new product", problem) && solved;

  // Hours beyond 160 are now allowed, at a cost of 4 each up to 180, and of 12 after that.
  problem.set_right_hand_side(hours, 200.0);
  problem.set_row_piecewise_cost(hours, {{160.0, 180.0}, {0.0, -4.0, -12.0}});
  return show_plan("overtime", problem) && solved;
}

}  // namespace

int main() {
  try {
    return plan_week() ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
