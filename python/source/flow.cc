// The flow through any gap.
#include "bindings.h"

#include <asperity/bem/flow.h>

namespace asperity::python {
namespace {

struct SolvedFlow {
  double transmissivity = 0, imbalance = 0;
  bool sealed = false;
  Array fluxes;
  std::optional<std::tuple<double, double, double>> narrowest;
};

SolvedFlow solve_gap(const py::object &given, const std::array<double, 2> &size,
                     const std::string &axis_name, bool periodic, bool slip, double tolerance) {
  const Array heights = as_array(given, "The gap's values");
  if (heights.ndim() != 2)
    fail("The gap has {} dimensions. Give an array of the shape (ny, nx).", heights.ndim());
  const int nx = int(heights.shape(1));
  const int ny = int(heights.shape(0));
  const bem::Gap gap{{nx, ny, size[0] / nx, size[1] / ny},
                     {heights.data(), heights.data() + heights.size()},
                     periodic};
  const auto axis =
      choose<bem::Axis>("axis", axis_name, {{"x", bem::Axis::x}, {"y", bem::Axis::y}});
  const bem::Flow flow = unlocked(gap.grid.cells(), [&] {
    return solve_flow(gap, axis, {.tolerance = tolerance, .is_slip = slip, .keeps_fluxes = true});
  });
  SolvedFlow solved{flow.transmissivity, flow.imbalance, flow.is_sealed(),
                    on_grid(gap.grid, flow.fluxes)};
  if (const auto place = unlocked(gap.grid.cells(), [&] { return narrowest_place(gap, axis); }))
    solved.narrowest = {place->x, place->y, place->gap};
  return solved;
}

} // namespace

void bind_flow(py::module_ &module) {
  py::class_<SolvedFlow>(module, "Flow", "The flow through a gap, along one axis.")
      .def_readonly("transmissivity", &SolvedFlow::transmissivity,
                    "The cube of the gap between plates that would pass as much.")
      .def_readonly("sealed", &SolvedFlow::sealed, "No channel crosses, at the grid's resolution.")
      .def_readonly("imbalance", &SolvedFlow::imbalance,
                    "How far the flows through the cross-sections differ, as a share.")
      .def_readonly("fluxes", &SolvedFlow::fluxes, "Each cell's flow per width, over the mean.")
      .def_readonly("narrowest", &SolvedFlow::narrowest,
                    "x, y and the gap at the narrowest place of the widest channel, or None.");
  module.def("solve_flow", solve_gap, "gap"_a, "size"_a, py::kw_only(), "axis"_a = "x",
             "periodic"_a = false, "slip"_a = false, "tolerance"_a = bem::FlowSettings().tolerance,
             "For a gap of the shape (ny, nx) that is 0 where it is closed, on a window of the "
             "size (x, y). With `slip` the square of the gap stands in for its cube.");
}

} // namespace asperity::python
