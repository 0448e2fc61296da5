#include "output/figures.h"

#include "plot/chart.h"

#include <numeric>

namespace asperity::driver {
namespace {

/// The chart of forces leaves out those below this share of the largest, and shows at most this
/// many.
constexpr double least_force_share = 1e-6;
constexpr std::size_t most_force_curves = 6;

/// A 2D joint is drawn along y only if it is clearly taller than wide, so that a ring goes along x.
constexpr double clearly_taller = 1.001;

std::vector<double> scaled(std::vector<double> values, double factor) {
  for (double &value : values)
    value *= factor;
  return values;
}

double largest(const std::vector<double> &values) {
  double most = 0;
  for (const double value : values)
    most = std::fmax(most, std::abs(value));
  return most;
}

plot::MapLabels map_labels(const std::string &title, const std::string &label, const Units &units) {
  return {title, units.length("x"), units.length("y"), label};
}

std::string draw_heights(const std::string &title, const std::string &label, const bem::Grid &grid,
                         std::span<const double> heights, const Units &units) {
  return plot::draw_map(map_labels(title, units.length(label), units), grid.nx, grid.ny,
                        grid.size_x(), grid.size_y(), heights);
}

void add_wear(const WornSurface &worn, const Units &units, Figures &figures) {
  while (figures.size() % figures_in_a_row != 0)
    figures.emplace_back("<div></div>");
  const bem::Grid &grid = worn.before.grid();
  std::vector<double> lost(grid.cells());
  std::transform(worn.before.heights().begin(), worn.before.heights().end(),
                 worn.after.heights().begin(), lost.begin(), std::minus());
  figures.push_back(draw_heights("The most worn point, before wear", "height", grid,
                                 worn.before.heights(), units));
  figures.push_back(
      draw_heights("The most worn point, after wear", "height", grid, worn.after.heights(), units));
  figures.push_back(draw_heights("Height lost", "loss", grid, lost, units));
}

/// The paper's two curves, against the distance between the mean planes.
void add_separation_curves(const InterfaceResults &interface, const Table &steps,
                           Figures &figures) {
  const bem::Statistics heights = statistics(interface.surfaces.at(0).surface);
  if (heights.sq == 0 || interface.modulus == 0)
    return;
  const double sq = interface.height_scale * heights.sq;
  const double peak = interface.height_scale * (heights.maximum - heights.mean);
  std::vector<double> separation = steps[interface.name + ".closure"];
  for (double &value : separation)
    value = (peak - value) / sq;
  const auto add = [&](const char *title, const char *label, const std::string &column,
                       double factor) {
    const plot::Series curve{"", separation, scaled(steps[interface.name + column], factor)};
    figures.push_back(plot::draw({.title = title,
                                  .x_label = "separation h* / Sq",
                                  .y_label = label,
                                  .series = {curve},
                                  .log_y = true}));
  };
  add("Load against separation", "pressure / E", ".pressure", 1 / interface.modulus);
  add("Stiffness against separation", "stiffness · Sq / E", ".stiffness", sq / interface.modulus);
}

/// Along the axis with the greatest shear.
std::string draw_loop(const std::string &interface, const Table &steps, const Units &units) {
  const auto along = [&](const char *name, char axis) {
    return steps[fmt::format("{}.{}_{}", interface, name, axis)];
  };
  char axis = 'x';
  for (const char other : {'y', 'z'})
    if (largest(along("shear", other)) > largest(along("shear", axis)))
      axis = other;
  return plot::draw({"Hysteresis loop",
                     units.length(fmt::format("mean slip in {}", axis)),
                     units.stress(fmt::format("mean shear in {}", axis)),
                     {{"", along("slip", axis), along("shear", axis)}}});
}

/// The axes along which the points spread the most: one in 2D, and two in 3D.
std::vector<std::string> widest_axes(const Table &points, int dimension) {
  std::vector<std::string> axes = {"x", "y", "z"};
  std::vector<double> extents;
  for (const std::string &axis : axes) {
    const std::vector<double> coordinates = points[axis];
    const auto [low, high] = std::minmax_element(coordinates.begin(), coordinates.end());
    extents.push_back(*high - *low);
  }
  if (dimension == 2)
    return {extents[1] > clearly_taller * extents[0] ? "y" : "x"};
  axes.erase(axes.begin() + (std::min_element(extents.begin(), extents.end()) - extents.begin()));
  return axes;
}

struct Quantity {
  std::string column, title, label;
};

std::string draw_over_joint(const Table &points, const std::vector<std::string> &axes,
                            const Quantity &quantity, const Units &units) {
  const std::string title = quantity.title + " at the last step";
  const std::vector<double> first = points[axes[0]];
  if (axes.size() == 1) {
    const plot::Series values{"", first, points[quantity.column], plot::Style::markers};
    // The axis includes 0, so that round-off in a uniform field does not pass for a pattern.
    const plot::Series origin{"", {first[0]}, {0}, plot::Style::line};
    return plot::draw({title, units.length(axes[0]), quantity.label, {values, origin}});
  }
  const std::vector<double> second = points[axes[1]];
  const std::vector<double> areas = points["weight"];
  std::vector<std::array<double, 3>> discs;
  discs.reserve(areas.size());
  for (std::size_t k = 0; k < areas.size(); ++k)
    discs.push_back({first[k], second[k], areas[k]});
  return plot::draw_points({title, units.length(axes[0]), units.length(axes[1]), quantity.label},
                           discs, points[quantity.column]);
}

std::string draw_forces(const RunResults &results, const Units &units) {
  const Table &steps = results.history.steps;
  const std::vector<double> time = steps["time"];
  std::vector<plot::Series> curves;
  for (const std::string &boundary : results.boundaries)
    for (const char axis : {'x', 'y', 'z'}) {
      const std::string name = fmt::format("{}.force_{}", boundary, axis);
      curves.push_back({name, time, steps[name]});
    }
  for (const std::string &bolt : results.bolts)
    curves.push_back({"Bolt " + bolt, time, steps[bolt + ".force"]});

  std::stable_sort(curves.begin(), curves.end(), [](const plot::Series &a, const plot::Series &b) {
    return largest(a.y) > largest(b.y);
  });
  const double least = curves.empty() ? 0 : least_force_share * largest(curves[0].y);
  std::erase_if(curves, [&](const plot::Series &curve) { return largest(curve.y) <= least; });
  curves.resize(std::min(curves.size(), most_force_curves));
  return plot::draw({"Forces", "time t", units.force("force"), curves});
}

/// Of the first, the middle and the last step.
std::string draw_convergence(const StepHistory &history) {
  plot::Chart chart{.title = "Newton's convergence",
                    .x_label = "iteration",
                    .y_label = "relative residual",
                    .log_y = true};
  const std::size_t last = history.size() - 1;
  for (const std::size_t step : std::set<std::size_t>{0, last / 2, last}) {
    std::vector<double> iterations(history.residuals[step].size());
    std::iota(iterations.begin(), iterations.end(), 1);
    chart.series.push_back({fmt::format("step {}", step + 1), iterations, history.residuals[step]});
  }
  return plot::draw(chart);
}

} // namespace

Figures surface_figures(const InterfaceResults &interface, const Units &units) {
  Figures figures;
  for (const auto &[name, surface] : interface.surfaces) {
    figures.push_back(draw_heights(name.empty() ? "Heights" : "Heights of " + name, "height",
                                   surface.grid(), surface.heights(), units));
    const bem::Spectrum waves = spectrum(surface);
    figures.push_back(
        plot::draw({.title = "Power spectrum",
                    .x_label = fmt::format("wavenumber (1/{})", units.length_unit),
                    .y_label = fmt::format("spectral density ({}⁴)", units.length_unit),
                    .series = {{"", waves.wavenumber, waves.density}},
                    .log_x = true,
                    .log_y = true}));
  }
  if (interface.most_worn)
    add_wear(*interface.most_worn, units, figures);
  return figures;
}

Figures curve_figures(const InterfaceResults &interface, const Table &steps, const Units &units) {
  Figures figures;
  if (!interface.surfaces.empty())
    add_separation_curves(interface, steps, figures);
  figures.push_back(plot::draw(
      {"Pressure against closure",
       units.length("closure"),
       units.stress("pressure"),
       {{"", steps[interface.name + ".closure"], steps[interface.name + ".pressure"]}}}));
  if (interface.has_friction)
    figures.push_back(draw_loop(interface.name, steps, units));
  return figures;
}

Figures point_figures(const Table &points, int dimension, const Units &units) {
  if (points.rows() == 0)
    return {};
  const std::vector<Quantity> quantities = {
      {"pressure", "Pressure", units.stress("pressure")},
      {"closure", "Closure", units.length("closure")},
      {"area_fraction", "Real contact area", "share of the nominal area"},
      {"conductance", "Conductance", "conductivity / " + units.length_unit},
      {"slipping", "Slip", "slipping share of the normal force"},
      {"worn_depth", "Wear", units.length("mean depth worn")}};
  const std::vector<std::string> axes = widest_axes(points, dimension);
  Figures figures;
  for (const Quantity &quantity : quantities)
    if (!std::isnan(points.last(quantity.column)))
      figures.push_back(draw_over_joint(points, axes, quantity, units));
  return figures;
}

Figures micro_figures(const std::vector<MicroContact> &contacts, const Units &units) {
  Figures figures;
  const auto add = [&](const std::string &title, const std::string &label, const bem::Grid &grid,
                       const plot::Raster &map) {
    figures.push_back(plot::draw_map(map_labels(title, label, units), map.nx, map.ny, grid.size_x(),
                                     grid.size_y(), map.values));
  };
  for (const MicroContact &contact : contacts)
    add(fmt::format("Micro pressure at p = {:.3g}, area {:.2g} %", contact.pressure,
                    100 * contact.area_fraction),
        units.stress("micro pressure"), contact.grid, contact.micro_pressure);
  for (const MicroContact &contact : contacts)
    add(fmt::format("Free volume at p = {:.3g}", contact.pressure), units.length("gap"),
        contact.grid, contact.gap);
  return figures;
}

Figures run_figures(const RunResults &results, const Units &units) {
  const Table &steps = results.history.steps;
  return {
      draw_forces(results, units), draw_convergence(results.history),
      plot::draw(
          {"Time", "step", "wall time of the step (s)", {{"", steps["step"], steps["seconds"]}}})};
}

} // namespace asperity::driver
