// Gives up and takes the GIL in a way that is safe while the interpreter ends.
//
// Before 3.14, Python then ends a daemon thread that asks for the GIL by unwinding its stack, which
// aborts the process at the first destructor. Here the thread sleeps instead, as in later releases.
#pragma once

#include <nanobind/nanobind.h>
#include <unistd.h>

namespace rowfold::python {

/// `call` is a function of Python's C interface, so only that unwinding can pass through it.
template <typename Call>
[[gnu::noinline]] void sleep_if_unwound(Call call) {
  struct Sleeper {
    bool has_returned = false;
    ~Sleeper() {
      while (!has_returned) pause();
    }
  } sleeper;
  call();
  sleeper.has_returned = true;
}

class WithoutGil {
 public:
  WithoutGil() = default;
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil() {
    sleep_if_unwound([this] { PyEval_RestoreThread(thread_); });
  }

 private:
  PyThreadState* thread_ = PyEval_SaveThread();
};

class WithGil {
 public:
  WithGil() {
    while (Py_IsInitialized() == 0) pause();
    sleep_if_unwound([this] { earlier_ = PyGILState_Ensure(); });
  }
  WithGil(const WithGil&) = delete;
  WithGil& operator=(const WithGil&) = delete;
  ~WithGil() { PyGILState_Release(earlier_); }

 private:
  PyGILState_STATE earlier_ = PyGILState_UNLOCKED;
};

/// Python code gives up the GIL now and then, and asks for it again.
inline nanobind::object call_back(nanobind::handle function, const nanobind::tuple& arguments) {
  PyObject* answer = nullptr;
  sleep_if_unwound([&] { answer = PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (answer == nullptr) throw nanobind::python_error();
  return nanobind::steal(answer);
}

}  // namespace rowfold::python
