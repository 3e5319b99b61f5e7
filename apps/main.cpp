#include <string>
#include <vector>

#include "command_line.h"
#include "process.h"
#include "report/text.h"

int main(int count, char** words) {
  using namespace rowfold;
  prepare_process();
  const auto run = [&] { return run_command_line({words + 1, words + count}); };
  exit_now(run_guarded(run, [](const std::string& message) {
    for (const std::string_view line : split(message, '\n')) {
      write_standard_error(printable(line) + "\n");
    }
  }));
}
