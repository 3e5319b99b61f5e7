// Lets a run stop while it waits for AMD or UMFPACK.
#pragma once

#include <chrono>
#include <future>
#include <memory>
#include <system_error>
#include <thread>

namespace rowfold {

/// For a long call into a library that cannot be stopped. The caller polls meanwhile. If `poll`
/// throws, the call is left to end on its thread, so it must own all that it uses.
template <typename Call, typename Poll>
auto run_abandonably(Call call, const Poll& poll) {
  const auto task = std::make_shared<std::packaged_task<decltype(call())()>>(std::move(call));
  auto result = task->get_future();
  try {
    std::thread([task] { (*task)(); }).detach();
  } catch (const std::system_error&) {
    (*task)();
  }
  while (result.wait_for(std::chrono::milliseconds(2)) != std::future_status::ready) poll();
  return result.get();
}

}  // namespace rowfold
