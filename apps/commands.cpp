#include "command.h"

namespace rowfold {

std::vector<CommandEntry> all_commands() {
  return {solve_command(), analyze_command(), fit_command(), convert_command()};
}

}  // namespace rowfold
