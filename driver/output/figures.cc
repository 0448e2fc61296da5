#include "output/report.h"
#include "plot/chart.h"
#include "plot/map.h"

#include <fmt/format.h>

#include <set>

namespace asperity::driver {
namespace {

using plot::Series;

std::vector<double> column(const ReportInput &input, const std::string &name, double factor = 1) {
  std::vector<double> values;
  values.reserve(input.records.size());
  for (const Record &record : input.records)
    values.push_back(factor * record[name]);
  return values;
}

double largest(const std::vector<double> &values) {
  double most = 0;
  for (const double value : values)
    most = std::fmax(most, std::abs(value));
  return most;
}

std::string draw_field(const Units &units, const std::string &title, const std::string &label,
                       const bem::Grid &grid, std::span<const double> values) {
  return plot::draw_map({title, units.length("x"), units.length("y"), label}, grid.nx, grid.ny,
                        grid.size_x(), grid.size_y(), values);
}

/// One column of the points' table over the interface, along the axes in which that is widest.
std::string draw_over_joint(const ReportInput &input, const std::vector<Row> &rows,
                            const std::string &name, const std::string &title,
                            const std::string &label) {
  const Units units(input.analysis.model.input);
  Box box;
  for (const Row &row : rows)
    box.add({row[0].second, row[1].second, row[2].second});
  const Vector3 extent = box.high - box.low;
  std::vector<double> values;
  values.reserve(rows.size());
  for (const Row &row : rows)
    values.push_back(Record{row}[name]);
  const auto axis = [&](std::size_t c) { return units.length(std::string(1, "xyz"[c])); };
  if (input.analysis.model.mesh.dimension == 2) {
    const std::size_t along = extent[1] > 1.001 * extent[0] ? 1 : 0;
    Series series{"", {}, values, plot::Style::markers};
    for (const Row &row : rows)
      series.x.push_back(row[along].second);
    // The axis includes 0, so that round-off in a uniform field does not pass for a pattern.
    return plot::draw(
        {title, axis(along), label, {series, {"", {series.x[0]}, {0}, plot::Style::line}}});
  }
  const auto flat = std::min_element(extent.begin(), extent.end()) - extent.begin();
  const std::size_t first = flat == 0 ? 1 : 0, second = flat == 2 ? 1 : 2;
  std::vector<std::array<double, 3>> points;
  points.reserve(rows.size());
  for (const Row &row : rows)
    points.push_back({row[first].second, row[second].second, row[3].second});
  return plot::draw_points({title, axis(first), axis(second), label}, points, values);
}

void add_separation_curves(const ReportInput &input, const Joint &joint,
                           std::vector<std::string> &out) {
  const bem::Statistics s = statistics(joint.roughness->main().surface);
  const double modulus = joint.interface().law(0).traits().modulus;
  if (s.sq == 0 || modulus == 0)
    return;
  const double scale = joint.interface().height_scale(0), sq = scale * s.sq;
  std::vector<double> separation = column(input, joint.name() + ".closure");
  for (double &value : separation)
    value = (scale * (s.maximum - s.mean) - value) / sq;
  out.push_back(
      plot::draw({"Load against separation",
                  "separation h* / Sq",
                  "pressure / E",
                  {{"", separation, column(input, joint.name() + ".pressure", 1 / modulus)}},
                  false,
                  true}));
  out.push_back(
      plot::draw({"Stiffness against separation",
                  "separation h* / Sq",
                  "stiffness · Sq / E",
                  {{"", separation, column(input, joint.name() + ".stiffness", sq / modulus)}},
                  false,
                  true}));
}

std::string draw_loop(const ReportInput &input, const Joint &joint) {
  const auto along = [&](const char *name, char axis) {
    return column(input, fmt::format("{}.{}_{}", joint.name(), name, axis));
  };
  char axis = 'x';
  for (const char other : {'y', 'z'})
    axis = largest(along("shear", other)) > largest(along("shear", axis)) ? other : axis;
  const Units units(input.analysis.model.input);
  return plot::draw({"Hysteresis loop",
                     units.length(fmt::format("mean slip in {}", axis)),
                     units.stress(fmt::format("mean shear in {}", axis)),
                     {{"", along("slip", axis), along("shear", axis)}}});
}

} // namespace

std::vector<std::string> surface_figures(const ReportInput &input, const Joint &joint) {
  const Units units(input.analysis.model.input);
  std::vector<std::string> out;
  const auto heights = [&](const std::string &title, const bem::Surface &surface) {
    out.push_back(
        draw_field(units, title, units.length("height"), surface.grid(), surface.heights()));
  };
  for (const auto &[section, scan] : joint.roughness->surfaces()) {
    heights(section->name.empty() ? "Heights" : "Heights of " + section->name, scan->surface);
    const bem::Spectrum waves = spectrum(scan->surface);
    out.push_back(plot::draw({"Power spectrum",
                              fmt::format("wavenumber (1/{})", units.length_unit),
                              fmt::format("spectral density ({}⁴)", units.length_unit),
                              {{"", waves.wavenumber, waves.density}},
                              true,
                              true}));
  }
  for (const WornSurface &worn : input.worn) {
    if (worn.joint != &joint)
      continue;
    out.resize((out.size() + 2) / 3 * 3, "<div></div>");
    heights("The most worn point, before wear", worn.before);
    heights("The most worn point, after wear", worn.after);
    std::vector<double> lost(worn.before.heights().begin(), worn.before.heights().end());
    std::transform(lost.begin(), lost.end(), worn.after.heights().begin(), lost.begin(),
                   std::minus());
    out.push_back(draw_field(units, "Height lost", units.length("loss"), worn.before.grid(), lost));
  }
  return out;
}

std::vector<std::string> joint_figures(const ReportInput &input, const Joint &joint) {
  const Units units(input.analysis.model.input);
  const auto own = [&](const char *name) { return column(input, joint.name() + "." + name); };
  std::vector<std::string> out;
  if (!joint.roughness->empty())
    add_separation_curves(input, joint, out);
  out.push_back(plot::draw({"Pressure against closure",
                            units.length("closure"),
                            units.stress("pressure"),
                            {{"", own("closure"), own("pressure")}}}));
  if (joint.friction > 0)
    out.push_back(draw_loop(input, joint));
  if (!input.failure.empty())
    return out; // the points may have moved on from the last step that was recorded
  const std::vector<Row> rows = describe_points(input.analysis, joint);
  for (const auto &[name, title, label] : std::vector<std::array<std::string, 3>>{
           {"pressure", "Pressure", units.stress("pressure")},
           {"closure", "Closure", units.length("closure")},
           {"area_fraction", "Real contact area", "share of the nominal area"},
           {"conductance", "Conductance", fmt::format("conductivity / {}", units.length_unit)},
           {"slipping", "Slip", "slipping share of the normal force"},
           {"worn_depth", "Wear", units.length("mean depth worn")}})
    if (!std::isnan(Record{rows[0]}[name]))
      out.push_back(draw_over_joint(input, rows, name, title + " at the last step", label));
  return out;
}

std::vector<std::string> micro_figures(const ReportInput &input, const Joint &joint,
                                       std::size_t number) {
  const Units units(input.analysis.model.input);
  std::map<double, const Record *> by_load;
  for (const Record &record : input.records)
    if (const double pressure = record[joint.name() + ".peak_pressure"]; pressure > 0)
      by_load.emplace(pressure, &record);
  std::vector<std::string> pressures, gaps;
  if (by_load.empty())
    return {};
  // With fewer than three loaded steps, parts of the highest load stand in.
  for (std::size_t third = 1; third <= 3; ++third) {
    const bool enough = by_load.size() >= 3;
    const auto chosen =
        std::next(by_load.begin(), long(enough ? by_load.size() * third / 3 : by_load.size()) - 1);
    const std::size_t point = chosen->second->peak_points.at(number);
    const bem::ContactSolver *solver = joint.interface().law(point).micro_solver();
    if (solver == nullptr)
      return {};
    const double scale = joint.interface().height_scale(point);
    const double pressure = chosen->first * (enough ? 1 : double(third * third) / 9);
    const auto solution = solve_quickly(*solver, pressure / scale);
    bem::Maps maps = solver->maps(solution);
    for (auto *field : {&maps.pressure, &maps.gap})
      for (double &value : *field)
        value *= scale;
    std::replace(maps.pressure.begin(), maps.pressure.end(), 0.0, std::nan(""));
    const bem::Grid &grid = solver->surface().grid();
    pressures.push_back(draw_field(units,
                                   fmt::format("Micro pressure at p = {:.3g}, area {:.2g} %",
                                               pressure, 100 * solution.area_fraction),
                                   units.stress("micro pressure"), grid, maps.pressure));
    gaps.push_back(draw_field(units, fmt::format("Free volume at p = {:.3g}", pressure),
                              units.length("gap"), grid, maps.gap));
  }
  pressures.insert(pressures.end(), gaps.begin(), gaps.end());
  return pressures;
}

std::vector<std::string> run_figures(const ReportInput &input) {
  const Model &model = input.analysis.model;
  const std::vector<double> time = column(input, "time"), step = column(input, "step");
  plot::Chart forces{"Forces", "time t", Units(model.input).force("force")};
  for (const Boundary &boundary : model.input.boundaries)
    for (const char axis : {'x', 'y', 'z'}) {
      const std::string name = fmt::format("{}.force_{}", boundary.section->name, axis);
      forces.series.push_back({name, time, column(input, name)});
    }
  for (const Bolt &bolt : model.input.bolts)
    forces.series.push_back(
        {bolt.section->title(), time, column(input, bolt.section->name + ".force")});
  std::stable_sort(forces.series.begin(), forces.series.end(),
                   [](const Series &a, const Series &b) { return largest(a.y) > largest(b.y); });
  const double most = forces.series.empty() ? 0 : largest(forces.series[0].y);
  std::erase_if(forces.series,
                [&](const Series &series) { return largest(series.y) <= 1e-6 * most; });
  forces.series.resize(std::min<std::size_t>(forces.series.size(), 6));

  plot::Chart newton{"Newton's convergence", "iteration", "relative residual", {}, false, true};
  const std::size_t count = input.records.size();
  for (const std::size_t k : std::set<std::size_t>{0, (count - 1) / 2, count - 1}) {
    Series &series = newton.series.emplace_back(Series{fmt::format("step {}", k + 1)});
    series.y = input.records[k].residuals;
    series.x.resize(series.y.size());
    std::iota(series.x.begin(), series.x.end(), 1);
  }
  return {
      plot::draw(forces), plot::draw(newton),
      plot::draw(
          {"Time", "step", "wall time of the step (s)", {{"", step, column(input, "seconds")}}})};
}

bem::Solution solve_quickly(const bem::ContactSolver &solver, double pressure) {
  bem::SolverSettings settings = solver.settings();
  settings.algorithm = bem::Algorithm::automatic;
  settings.tolerance = 1e-6;
  const bem::Statistics s = statistics(solver.surface());
  const double measured = 1 - double(s.missing_points) / double(solver.surface().grid().cells());
  return bem::ContactSolver(solver.surface(), settings)
      .solve({bem::Control::pressure, std::min(pressure, 0.999 * measured * settings.hardness)});
}

} // namespace asperity::driver
