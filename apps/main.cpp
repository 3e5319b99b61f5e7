#include <algorithm>
#include <string>
#include <vector>

#include "cbc.h"
#include "command_line.h"
#include "process.h"
#include "report/text.h"

int main(int count, char** words) {
  using namespace rowfold;
  prepare_process();
  const auto run = [&] {
    const std::vector<std::string> arguments(words + std::min(count, 1), words + count);
    const bool as_cbc = is_cbc_call(count > 0 ? words[0] : "", arguments);
    return as_cbc ? run_as_cbc(arguments) : run_command_line(arguments);
  };
  exit_now(run_guarded(run, [](const std::string& message) {
    for (const std::string_view line : split(message, '\n')) {
      write_standard_error(printable(line) + "\n");
    }
  }));
}
