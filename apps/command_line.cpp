// The only file that knows CLI11. It sets up the chosen command alone, to keep the start short.
#include "command_line.h"

#include <fmt/core.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "help.h"
#include "process.h"
#include "support/errors.h"

namespace rowfold {
namespace {

CLI::Option* add_to_parser(CLI::App& parser, const Option& option) {
  if (option.value_name.empty()) return parser.add_flag(option.name);
  CLI::Option* added = parser.add_option(option.name)->type_size(1)->expected(1);
  if (option.repeats && option.positional()) added->expected(1, -1)->allow_extra_args();
  return added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void refuse_extras(const CLI::App& parser, const OptionList& options) {
  std::vector<std::string> extras = parser.remaining();
  std::erase(extras, "--");
  if (extras.empty()) return;
  // An unknown option's value is left over too, so the option is the one to name.
  const auto unknown = std::find_if(extras.begin(), extras.end(), [](const std::string& extra) {
    return extra.size() > 1 && extra.starts_with('-');
  });
  if (unknown == extras.end()) throw UsageError(fmt::format("unexpected argument '{}'", extras[0]));
  std::vector<std::string> names = {"--help", "--version"};
  for (const Option& option : options.all()) names.push_back(option.name);
  const std::string name = unknown->substr(0, unknown->find('='));
  const std::string long_name = name.starts_with("--") ? name : "-" + name;
  throw UsageError(fmt::format("unknown option {}{}", name, suggestion(long_name, names)));
}

void store_values(const Option& option, const std::vector<std::string>& values) {
  if (values.empty() && option.required) throw UsageError(option.name + " is required");
  for (const std::string& value : values) {
    try {
      if (option.value_name.empty() && !value.empty() && value != "true") {
        throw UsageError("it takes no value");
      }
      if (!option.positional() && value.starts_with("--")) {
        throw UsageError(fmt::format("expected {} before {}", option.value_name, value));
      }
      option.store(value);
    } catch (const UsageError& error) {
      throw UsageError(fmt::format("{}: {}", option.name, error.what()));
    }
  }
}

void parse_options(const OptionList& options, std::vector<std::string> arguments) {
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  std::vector<CLI::Option*> parsed;
  parsed.reserve(options.all().size());
  for (const Option& option : options.all()) parsed.push_back(add_to_parser(parser, option));
  std::reverse(arguments.begin(), arguments.end());
  try {
    parser.parse(arguments);
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string message = error.what();
    throw UsageError(message.substr(0, message.find(':')) + " needs a value");
  } catch (const CLI::Error& error) {
    throw UsageError(error.what());
  }
  refuse_extras(parser, options);
  for (std::size_t k = 0; k < parsed.size(); ++k) {
    store_values(options.all()[k], parsed[k]->results());
  }
}

bool has_switch(const std::vector<std::string>& arguments, const char* name) {
  const auto end = std::find(arguments.begin(), arguments.end(), "--");
  return std::find(arguments.begin(), end, name) != end;
}

/// Removes the command's name from `arguments`. Gives nothing if they start with something else.
std::optional<CommandEntry> take_command(std::vector<std::string>& arguments) {
  if (arguments.empty()) return std::nullopt;
  const std::string word = arguments.front();
  std::vector<std::string> names;
  for (const CommandEntry& entry : all_commands()) {
    if (word == entry.name) {
      arguments.erase(arguments.begin());
      return entry;
    }
    names.emplace_back(entry.name);
  }
  const bool may_be_model = word.starts_with('-') ||
                            word.find_first_of("./") != std::string::npos ||
                            access(word.c_str(), F_OK) == 0;
  const std::string hint = may_be_model ? "" : suggestion(word, names);
  if (!hint.empty()) throw UsageError(fmt::format("'{}' is no command or file{}", word, hint));
  return std::nullopt;
}

}  // namespace

ExitCode run_command_line(std::vector<std::string> arguments) {
  if (arguments.empty()) {
    write_standard_error(program_help());
    return ExitCode::kUsage;
  }
  if (arguments.front() == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  if (has_switch(arguments, "--version")) {
    write_standard_output("rowfold " ROWFOLD_VERSION "\n");
    return ExitCode::kSuccess;
  }
  const std::optional<CommandEntry> named = take_command(arguments);
  if (has_switch(arguments, "--help") || has_switch(arguments, "-h")) {
    write_standard_output(named ? command_help(*named) : program_help());
    return ExitCode::kSuccess;
  }
  const CommandEntry entry = named.value_or(solve_command());
  const std::unique_ptr<Command> command = entry.make();
  OptionList options;
  command->declare(options);
  try {
    parse_options(options, std::move(arguments));
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{}\nSee 'rowfold {} --help'.", error.what(), entry.name));
  }
  // Ends the process here, before the command frees what it holds.
  exit_now(command->run());
}

}  // namespace rowfold
