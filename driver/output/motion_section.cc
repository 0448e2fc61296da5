#include "output/motion_section.h"

#include "base/text.h"
#include "output/figures.h"
#include "output/html.h"
#include "output/numbers.h"
#include "output/vibration_files.h"

#include <algorithm>

namespace asperity::driver {
namespace {

/// A longer record is drawn by the extremes of so many stretches.
constexpr std::size_t most_drawn_stretches = 1000;

const std::vector<std::pair<std::string, std::string>> energy_columns = {
    {"energy_supplied", "Supplied"},
    {"energy_kinetic", "Kinetic"},
    {"energy_strain", "Strain and yield"},
    {"energy_friction", "Friction"},
    {"energy_numerical", "The method's own loss"}};

plot::Series thinned(const std::string &name, const std::vector<double> &clocks,
                     const std::vector<double> &values) {
  plot::Series series{name, {}, {}, plot::Style::line};
  const auto stretch = std::ptrdiff_t(values.size() / most_drawn_stretches + 1);
  for (auto first = values.begin(); first < values.end();
       first += std::min(stretch, values.end() - first)) {
    const auto [low, high] =
        std::minmax_element(first, first + std::min(stretch, values.end() - first));
    for (const auto extreme : std::set{low, high}) {
      series.x.push_back(clocks[extreme - values.begin()]);
      series.y.push_back(*extreme);
    }
  }
  return series;
}

std::string energy_part(const Table &steps, const Units &units) {
  const std::vector<double> kinetic = steps["energy_kinetic"];
  const auto last = std::find_if(kinetic.rbegin(), kinetic.rend(),
                                 [](double energy) { return !std::isnan(energy); });
  if (last == kinetic.rend())
    return "";
  const std::string unit = units.length_unit + " · " + units.force_unit;
  std::vector<std::string> headings = {"Energy (" + unit + ")"};
  std::vector<std::string> row = {"At the end of the motion"};
  plot::Chart chart{"Energy", "clock (s)", "energy (" + unit + ")"};
  for (const auto &[column, title] : energy_columns) {
    headings.push_back(title);
    row.push_back(shown(steps[column][kinetic.rend() - last - 1]));
    chart.series.push_back(thinned(fold(title), steps["clock"], steps[column]));
  }
  return "<h2>Motion</h2>\n" + as_grid(headings, {row}) +
         as_note("Each counts from the start of the motion. What loads and supports have supplied "
                 "is the sum of the "
                 "others. The chart has only the steps that were written.") +
         as_gallery("", "", {plot::draw(chart)});
}

std::string decay_part(const RingDownResults &ring_down, bool has_a_backbone, const Units &units) {
  Figures figures = {plot::draw({"Motion of " + ring_down.group,
                                 "clock (s)",
                                 units.length("displacement"),
                                 {thinned("", ring_down.clocks, ring_down.displacements)}})};
  if (!ring_down.points.empty() && !has_a_backbone) {
    plot::Chart frequency{"Frequency", units.length("amplitude"), "frequency", {}, true};
    plot::Chart damping{"Damping", units.length("amplitude"), "damping ratio (%)", {}, true};
    add_decay(ring_down, 0, frequency, damping);
    figures.insert(figures.end(), {plot::draw(frequency), plot::draw(damping)});
  }
  return as_gallery(fmt::format("<h3>Ring-down {}</h3>", escape_xml(ring_down.name)),
                    has_a_backbone && !ring_down.points.empty()
                        ? "Its frequency and damping are drawn over the backbone's."
                        : "",
                    figures);
}

} // namespace

void add_decay(const RingDownResults &ring_down, double material_damping, plot::Chart &frequency,
               plot::Chart &damping) {
  const Table table = tabulate(ring_down);
  std::vector<double> percents = table["damping_ratio"];
  for (double &ratio : percents)
    ratio = 100 * (ratio + material_damping);
  frequency.series.push_back(
      {"ring-down", table["amplitude"], table["frequency"], plot::Style::markers});
  damping.series.push_back({material_damping > 0 ? "ring-down, plus the material's" : "ring-down",
                            table["amplitude"], percents, plot::Style::markers});
}

std::string motion_section(const RunResults &results, const Units &units) {
  std::string html = energy_part(results.history.steps, units);
  for (const RingDownResults &ring_down : results.vibration.ring_downs) {
    const bool has_a_backbone =
        std::ranges::count(results.vibration.backbones, ring_down.name, &BackboneResults::name) > 0;
    html += decay_part(ring_down, has_a_backbone, units);
  }
  return html;
}

} // namespace asperity::driver
