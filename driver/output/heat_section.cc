#include "output/heat_section.h"

#include "output/figures.h"
#include "output/html.h"
#include "output/numbers.h"
#include "plot/chart.h"

#include <algorithm>

namespace asperity::driver {
namespace {

using Cells = std::vector<std::string>;

constexpr std::size_t most_temperature_curves = 6, most_timed_charts = 6;
constexpr double micro_ohms = 1e6, millivolts = 1e3;

/// A flow below this share of the greatest in the run is round-off.
constexpr double least_flow_share = 1e-9;

double greatest_of(const std::vector<double> &values) {
  double greatest = NAN;
  for (const double value : values)
    greatest = std::fmax(greatest, value);
  return greatest;
}

std::string current_table(const RunResults &results, const Units &units) {
  const Table &steps = results.history.steps;
  std::vector<Cells> rows;
  for (const InterfaceResults &joint : results.interfaces) {
    const auto column = [&](const char *name) { return steps[joint.name + "." + name]; };
    if (steps.has(joint.name + ".current") && !joint.is_tie)
      rows.push_back({joint.name, shown(column("current").back()),
                      shown(micro_ohms * column("resistance").back()),
                      shown(column("power").back()),
                      shown(millivolts * column("peak_voltage").back()),
                      shown(column("spot_temperature").back())});
  }
  if (rows.empty())
    return "";
  return as_grid({"Joint", "Current (A)", "Resistance (µΩ)", units.power("Power"),
                  "Greatest voltage (mV)", units.temperature("Hottest contact spots")},
                 rows) +
         as_note("The resistance is the joint's own, its power over the square of its current. The "
                 "crowding of the current in the parts beside it adds to what a meter would show." +
                 std::string(units.is_per_depth ? " Currents and powers are per depth." : ""));
}

std::vector<Fact> hottest_places(const RunResults &results, const Units &units) {
  const Table &steps = results.history.steps;
  std::vector<Fact> facts;
  const HottestPlace &hottest = results.hottest;
  if (!std::isnan(hottest.temperature))
    facts.push_back(
        {"Hottest place",
         fmt::format("{:.5g} {} in {}, at ({:.4g})", hottest.temperature, units.temperature_unit,
                     hottest.body, fmt::join(hottest.position, ", "))});
  double in_bodies = steps.last("highest_temperature");
  for (const BodyResults &body : results.bodies)
    in_bodies = std::fmax(in_bodies, greatest_of(steps[body.name + ".peak_temperature"]));
  double in_spots = steps.last("highest_spot_temperature");
  for (const InterfaceResults &joint : results.interfaces)
    in_spots = std::fmax(in_spots, greatest_of(steps[joint.name + ".spot_temperature"]));
  for (const auto &[name, value] : Row{{"Hottest body at any time", in_bodies},
                                       {"Hottest contact spots at any time", in_spots}})
    if (!std::isnan(value) && steps.rows() + std::size_t(steps.has("clock")) > 1)
      facts.push_back({name, fmt::format("{:.5g} {}", value, units.temperature_unit)});
  return facts;
}

std::string balance_table(const Table &steps, const Units &units) {
  if (std::isnan(steps.last("heat_made")))
    return "";
  const bool is_timed = steps.has("energy_made");
  const auto row_of = [&](const std::string &title, const std::string &kind, double supplied) {
    const double made = steps.last(kind + "_made");
    const double out = steps.last(kind + "_out");
    const double stored = is_timed ? steps.last(kind + "_stored") : 0;
    const double least =
        least_flow_share * std::max({std::abs(made), std::abs(out), std::abs(stored)});
    const auto amount = [&](double value) { return shown(std::abs(value) < least ? 0 : value); };
    return Cells{title,       shown(supplied), amount(made),
                 amount(out), amount(stored),  fmt::format("{:.2g}", made - out - stored + 0.0)};
  };
  std::vector<Cells> rows = {
      row_of(units.power("Power at the last step"), "heat", steps.last("electrical_power"))};
  if (is_timed)
    rows.push_back(row_of(units.energy("Energy over all Durations"), "energy", NAN));
  return as_grid({"Balance", "Electrical, at the terminals", "Heat made", "Net heat out",
                  "Heat stored", "Rest"},
                 rows) +
         as_note("Current, sources and friction make heat.");
}

struct Stretch {
  std::string title;
  std::ptrdiff_t first, end; ///< of the rows
  bool is_timed = false;
};

/// Each stage with a Duration, from the row before it; or else the whole run.
std::vector<Stretch> stretches_of(const RunResults &results) {
  const Table &steps = results.history.steps;
  const std::vector<double> clocks = steps["clock"];
  std::vector<Stretch> stretches;
  std::ptrdiff_t first = 0;
  for (std::size_t stage = 0;
       stage < results.last_rows_of_stages.size() && first < std::ssize(clocks); ++stage) {
    const auto end = std::ptrdiff_t(std::min(results.last_rows_of_stages[stage] + 1, steps.rows()));
    if (clocks[end - 1] > (first > 0 ? clocks[first - 1] : 0) &&
        stretches.size() < most_timed_charts)
      stretches.push_back({"Peak temperatures in " + results.stages[stage],
                           std::max<std::ptrdiff_t>(first - 1, 0), end, true});
    first = end;
  }
  if (stretches.empty())
    stretches.push_back({"Peak temperatures", 0, std::ssize(clocks)});
  return stretches;
}

std::string draw_temperatures(const RunResults &results, const Stretch &stretch,
                              const Units &units) {
  const Table &steps = results.history.steps;
  const std::vector<double> times = steps[stretch.is_timed ? "clock" : "time"];
  std::vector<plot::Series> curves;
  const auto add = [&](const std::string &name, const std::string &column, plot::Style style) {
    const std::vector<double> values = steps[column];
    if (!std::isnan(greatest_of(values)))
      curves.push_back({name,
                        {times.begin() + stretch.first, times.begin() + stretch.end},
                        {values.begin() + stretch.first, values.begin() + stretch.end},
                        style});
  };
  for (const BodyResults &body : results.bodies)
    add(body.name, body.name + ".peak_temperature", plot::Style::both);
  for (const InterfaceResults &joint : results.interfaces)
    add("spots of " + joint.name, joint.name + ".spot_temperature", plot::Style::dashed);
  std::ranges::stable_sort(curves, std::greater(),
                           [](const plot::Series &curve) { return greatest_of(curve.y); });
  curves.resize(std::min(curves.size(), most_temperature_curves));
  return plot::draw({stretch.title, stretch.is_timed ? "clock (s)" : "time t",
                     units.temperature("temperature"), curves});
}

std::string draw_resistances(const RunResults &results) {
  const Table &steps = results.history.steps;
  plot::Chart chart{"Resistances of the joints", "time t", "resistance (µΩ)"};
  for (const InterfaceResults &joint : results.interfaces) {
    std::vector<double> values = steps[joint.name + ".resistance"];
    for (double &value : values)
      value *= micro_ohms;
    if (!joint.is_tie && std::ranges::count_if(values, [](double value) { return value > 0; }) > 1)
      chart.series.push_back({joint.name, steps["time"], values});
  }
  return chart.series.empty() ? "" : plot::draw(chart);
}

} // namespace

std::string heat_section(const RunResults &results, int dimension, const Units &units) {
  const Table &steps = results.history.steps;
  if (!steps.has("heat_made") && !steps.has("electrical_power"))
    return "";
  std::string html = fmt::format("<h2>{}</h2>\n", !steps.has("electrical_power") ? "Heat"
                                                  : steps.has("heat_made") ? "Heat and current"
                                                                           : "Current");
  html += current_table(results, units);
  Figures figures;
  if (steps.has("heat_made")) {
    html += as_table(hottest_places(results, units)) + balance_table(steps, units);
    for (const Stretch &stretch : stretches_of(results))
      if (stretch.end - stretch.first > 1)
        figures.push_back(draw_temperatures(results, stretch, units));
  } else {
    html += as_table(
        {{"Electrical power",
          fmt::format("{:.5g} {}; it heats nothing, since no boundary has a thermal condition",
                      steps.last("electrical_power"), units.power_unit)}});
  }
  if (const Skin &skin = results.skin; !skin.temperatures.empty() && results.failure.empty())
    figures.push_back(plot::draw_scene({"Temperature at the last step",
                                        dimension == 2 ? plot::View::plane : plot::View::from_above,
                                        skin.temperatures,
                                        units.temperature("temperature"),
                                        1,
                                        {},
                                        false},
                                       skin.faces));
  if (std::string resistances = draw_resistances(results); !resistances.empty())
    figures.push_back(std::move(resistances));
  return html + as_gallery("", "", figures);
}

} // namespace asperity::driver
