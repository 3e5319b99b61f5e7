// Between Python's arrays and texts and those of the library.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace rowfold::python {

namespace nb = nanobind;

template <typename T, int kDimensions = 1>
using Input = nb::ndarray<const T, nb::ndim<kDimensions>, nb::c_contig, nb::device::cpu>;
using Numbers = Input<double>;
using Indices = Input<int>;

template <typename T>
std::vector<T> copy_of(const Input<T>& array) {
  return {array.data(), array.data() + array.size()};
}

template <typename T>
Borrowed<T> borrow(const Input<T>& array) {
  return {array.data(), array.size()};
}

/// The array takes over the vector's memory.
template <typename T>
nb::object array_of(std::vector<T> items) {
  auto held = std::make_unique<std::vector<T>>(std::move(items));
  const nb::capsule owner(
      held.get(), [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); });
  std::vector<T>& owned = *held.release();
  return nb::ndarray<nb::numpy, T, nb::ndim<1>>(owned.data(), {owned.size()}, owner).cast();
}

/// `get(0)` to `get(count - 1)`.
template <typename Get>
nb::object tabulate(std::size_t count, Get get) {
  std::vector<decltype(get(0))> items(count);
  for (std::size_t k = 0; k < count; ++k) items[k] = get(static_cast<int>(k));
  return array_of(std::move(items));
}

/// A name in a file need not be UTF-8. Its stray bytes become surrogates, as in Python's paths.
inline nb::object text_of(std::string_view bytes, const char* errors = "surrogateescape") {
  PyObject* text = PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), errors);
  if (text == nullptr) throw nb::python_error();
  return nb::steal(text);
}

/// For a text that is meant to be printed.
inline nb::object message_of(std::string_view bytes) { return text_of(bytes, "backslashreplace"); }

inline nb::list messages_of(const std::vector<std::string>& lines) {
  nb::list messages;
  for (const std::string& line : lines) messages.append(message_of(line));
  return messages;
}

inline std::string bytes_of(nb::handle text) {
  if (!nb::isinstance<nb::str>(text)) throw nb::type_error("a name must be a str");
  PyObject* encoded = PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogateescape");
  if (encoded == nullptr) throw nb::python_error();
  const auto bytes = nb::steal<nb::bytes>(encoded);
  return {bytes.c_str(), bytes.size()};
}

inline std::vector<std::string> names_of(const nb::list& texts) {
  std::vector<std::string> names;
  names.reserve(texts.size());
  for (const nb::handle text : texts) names.push_back(bytes_of(text));
  return names;
}

inline std::string path_of(const nb::bytes& path) { return {path.c_str(), path.size()}; }

}  // namespace rowfold::python
