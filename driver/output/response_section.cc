#include "output/response_section.h"

#include "base/text.h"
#include "output/figures.h"
#include "output/html.h"
#include "output/numbers.h"
#include "plot/chart.h"

namespace asperity::driver {
namespace {

/// Without the jumps by a whole turn.
std::vector<double> unwrapped_phases(const std::vector<ResponsePoint> &curve) {
  std::vector<double> phases;
  phases.reserve(curve.size());
  for (const ResponsePoint &point : curve)
    phases.push_back(phases.empty()
                         ? point.phase
                         : phases.back() + std::remainder(point.phase - phases.back(), 360));
  return phases;
}

} // namespace

std::string response_section(const ResponseResults &response, const Units &units) {
  if (response.curves.empty())
    return "";
  const std::string acceleration_unit = units.length_unit + "/s²";
  const std::string drive_unit = response.shakes_base ? acceleration_unit : units.force_unit;
  std::vector<std::vector<std::string>> rows;
  rows.reserve(response.peaks.size());
  for (const auto &[mode, point, damping] : response.peaks)
    rows.push_back({shown(point.force), std::to_string(mode + 1),
                    fmt::format("{:.6g}", point.frequency), shown(point.amplitude),
                    shown(point.acceleration), fmt::format("{:.3g} %", 100 * damping)});

  plot::Chart amplitude{"Amplitude", "frequency", units.length("amplitude"), {}, false, true};
  plot::Chart per_force{response.shakes_base ? "Transmissibility"
                                             : "Acceleration for each unit of force",
                        "frequency",
                        response.shakes_base ? "acceleration over the base's"
                                             : acceleration_unit + " per " + drive_unit};
  plot::Chart phase{"Phase", "frequency", "phase (degrees)"};
  for (const std::vector<ResponsePoint> &curve : response.curves) {
    if (curve.empty())
      continue;
    const plot::Series empty{
        fmt::format("{:g} {}", curve[0].force, drive_unit), {}, {}, plot::Style::line};
    for (plot::Chart *chart : {&amplitude, &per_force, &phase})
      chart->series.push_back(empty);
    for (const ResponsePoint &point : curve) {
      for (plot::Chart *chart : {&amplitude, &per_force, &phase})
        chart->series.back().x.push_back(point.frequency);
      amplitude.series.back().y.push_back(point.amplitude);
      per_force.series.back().y.push_back(point.acceleration / point.force);
    }
    phase.series.back().y = unwrapped_phases(curve);
  }

  return fmt::format("<h2>Response {}</h2>\n", escape_xml(response.name)) +
         as_note(fmt::format(
             "Measured at {}{}. The damping includes {:g} % of the material's. The phase is the "
             "displacement's lead over the drive. Where a curve overhangs, a sweep jumps.",
             response.group,
             response.shakes_base ? ", with the displacement relative to the base" : "",
             100 * response.material_damping)) +
         as_grid({fmt::format("{} ({})", response.shakes_base ? "Base acceleration" : "Force",
                              drive_unit),
                  "Mode", "Frequency of the peak", units.length("Amplitude"),
                  fmt::format("Acceleration ({})", acceleration_unit), "Damping ratio"},
                 rows, 0) +
         as_gallery("", "", {plot::draw(amplitude), plot::draw(per_force), plot::draw(phase)});
}

} // namespace asperity::driver
