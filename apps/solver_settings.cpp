#include "solver_settings.h"

namespace rowfold {
namespace {

void declare_named(const NamedOption& named, SolveRequest& request, OptionList& list) {
  const bool is_switch = *named.value_name == '\0';
  list.group(named.group);
  Option& option = list.add(named.name, named.value_name, named.help,
                            [&named, &request, is_switch](const std::string& value) {
                              named.set(request, is_switch ? "on" : value);
                            });
  option.choices = named.words;
  option.repeats = named.repeats;
}

}  // namespace

void SolverSettings::declare_factorization(OptionList& list) {
  declare_named(option_named("factorization"), *this, list);
}

void SolverSettings::declare_tolerances(OptionList& list) {
  declare_named(option_named("primal-tolerance"), *this, list);
  declare_named(option_named("dual-tolerance"), *this, list);
}

void SolverSettings::declare(OptionList& list) {
  const NamedOption& factorization = option_named("factorization");
  for (const NamedOption& named : option_table()) {
    if (&named != &factorization) declare_named(named, *this, list);
  }
}

}  // namespace rowfold
