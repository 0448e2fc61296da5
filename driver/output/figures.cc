#include "output/figures.h"

#include "plot/chart.h"

#include <numeric>

namespace asperity::driver {
namespace {

/// The chart of forces leaves out those below this share of the largest, and shows at most this
/// many.
constexpr double least_force_share = 1e-6;
constexpr std::size_t most_force_curves = 6;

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
  const bool is_pooled = interface.trust && interface.trust->scans > 1; // each has its own peak
  if (heights.sq == 0 || interface.modulus == 0 || is_pooled)
    return;
  const double sq = interface.height_scale * heights.sq;
  const double peak = interface.height_scale * (heights.maximum - heights.mean);
  std::vector<double> separation = steps[interface.name + ".loaded_closure"];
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
  double greatest = curves.empty() ? 0 : largest(curves[0].y);
  for (const InterfaceResults &joint : results.interfaces) {
    const std::string name = joint.name + ".normal_force";
    const bool dwarfs_the_others = least_force_share * largest(steps[name]) > greatest;
    if (!dwarfs_the_others)
      continue;
    // As in a shrink fit, where the forces from outside are round-off.
    curves.insert(curves.begin(), {name, time, steps[name]});
    greatest = largest(steps[name]);
  }
  const double least = least_force_share * greatest;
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
  for (const NamedSurface &named : interface.surfaces) {
    const bem::Surface &surface = named.surface;
    const std::optional<bem::Surface> &measured = named.measured;
    const std::string title = named.name.empty() ? "Heights" : "Heights of " + named.name;
    if (measured)
      figures.push_back(draw_heights(title + " as measured", "height", measured->grid(),
                                     measured->heights(), units));
    figures.push_back(draw_heights(measured ? title + " as prepared" : title, "height",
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
  plot::Series curve{"", steps[interface.name + ".loaded_closure"],
                     steps[interface.name + ".pressure"]};
  if (curve.x[0] > 0) { // it starts from first touch
    curve.x.insert(curve.x.begin(), 0);
    curve.y.insert(curve.y.begin(), 0);
  }
  figures.push_back(plot::draw({"Pressure against closure",
                                units.length("closure under the load"),
                                units.stress("mean pressure"),
                                {curve}}));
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
