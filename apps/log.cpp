// The only file that knows spdlog.
#include "log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/sink.h>

#include "process.h"
#include "report/text.h"
#include "support/errors.h"

namespace rowfold {
namespace {

/// Plain lines, each in one write. spdlog's own sinks build a pattern formatter, which costs more
/// than a small solve.
class StandardErrorSink final : public spdlog::sinks::sink {
 public:
  void log(const spdlog::details::log_msg& message) override {
    const char* prefix = message.level == spdlog::level::warn ? "warning: " : "";
    const std::string_view text(message.payload.data(), message.payload.size());
    for (const std::string_view line : split(text, '\n')) {
      if (line.empty()) continue;
      write_standard_error(prefix + printable(line) + "\n");
    }
  }
  void flush() override {}
  void set_pattern(const std::string& /*pattern*/) override {}
  void set_formatter(std::unique_ptr<spdlog::formatter> /*formatter*/) override {}
};

spdlog::level::level_enum spdlog_level(LogLevel level) {
  if (level == LogLevel::kWarning) return spdlog::level::warn;
  return level == LogLevel::kInfo ? spdlog::level::info : spdlog::level::debug;
}

}  // namespace

void LogSettings::declare(OptionList& options) {
  options.flag("--quiet", "Log nothing but errors", quiet);
  options.flag("--verbose", "Log details, and the time that each step took", verbose);
}

void LogSettings::attach(Context& context) const {
  if (quiet && verbose) throw UsageError("--quiet and --verbose exclude each other");
  if (quiet) return;
  auto logger = std::make_shared<spdlog::logger>("rowfold", std::make_shared<StandardErrorSink>());
  logger->set_level(verbose ? spdlog::level::debug : spdlog::level::info);
  context.verbose = verbose;
  context.log = [logger](LogLevel level, std::string_view message) {
    logger->log(spdlog_level(level), spdlog::string_view_t(message.data(), message.size()));
  };
}

}  // namespace rowfold
