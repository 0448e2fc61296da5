// The module asperity._micro: errors, warnings, threads and Ctrl-C.
#include "bindings.h"
#include "interrupt.h"

#include <asperity/version.h>

#include <tbb/task_arena.h>

#include <atomic>
#include <chrono>

namespace asperity::python {
namespace {

/// Up to this many cells, Python's own threads use the cores better than ours.
constexpr std::size_t most_cells_on_one_thread = 300000;

constexpr std::chrono::milliseconds between_polls{50};

// They live as long as the process.
PyObject *input_error = nullptr, *convergence_error = nullptr, *warning_class = nullptr;
unsigned long main_thread = 0;
std::atomic<int> wanted_threads = 0;

/// Only the main thread sees signals.
void check_signals() {
  if (PyThread_get_thread_ident() != main_thread)
    return;
  static std::chrono::steady_clock::time_point next;
  const auto now = std::chrono::steady_clock::now();
  if (now < next)
    return;
  next = now + between_polls;
  const py::gil_scoped_acquire lock;
  if (PyErr_CheckSignals() != 0)
    throw py::error_already_set();
}

PyObject *add_class(py::module_ &module, const std::string &name, PyObject *base,
                    const char *text) {
  PyObject *made = PyErr_NewExceptionWithDoc(("asperity." + name).c_str(), text, base, nullptr);
  module.attr(name.c_str()) = py::handle(made);
  return made;
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError &error) {
    PyErr_SetObject(input_error, as_text(error.what()).ptr());
  } catch (const ConvergenceError &error) {
    PyErr_SetObject(convergence_error, as_text(error.what()).ptr());
  }
}

void set_threads(std::optional<int> count) {
  constexpr int most_threads = 4096;
  if (count && (*count < 1 || *count > most_threads))
    fail("The number of threads is {}. Give 1 to {}, or None.", *count, most_threads);
  wanted_threads = count.value_or(0);
}

} // namespace

void run_unlocked(std::size_t cells, const std::function<void()> &work) {
  const py::gil_scoped_release unlock;
  const int usual = cells > most_cells_on_one_thread ? tbb::task_arena::automatic : 1;
  const int threads = wanted_threads > 0 ? wanted_threads.load() : usual;
  // An arena for each Python thread, so that none waits for another's place in it.
  thread_local std::map<int, tbb::task_arena> arenas;
  arenas.try_emplace(threads, threads).first->second.execute(work);
}

py::str as_text(std::string_view text) { return to_utf8(text); }

py::list as_texts(const std::vector<std::string> &texts) {
  py::list list;
  for (const std::string &text : texts)
    list.append(as_text(text));
  return list;
}

void warn(const std::vector<std::string> &warnings) {
  for (const std::string &warning : warnings)
    if (PyErr_WarnEx(warning_class, to_utf8(warning).c_str(), 1) != 0)
      throw py::error_already_set();
}

Array as_array(const py::handle &values, std::string_view name) {
  const py::module_ masked = py::module_::import("numpy.ma");
  py::object array;
  try {
    array = masked.attr("asarray")(values);
  } catch (const py::error_already_set &error) {
    if (!error.matches(PyExc_ValueError))
      throw;
    fail("{} have rows of different lengths. Give a rectangular array.", name);
  }
  if (std::string_view("fiub").find(array.attr("dtype").attr("kind").cast<char>()) ==
      std::string_view::npos)
    fail("{} are of the type {}. Give a rectangular array of real numbers.", name,
         py::str(array.attr("dtype")).cast<std::string>());
  return Array(array.attr("astype")("float64").attr("filled")(std::nan("")));
}

Array on_grid(const bem::Grid &grid, std::span<const double> values) {
  return make_array({grid.ny, grid.nx}, values.data());
}

} // namespace asperity::python

PYBIND11_MODULE(_micro, module) {
  using namespace asperity::python;
  module.doc() = "The micro scale and the contact laws. Import them from asperity.";
  module.attr("__version__") = ASPERITY_VERSION;
  input_error =
      add_class(module, "InputError", PyExc_ValueError,
                "A file, value or call that cannot be used. The message names the remedy.");
  convergence_error = add_class(module, "ConvergenceError", PyExc_RuntimeError,
                                "An iteration that did not reach its tolerance.");
  warning_class =
      add_class(module, "AsperityWarning", PyExc_UserWarning, "A reason to doubt a result.");
  py::register_local_exception_translator(translate);
  main_thread =
      py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>();
  asperity::bem::set_interrupt_hook(check_signals);

  module.def("set_threads", set_threads, "count"_a,
             "Sets the threads of each call. With None, the default, that is one for up to 300,000 "
             "cells and all cores beyond.");
  bind_surfaces(module);
  bind_solver(module);
  bind_flow(module);
  bind_laws(module);
}
