// The contact solver and its tables.
#include "bindings.h"

#include <asperity/bem/curve.h>
#include <asperity/bem/flow.h>

namespace asperity::python {
namespace {

struct Solver {
  std::shared_ptr<const bem::Pool> pool;
  double warned_pressure = 0; ///< as in asperity-bem, only the highest load so far is looked at
};

struct State {
  std::shared_ptr<const bem::Pool> pool;
  bem::PooledSolution solution;
  bem::ConfidenceInterval interval;
  std::optional<bem::Transmissivity> flow;
};

struct Maps {
  Array pressure, gap;
};

struct Table {
  bem::Table table;
  std::size_t cells;
};

Solver make_solver(const py::object &surface, double modulus, std::optional<double> hardness,
                   const std::string &edges, const std::optional<std::string> &kernel,
                   const std::optional<std::string> &correction, const std::string &algorithm,
                   double tolerance) {
  using bem::Kernel, bem::Correction, bem::Algorithm;
  const auto of_punch = choose<Kernel>("kernel", kernel.value_or("love"),
                                       {{"love", Kernel::love}, {"arcsine", Kernel::arcsine}});
  const bool speaks_of_a_punch = kernel || correction;
  const bem::SolverSettings settings{
      modulus,
      hardness.value_or(HUGE_VAL),
      choose<Kernel>("edges", edges,
                     {{"auto", speaks_of_a_punch ? of_punch : Kernel::automatic},
                      {"punch", of_punch},
                      {"periodic", Kernel::periodic},
                      {"mirrored", Kernel::mirrored}}),
      choose<Correction>("correction", correction.value_or("exact"),
                         {{"exact", Correction::exact}, {"fixed-point", Correction::fixed_point}}),
      choose<Algorithm>("solver", algorithm,
                        {{"auto", Algorithm::automatic}, {"nnls", Algorithm::nnls}}),
      tolerance};
  if (of_punch == Kernel::arcsine && settings.kernel != of_punch)
    fail("The kernel arcsine is that of a flat punch. Leave it out, or use edges=\"punch\".");
  const std::vector<bem::Surface> scans = as_surfaces(surface);
  return {unlocked(scans[0].grid().cells(),
                   [&] { return std::make_shared<const bem::Pool>(scans, settings); })};
}

bem::Load only_load(std::optional<double> closure, std::optional<double> approach,
                    std::optional<double> pressure) {
  if (int(closure.has_value()) + int(approach.has_value()) + int(pressure.has_value()) != 1)
    fail("The load is given twice, or not at all. Give one, such as pressure=10 or closure=0.002.");
  if (closure)
    return {bem::Control::closure, *closure};
  return {approach ? bem::Control::approach : bem::Control::pressure,
          approach.value_or(pressure.value_or(0))};
}

const bem::PooledSolution *own_solution(const Solver &solver, const State *state) {
  if (state != nullptr && state->pool != solver.pool)
    fail("The state is that of another solver. Give one that this solver has returned.");
  return state != nullptr ? &state->solution : nullptr;
}

State solve(Solver &solver, std::optional<double> closure, std::optional<double> approach,
            std::optional<double> pressure, const State *after, bool with_flow) {
  const bem::Load load = only_load(closure, approach, pressure);
  const bem::Pool &pool = *solver.pool;
  const bem::PooledSolution *before = own_solution(solver, after);
  State state{solver.pool, unlocked(cells_of(pool), [&] {
                return pool.solve(load.control, load.value, before, before);
              })};
  state.interval = unlocked(0, [&] { return pool.stiffness_interval(state.solution); });
  if (with_flow) {
    state.flow = unlocked(cells_of(pool), [&] { return solve_flow(pool, state.solution); });
    warn(flow_warnings(pool.surfaces()));
  }
  if (state.solution.mean.pressure <= solver.warned_pressure)
    return state;

  solver.warned_pressure = state.solution.mean.pressure;
  std::vector<std::string> names;
  for (std::size_t k = 0; k < pool.solvers().size(); ++k)
    names.push_back(fmt::format("Surface {}", k));
  warn(unlocked(0, [&] { return pool.warnings(state.solution, names); }));
  return state;
}

Maps maps_of(const Solver &solver, const State &state, int scan) {
  const std::vector<bem::Solution> &scans = own_solution(solver, &state)->scans;
  if (scan < 0 || scan >= int(scans.size()))
    fail("scan is {}. Give a whole number from 0 to {}.", scan, scans.size() - 1);
  const bem::ContactSolver &own = solver.pool->solvers()[scan];
  const bem::Grid &grid = own.surface().grid();
  const bem::Maps maps = unlocked(grid.cells(), [&] { return own.maps(scans[scan]); });
  return {on_grid(grid, maps.pressure), on_grid(grid, maps.gap)};
}

py::dict as_dict(const State &state) {
  const bem::Solution &mean = state.solution.mean;
  std::size_t cells = 0;
  for (const bem::Solution &scan : state.solution.scans)
    cells += scan.contact.size();
  py::dict values("closure"_a = mean.closure, "approach"_a = mean.approach,
                  "pressure"_a = mean.pressure, "stiffness"_a = mean.stiffness,
                  "area_fraction"_a = mean.area_fraction, "contact_cells"_a = cells,
                  "mean_gap"_a = mean.mean_gap, "mean_micro_pressure"_a = mean.mean_micro_pressure,
                  "iterations"_a = mean.iterations, "tangent"_a = mean.tangent,
                  "passes"_a = mean.passes, "stiffness_error"_a = state.solution.stiffness_error,
                  "stiffness_low"_a = state.interval.low, "stiffness_high"_a = state.interval.high);
  if (!state.flow)
    return values;
  for (const auto &[axis, estimate] : {std::pair{'x', state.flow->x}, {'y', state.flow->y}}) {
    values[as_text(fmt::format("transmissivity_{}", axis))] = estimate.value;
    values[as_text(fmt::format("transmissivity_{}_low", axis))] = estimate.interval.low;
    values[as_text(fmt::format("transmissivity_{}_high", axis))] = estimate.interval.high;
    values[as_text(fmt::format("sealed_{}", axis))] = estimate.value == 0;
  }
  return values;
}

py::dict as_columns(const std::vector<bem::CurvePoint> &points,
                    const std::vector<py::ssize_t> &shape) {
  using bem::CurvePoint;
  py::dict columns;
  for (const auto &[name, field] : {std::pair{"closure", &CurvePoint::closure},
                                    {"pressure", &CurvePoint::pressure},
                                    {"stiffness", &CurvePoint::stiffness},
                                    {"area_fraction", &CurvePoint::area_fraction},
                                    {"mean_gap", &CurvePoint::mean_gap},
                                    {"tangent", &CurvePoint::tangent}}) {
    Array column = make_array(shape);
    for (std::size_t k = 0; k < points.size(); ++k)
      column.mutable_data()[k] = points[k].*field;
    columns[name] = column;
  }
  return columns;
}

py::dict look_up(const Table &table, const py::object &given) {
  const Array closures = as_array(given, "The closures");
  const std::span<const double> values(closures.data(), closures.size());
  const auto points = unlocked(table.cells, [&] {
    std::vector<bem::CurvePoint> found;
    found.reserve(values.size());
    for (const double closure : values)
      found.push_back(table.table.at(closure));
    return found;
  });
  if (std::ranges::any_of(values,
                          [&](double closure) { return closure > table.table.last_closure(); }))
    warn({fmt::format(
        "Past the closure {:.6g} the surface is in full contact, and the table goes on with a "
        "large finite stiffness.",
        table.table.last_closure())});
  return as_columns(points, {closures.shape(), closures.shape() + closures.ndim()});
}

void bind_state(py::module_ &module) {
  py::class_<State> state(module, "State",
                          "One solved load, with the names of asperity-bem solve --json.");
  state.def("as_dict", as_dict, "All its values by name.")
      .def("__getitem__",
           [](const State &self, const py::str &name) { return py::object(as_dict(self)[name]); })
      .def("__repr__",
           [](const State &self) { return py::str("State({})").format(as_dict(self)); });
  for (const auto &item : as_dict({.flow = bem::Transmissivity()})) {
    const auto name = item.first.cast<std::string>();
    state.def_property_readonly(name.c_str(), [name](const State &self) {
      const py::dict values = as_dict(self);
      if (!values.contains(name))
        throw py::attribute_error(fmt::format("For {}, solve with flow=True.", name));
      return py::object(values[name.c_str()]);
    });
  }
  py::class_<Maps>(module, "Maps", "Fields of a solved load, each like the heights.")
      .def_readonly("pressure", &Maps::pressure, "On each cell.")
      .def_readonly("gap", &Maps::gap, "That stays open; NaN at missing points.");
}

} // namespace

std::size_t cells_of(const bem::Pool &pool) {
  return pool.solvers().size() * pool.solvers().front().surface().grid().cells();
}

void bind_solver(py::module_ &module) {
  bind_state(module);
  const py::none none;
  py::class_<Solver>(module, "ContactSolver",
                     "A rigid rough surface on an elastic half-space. Threads may share it.")
      .def(py::init(&make_solver), "surface"_a, "modulus"_a, py::kw_only(), "hardness"_a = none,
           "edges"_a = "auto", "kernel"_a = none, "correction"_a = none, "solver"_a = "auto",
           "tolerance"_a = bem::SolverSettings().tolerance,
           "For a Surface, or a list of them to pool. The modulus is the composite one, and the "
           "other "
           "arguments are the options of asperity-bem solve.")
      .def("solve", solve, py::kw_only(), "closure"_a = none, "approach"_a = none,
           "pressure"_a = none, "after"_a = none, "flow"_a = false,
           "Solves one load. With `after`, an earlier state, it keeps that one's flattening and "
           "starts from there. With `flow` it also solves the flow through the gap.")
      .def("maps", maps_of, "state"_a, "scan"_a = 0, "The micro pressure and the gap of a state.")
      .def_property_readonly(
          "full_closure", [](const Solver &self) { return self.pool->full_closure(); },
          "The closure at which every measured cell touches elastically.");

  py::class_<Table>(module, "Table",
                    "A solver's law on first loading, solved where it is asked for.")
      .def(py::init([](const Solver &solver, double error, double stiffness_error) {
             const std::size_t cells = cells_of(*solver.pool);
             return Table{unlocked(cells,
                                   [&] {
                                     return bem::Table(*solver.pool, {error, stiffness_error});
                                   }),
                          cells};
           }),
           "solver"_a, py::kw_only(), "error"_a = bem::TableSettings().error,
           "stiffness_error"_a = 0,
           "`error` bounds that of the pressure. Give a `stiffness_error` too, such as 0.02, if "
           "you use the stiffness.")
      .def("at", look_up, "closure"_a,
           "The columns of asperity-bem curve at these closures, each in their shape.")
      .def(
          "rows",
          [](const Table &table, std::optional<double> closure, std::optional<double> pressure) {
            const bem::Load end = only_load(closure, {}, pressure);
            const auto rows =
                unlocked(table.cells, [&] { return table.table.rows(end.control, end.value); });
            return as_columns(rows, {py::ssize_t(rows.size())});
          },
          py::kw_only(), "closure"_a = none, "pressure"_a = none,
          "Those columns up to a closure or a pressure, fine enough for linear interpolation.");
}

} // namespace asperity::python
