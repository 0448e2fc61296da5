#include "output/vibration_section.h"

#include "base/parallel.h"
#include "output/html.h"
#include "output/joint_maps.h"
#include "output/motion_section.h"
#include "output/response_section.h"
#include "output/vibration_files.h"
#include "plot/chart.h"

#include <numbers>

namespace asperity::driver {
namespace {

/// A mode is drawn with this greatest displacement, as a share of the model's size.
constexpr double drawn_amplitude = 0.06;

/// A smaller effective mass is round-off.
constexpr double least_mass_share = 1e-10;

/// Of the greatest amplitudes.
constexpr std::size_t drawn_loops = 4;

std::string draw_mode(const Skin &skin, const std::string &title, int dimension) {
  Box box;
  double greatest = 0;
  for (std::size_t k = 0; k < skin.displacements.size(); ++k) {
    box.add(skin.faces.points[k]);
    greatest = std::max(greatest, norm(skin.displacements[k]));
  }
  plot::Scene scene{title,
                    dimension == 2 ? plot::View::plane : plot::View::from_above,
                    {},
                    "share of the greatest displacement"};
  plot::Polygons moved = skin.faces;
  for (std::size_t k = 0; k < moved.points.size(); ++k) {
    moved.points[k] += drawn_amplitude * box.diagonal() / greatest * skin.displacements[k];
    scene.values.push_back(norm(skin.displacements[k]) / greatest);
  }
  return plot::draw_scene(scene, moved);
}

std::string modes_part(const RunResults &results, int dimension) {
  const Table &modes = results.vibration.modes;
  const std::vector<double> frequencies = modes["frequency"];
  std::vector<std::string> headings = {"Mode", "Frequency"};
  std::vector<std::vector<std::string>> rows(modes.rows());
  for (std::size_t m = 0; m < rows.size(); ++m)
    rows[m] = {std::to_string(m + 1), fmt::format("{:.6g}", frequencies[m])};
  for (const InterfaceResults &interface : results.interfaces) {
    headings.push_back("Energy in " + interface.name);
    const std::vector<double> shares = modes[interface.name + ".energy_share"];
    for (std::size_t m = 0; m < rows.size(); ++m)
      rows[m].push_back(fmt::format("{:.2f} %", 100 * shares[m]));
  }

  for (const char axis : std::string("xyz").substr(0, dimension)) {
    headings.push_back(fmt::format("Effective mass along {}", axis));
    const std::vector<double> masses = modes[fmt::format("effective_mass_{}", axis)];
    double greatest = 0;
    for (const char any : {'x', 'y', 'z'})
      greatest = std::max(greatest, std::ranges::max(modes[fmt::format("effective_mass_{}", any)]));
    for (std::size_t m = 0; m < rows.size(); ++m)
      rows[m].push_back(
          fmt::format("{:.4g}", masses[m] > least_mass_share * greatest ? masses[m] : 0));
  }

  Figures figures(results.vibration.shapes.size());
  for_chunks(figures.size(), 1, [&](std::size_t m, std::size_t /*end*/) {
    figures[m] = draw_mode(results.vibration.shapes[m],
                           fmt::format("Mode {}, at {:.5g}", m + 1, frequencies[m]), dimension);
  });
  return "<h2>Modes</h2>\n" +
         as_note(
             "Frequencies are in cycles per unit of time: Hz in m, kg and N, or in mm, t and N. "
             "They hold for small vibration about the last step, with all friction stuck. The "
             "effective mass is what a shaken base feels of a mode.") +
         as_grid(headings, rows) + as_gallery("", "", figures);
}

/// Thin loops show only once their straight part is taken out.
Figures draw_loops(const std::vector<BackbonePoint> &rising, const Units &units) {
  plot::Chart whole{"Loops", units.length("displacement"), units.force("force")};
  plot::Chart rest{"Loops less their secant", whole.x_label, whole.y_label};
  for (const BackbonePoint &point : std::span(rising).last(std::min(drawn_loops, rising.size()))) {
    plot::Series loop{fmt::format("{:g} {}", point.amplitude, units.length_unit),
                      point.displacements, point.forces, plot::Style::line};
    whole.series.push_back(loop);
    const double at_top = loop.y[std::ranges::max_element(loop.x) - loop.x.begin()];
    const double at_bottom = loop.y[0];
    for (std::size_t k = 0; k < loop.x.size(); ++k)
      loop.y[k] -= std::lerp(at_bottom, at_top, (loop.x[k] / point.amplitude + 1) / 2);
    rest.series.push_back(loop);
  }
  return {plot::draw(whole), plot::draw(rest)};
}

std::string backbone_part(BackboneResults backbone, const RunResults &results, int dimension,
                          const Units &units) {
  std::ranges::sort(backbone.points, {}, &BackbonePoint::amplitude);
  const Table table = tabulate(backbone, results.interfaces);
  const std::vector<double> amplitudes = table["amplitude"];
  std::vector<double> percents;
  std::vector<std::vector<std::string>> rows;
  for (const BackbonePoint &point : backbone.points) {
    percents.push_back(100 * (point.damping_ratio + backbone.material_damping));
    rows.push_back({fmt::format("{:g}", point.amplitude),
                    fmt::format("{:.4g}", table["acceleration"][rows.size()]),
                    fmt::format("{:.6g}", point.frequency),
                    fmt::format("{:.3g} %", percents.back())});
  }

  const std::string along = units.length("amplitude");
  const plot::Series linear{"the mode",
                            {amplitudes.front(), amplitudes.back()},
                            std::vector(2, backbone.linear_frequency),
                            plot::Style::dashed};
  plot::Chart frequency{"Frequency",
                        along,
                        "frequency",
                        {{"backbone", amplitudes, table["frequency"]}, linear},
                        true};
  plot::Chart damping{"Damping",
                      along,
                      "damping ratio (%)",
                      {{"", amplitudes, percents}},
                      true,
                      std::ranges::min(percents) > 0};
  for (const RingDownResults &ring_down : results.vibration.ring_downs)
    if (ring_down.name == backbone.name && !ring_down.points.empty()) {
      damping.series[0].name = "backbone";
      add_decay(ring_down, backbone.material_damping, frequency, damping);
    }
  Figures figures = {plot::draw(frequency), plot::draw(damping)};
  std::ranges::move(draw_loops(backbone.points, units), std::back_inserter(figures));
  const BackbonePoint &greatest = backbone.points.back();
  for (std::size_t j = 0; j < results.interfaces.size(); ++j)
    if (greatest.dissipation[j] > 0)
      std::ranges::move(
          joint_map(results.interfaces[j], greatest.dissipation_maps[j],
                    fmt::format("Dissipation in {} at {:g} {}", results.interfaces[j].name,
                                greatest.amplitude, units.length_unit),
                    "energy per area and cycle", dimension, units),
          std::back_inserter(figures));

  return fmt::format("<h2>Backbone {}</h2>\n", escape_xml(backbone.name)) +
         as_note(
             fmt::format("Mode {}, with the amplitude measured at {}. The damping includes {:g} % "
                         "of the material's. A loop's force is the one that would do the "
                         "inertia's work there.",
                         backbone.mode + 1, backbone.group, 100 * backbone.material_damping)) +
         as_grid({units.length("Amplitude"), "Acceleration", "Frequency", "Damping ratio"}, rows) +
         as_gallery("", "", figures);
}

} // namespace

std::string vibration_section(const RunResults &results, int dimension, const Units &units) {
  const VibrationResults &vibration = results.vibration;
  std::string html;
  if (!vibration.failure.empty())
    html += fmt::format("<p class=\"failure\"><b>The vibration analysis ended early.</b> {}</p>\n",
                        escape_xml(vibration.failure));
  if (vibration.modes.rows() > 0)
    html += modes_part(results, dimension);
  for (const BackboneResults &backbone : vibration.backbones)
    if (!backbone.points.empty())
      html += backbone_part(backbone, results, dimension, units);
  for (const ResponseResults &response : vibration.responses)
    html += response_section(response, units);
  return html;
}

} // namespace asperity::driver
