#include "support/machine.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <optional>
#include <string>
#include <thread>

namespace rowfold {
namespace {

/// The file's word number `place`, counted from zero, if that is a positive number.
std::optional<double> number_in(const std::string& path, int place = 0) {
  std::ifstream file(path);
  std::string word;
  for (int k = 0; k <= place; ++k) {
    if (!(file >> word)) return std::nullopt;
  }
  const double number = std::strtod(word.c_str(), nullptr);
  return number > 0.0 ? std::optional(number) : std::nullopt;
}

/// The rest of the first line that begins with `key`.
std::string text_after(const char* path, const std::string& key) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with(key)) return line.substr(key.size());
  }
  return "";
}

/// The folders of the process's control group and of those above it, each of which may set a limit.
template <typename Visit>
void for_each_control_group(Visit visit) {
  for (std::string path = text_after("/proc/self/cgroup", "0::"); path.size() > 1;) {
    visit("/sys/fs/cgroup" + path);
    path.erase(std::min(path.rfind('/'), path.size() - 1));
  }
  visit(std::string("/sys/fs/cgroup"));
}

}  // namespace

std::int32_t usable_processors() {
#ifdef __linux__
  cpu_set_t set;
  double count = sched_getaffinity(0, sizeof(set), &set) == 0 ? CPU_COUNT(&set)
                                                              : std::thread::hardware_concurrency();
#else
  double count = std::thread::hardware_concurrency();
#endif
  const auto apply = [&](std::optional<double> quota, std::optional<double> period) {
    if (quota && period) count = std::min(count, std::round(*quota / *period));
  };
  for_each_control_group([&](const std::string& group) {
    apply(number_in(group + "/cpu.max"), number_in(group + "/cpu.max", 1));
  });
  apply(number_in("/sys/fs/cgroup/cpu/cpu.cfs_quota_us"),
        number_in("/sys/fs/cgroup/cpu/cpu.cfs_period_us"));
  return std::max(1, static_cast<std::int32_t>(count));
}

double usable_bytes() {
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  const double mapped = page * number_in("/proc/self/statm").value_or(0.0);
  const double resident = page * number_in("/proc/self/statm", 1).value_or(0.0);
  double bytes =
      1024.0 * std::strtod(text_after("/proc/meminfo", "MemAvailable:").c_str(), nullptr);
  if (bytes <= 0.0) bytes = page * static_cast<double>(sysconf(_SC_PHYS_PAGES)) - resident;
  const auto apply = [&](std::optional<double> limit, double used) {
    if (limit) bytes = std::min(bytes, *limit - used);
  };
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) apply(static_cast<double>(limit.rlim_cur), mapped);
  }
  for_each_control_group(
      [&](const std::string& group) { apply(number_in(group + "/memory.max"), resident); });
  apply(number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes"), resident);
  return std::max(bytes, 0.0);
}

}  // namespace rowfold
