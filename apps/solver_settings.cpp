#include "solver_settings.h"

#include "model/words.h"
#include "row_patterns.h"
#include "support/errors.h"

namespace rowfold {

std::vector<std::string> factorization_words() {
  std::vector<std::string> words;
  for (int kind = 0; kind <= static_cast<int>(FactorizationKind::kVub); ++kind) {
    words.emplace_back(word_for(static_cast<FactorizationKind>(kind)));
  }
  return words;
}

void SolverSettings::declare_factorization(OptionList& list) {
  list.group("Method");
  list.choice("--factorization", "The structure of the factored rows", factorization_words(),
              [this](std::size_t k) { options.factorization = static_cast<FactorizationKind>(k); });
}

void SolverSettings::declare(OptionList& list) {
  list.group("Method");
  list.texts("--factored-rows", "PATTERN",
             "Your own factored rows: names or patterns such as 'BAL*', joined by commas, or @FILE",
             factored_rows);
  list.flag("--enlarge-factored-rows", "Let the heuristic add to --factored-rows",
            options.enlarge_factored_rows);
  list.choice(
      "--algorithm", "The simplex method", options.algorithm,
      {{"auto", Algorithm::kAuto}, {"dual", Algorithm::kDual}, {"primal", Algorithm::kPrimal}});
  list.choice("--pricing", "The rule that picks each pivot", options.pricing,
              {{"auto", Pricing::kAuto},
               {"steepest-edge", Pricing::kSteepestEdge},
               {"devex", Pricing::kDevex},
               {"dantzig", Pricing::kDantzig},
               {"largest-step", Pricing::kLargestStep}});
  list.choice("--ratio-test", "Pass breakpoints, or stop at the first", options.ratio_test,
              {{"long", RatioTest::kLong}, {"short", RatioTest::kShort}});
  list.choice("--degeneracy", "Perturb first, or only solve nested subproblems", options.degeneracy,
              {{"perturb", Degeneracy::kPerturb}, {"nested", Degeneracy::kNested}});
  list.choice("--start", "The first basis", options.start,
              {{"auto", Start::kAuto}, {"slack", Start::kSlack}, {"factored", Start::kFactored}});
  list.choice("--presolve", "Reduce the model first", options.presolve,
              {{"on", true}, {"off", false}});
  list.choice("--kernel-ordering", "Take cheap pivots first, or give UMFPACK the whole kernel",
              options.kernel_ordering,
              {{"markowitz", KernelOrdering::kMarkowitz}, {"umfpack", KernelOrdering::kUmfpack}});
  list.group("Limits");
  list.number("--time-limit", "SECONDS", "Stop after this time, reading included", time_limit);
  list.count("--iteration-limit", "Stop after this many pivots", options.iteration_limit);
  list.number("--gap", "VALUE", "Stop at a feasible point at most this far from the optimum",
              options.gap);
}

SolveOptions SolverSettings::options_for(const Model& model, const Context& context) const {
  SolveOptions resolved = options;
  if (!factored_rows.empty()) {
    resolved.factored_rows = select_rows(model, factored_rows, context);
  } else if (options.enlarge_factored_rows) {
    throw UsageError("--enlarge-factored-rows needs --factored-rows");
  }
  return resolved;
}

}  // namespace rowfold
