// What the parts of the module share.
#pragma once

#include "base/fail.h"
#include "base/text.h"

#include <asperity/bem/pool.h>

#include <pybind11/numpy.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <functional>

namespace asperity::python {

namespace py = pybind11;
using namespace pybind11::literals;

void bind_surfaces(py::module_ &module);
void bind_solver(py::module_ &module);
void bind_flow(py::module_ &module);
void bind_laws(py::module_ &module);

/// Runs work on a grid of this many cells without the interpreter's lock. Ctrl-C ends it.
void run_unlocked(std::size_t cells, const std::function<void()> &work);

template <class Work> auto unlocked(std::size_t cells, const Work &work) {
  std::optional<decltype(work())> result;
  run_unlocked(cells, [&] { result.emplace(work()); });
  return std::move(result).value();
}

/// File names need not be UTF-8.
py::str as_text(std::string_view text);
py::list as_texts(const std::vector<std::string> &texts);

/// Raises each as an AsperityWarning.
void warn(const std::vector<std::string> &warnings);

using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;

/// From real numbers in any layout. Masked entries become NaN.
Array as_array(const py::handle &values, std::string_view name);

/// A copy of `values`, or with an owner a view of them. Every array is made here or from a NumPy
/// object: pybind11 before 2.12 misreads NumPy 2's item size, and gives an array that it makes from
/// a count the stride 0.
inline Array make_array(const std::vector<py::ssize_t> &shape, const double *values = nullptr,
                        const py::handle &owner = {}) {
  return Array(shape, values, owner);
}

/// A copy, with the shape (ny, nx).
Array on_grid(const bem::Grid &grid, std::span<const double> values);

/// One Surface, or a sequence of them.
std::vector<bem::Surface> as_surfaces(const py::handle &surfaces);

std::size_t cells_of(const bem::Pool &pool);

template <class Value>
Value choose(std::string_view name, const std::string &word,
             const std::vector<std::pair<std::string, Value>> &choices) {
  std::vector<std::string> known;
  for (const auto &[choice, value] : choices) {
    if (choice == fold(word))
      return value;
    known.push_back(choice);
  }
  fail("{} is {}. {}", name, quote(word), suggest(word, known));
}

} // namespace asperity::python
