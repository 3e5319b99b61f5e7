#include "runtime/context.h"

#include <fmt/format.h>

namespace rowfold {
namespace {

// Enough examples to find a pattern, and few enough to read.
constexpr std::int64_t kWarningsPerTopic = 5;

}  // namespace

Context Context::silent() const {
  Context copy = *this;
  copy.log = {};
  copy.on_progress = {};
  copy.on_memory_freed = {};
  copy.verbose = copy.keeps_history = false;
  return copy;
}

void Context::info(std::string_view message) const {
  if (log) log(LogLevel::kInfo, message);
}

void Context::detail(std::string_view message) const {
  if (log && verbose) log(LogLevel::kDetail, message);
}

void Context::warn(std::string_view topic, std::string message) {
  auto found = topic_counts_.find(topic);
  if (found == topic_counts_.end()) found = topic_counts_.emplace(topic, 0).first;
  if (++found->second > kWarningsPerTopic) return;
  if (log) log(LogLevel::kWarning, message);
  warnings_.push_back(std::move(message));
}

std::vector<std::string> Context::warnings() const {
  std::vector<std::string> all = warnings_;
  for (const auto& [topic, count] : topic_counts_) {
    if (count > kWarningsPerTopic) {
      all.push_back(fmt::format("{} more warnings about {}", count - kWarningsPerTopic, topic));
    }
  }
  return all;
}

std::optional<Status> Context::stop_reason() const {
  if (interrupt != nullptr && interrupt->load(std::memory_order_relaxed)) {
    return Status::kInterrupted;
  }
  if (time_limit && seconds() >= *time_limit) return Status::kTimeLimit;
  return std::nullopt;
}

void Context::throw_if_stopped() const {
  if (const std::optional<Status> reason = stop_reason()) throw Stopped(*reason);
}

}  // namespace rowfold
