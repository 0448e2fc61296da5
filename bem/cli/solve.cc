#include "base/fail.h"
#include "base/stopwatch.h"
#include "base/vtk.h"
#include "commands.h"

#include <nlohmann/json.hpp>

namespace asperity::cli {
namespace {

using Json = nlohmann::ordered_json;

void print_table(const Json &rows, const std::vector<std::string> &columns) {
  for (const std::string &column : columns)
    fmt::print("{:>{}} ", column, std::max<std::size_t>(column.size(), 12));
  for (const Json &row : rows) {
    fmt::print("\n");
    for (const std::string &column : columns)
      fmt::print("{:>{}.{}g} ", row[column].get<double>(), std::max<std::size_t>(column.size(), 12),
                 row[column].is_number_float() ? 6 : 10);
  }
  fmt::print("\n");
}

void write_maps(const std::string &path, const bem::ContactSolver &solver,
                const bem::Solution &solution) {
  const bem::Grid &grid = solver.surface().grid();
  const auto heights = solver.surface().heights();
  bem::Maps maps = solver.maps(solution);
  vtk::write_image(path, grid.nx, grid.ny, grid.dx, grid.dy,
                   {{"pressure", 1, std::move(maps.pressure)},
                    {"gap", 1, std::move(maps.gap)},
                    {"height", 1, {heights.begin(), heights.end()}}});
}

void add_flow(const bem::Transmissivity &flow, bool is_single, Json &row) {
  for (const auto &[name, value] : flow_columns(flow, !is_single))
    row[name] = value;
  row["sealed_x"] = flow.x.value == 0;
  row["sealed_y"] = flow.y.value == 0;
}

} // namespace

void write_views(const Arguments &arguments, const LoadedPool &loaded,
                 const bem::Solution &solution) {
  const bem::ContactSolver &solver = loaded.pool.solvers().front();
  if (arguments.flow || !arguments.channels.empty())
    for (const std::string &warning : flow_warnings(loaded.pool.surfaces()))
      warn(warning);
  if (!arguments.maps.empty())
    write_maps(arguments.maps, solver, solution);
  if (!arguments.channels.empty())
    draw_channels(arguments.channels, gap_of(solver, solution), loaded.unit);
}

void solve(const Arguments &arguments) {
  const Stopwatch setting_up;
  const LoadedPool loaded = load_pool(arguments);
  const bem::ContactSolver &solver = loaded.pool.solvers().front();
  const double setup_seconds = setting_up.seconds();
  Windows windows(solver, arguments.windows);

  Json rows = Json::array();
  std::vector<std::string> sealings;
  bem::PooledSolution pooled, highest;
  for (const double value : arguments.values) {
    const Stopwatch solving;
    try {
      pooled = loaded.pool.solve(arguments.control, value, &pooled, &pooled);
    } catch (const InputError &error) {
      fail("{}: {}", fmt::join(arguments.scans, ", "), error.what());
    }
    const bem::Solution &solution = pooled.mean;
    std::size_t contact_cells = 0;
    std::vector<double> stiffnesses;
    for (const bem::Solution &scan : pooled.scans) {
      contact_cells += scan.contact.size();
      stiffnesses.push_back(scan.stiffness);
    }
    Json row = {{"closure", solution.closure},
                {"approach", solution.approach},
                {"pressure", solution.pressure},
                {"stiffness", solution.stiffness},
                {"area_fraction", solution.area_fraction},
                {"contact_cells", contact_cells},
                {"mean_gap", solution.mean_gap},
                {"mean_micro_pressure", solution.mean_micro_pressure},
                {"iterations", solution.iterations},
                {"seconds", solving.seconds()},
                {"setup_seconds", setup_seconds},
                {"tangent", solution.tangent},
                {"passes", solution.passes},
                {"tolerance", arguments.solver.tolerance},
                {"unit", loaded.unit},
                {"preparation", loaded.preparation},
                {"conditions", loaded.conditions}};
    if (!loaded.is_single()) {
      row["stiffness_error"] = pooled.stiffness_error;
      const bem::ConfidenceInterval interval = loaded.pool.stiffness_interval(pooled);
      row["stiffness_low"] = interval.low;
      row["stiffness_high"] = interval.high;
      row["scan_stiffness"] = stiffnesses;
    }
    if (arguments.windows > 0) {
      const auto [stiffness, closure] = windows.at(solution.pressure);
      for (const auto &[name, spread] : {std::pair{"stiffness", stiffness}, {"closure", closure}}) {
        row[fmt::format("window_{}_min", name)] = spread.minimum;
        row[fmt::format("window_{}_mean", name)] = spread.mean;
        row[fmt::format("window_{}_max", name)] = spread.maximum;
      }
    }
    if (arguments.flow) {
      const bem::Transmissivity flow = solve_flow(loaded.pool, pooled);
      add_flow(flow, loaded.is_single(), row);
      if (std::string note = describe_sealing(flow, solution.pressure); !note.empty())
        sealings.push_back(std::move(note));
    }
    rows.push_back(row);
    if (solution.pressure > highest.mean.pressure)
      highest = pooled;
  }
  for (const std::string &warning : loaded.pool.warnings(highest, arguments.scans))
    warn(warning);
  write_views(arguments, loaded, pooled.scans.front());

  if (arguments.json)
    return fmt::print("{}\n", rows.dump(2, ' ', false, Json::error_handler_t::replace));
  fmt::print("# lengths in {}; pressures in the modulus's unit\n",
             loaded.unit.empty() ? "the file's unit" : loaded.unit);
  for (const std::string &step : loaded.preparation)
    fmt::print("# {}\n", step);
  fmt::print("# {}\n", loaded.conditions);
  std::vector<std::string> columns = {
      "closure",       "approach",      "pressure", "stiffness",
      "area_fraction", "contact_cells", "mean_gap", "mean_micro_pressure",
      "iterations",    "seconds"};
  if (!loaded.is_single())
    columns.insert(columns.end(), {"stiffness_error", "stiffness_low", "stiffness_high"});
  if (arguments.flow)
    for (const auto &[name, value] : flow_columns({}, !loaded.is_single()))
      columns.push_back(name);
  print_table(rows, columns);
  for (const std::string &note : sealings)
    fmt::print("# {}\n", note);
  if (arguments.windows > 0) {
    fmt::print("\n# the spread over {0} x {0} sub-windows, beside the solver's relative error\n",
               arguments.windows);
    print_table(rows, {"pressure", "stiffness", "window_stiffness_min", "window_stiffness_mean",
                       "window_stiffness_max", "tolerance"});
  }
}

} // namespace asperity::cli
