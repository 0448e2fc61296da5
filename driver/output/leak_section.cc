#include "output/leak_section.h"

#include "output/html.h"
#include "output/joint_maps.h"
#include "output/numbers.h"
#include "plot/chart.h"

#include <algorithm>

namespace asperity::driver {
namespace {

constexpr double mbar_litres_in_si = 10; // for each Pa m^3
constexpr double millilitres_a_minute_in_si = 6e7, milligrams_in_si = 1e6;

/// A load that changes by less than this share over a stage stays as it is.
constexpr double steady_load = 1e-3;
constexpr std::size_t most_leak_charts = 6;

const std::string sealed_words = "sealed at this scan's resolution";

/// A unit of the leak, and its size in the model's.
struct LeakUnit {
  std::string name;
  double factor = 1;
};

/// That of Units may be per depth.
std::string plain_force_unit(const UnitNames &names) {
  return names.force.empty() ? "force" : names.force;
}

std::vector<LeakUnit> leak_units(const FluidInput &fluid, const UnitNames &names,
                                 const Units &units, double wet_length) {
  const std::string force = plain_force_unit(names);
  const std::string depth = units.is_per_depth ? " per " + units.length_unit + " of depth" : "";
  std::vector<LeakUnit> found = {
      {(fluid.is_gas ? force + "·" + units.length_unit : units.length_unit + "³") + "/s" + depth}};
  const std::optional<SiUnits> si = names.in_si();
  if (!si)
    return found;
  if (fluid.is_gas)
    found.push_back({"mbar·l/s" + depth, mbar_litres_in_si * si->newtons * si->metres});
  else
    found.push_back({"ml/min" + depth, millilitres_a_minute_in_si * std::pow(si->metres, 3)});
  const double mass = fluid.density / (fluid.is_gas ? fluid.reference_pressure : 1);
  if (fluid.density > 0 && wet_length > 0)
    found.push_back(
        {"mg/(s·m)", milligrams_in_si * mass * si->kilograms() / (wet_length * si->metres)});
  return found;
}

/// In the last row. `prefix` is that of its columns.
std::string describe_leak(const Table &steps, const std::string &prefix, const LeakUnit &unit) {
  const auto value_of = [&](const char *name) { return unit.factor * steps.last(prefix + name); };
  if (value_of("leak") == 0)
    return fmt::format("{}; within the scatter of its scans it may leak {:.2g} {}", sealed_words,
                       value_of("leak_high"), unit.name);
  std::string text = fmt::format("{:.4g} {}", value_of("leak"), unit.name);
  if (std::isnan(value_of("leak_low")))
    return text;
  const std::string low =
      value_of("leak_low") > 0 ? fmt::format("{:.3g}", value_of("leak_low")) : "sealed";
  return fmt::format("{}, from {} to {:.3g}", text, low, value_of("leak_high"));
}

void add_leak_facts(const std::string &title, const std::string &prefix, bool is_driven,
                    const Table &steps, const std::vector<LeakUnit> &units,
                    std::vector<Fact> &facts) {
  if (!is_driven)
    return facts.push_back({title, "no pressure drives the fluid at the last step"});
  if (steps.last(prefix + "leak") == 0 && !(steps.last(prefix + "leak_high") > 0))
    return facts.push_back({title, sealed_words});
  for (const LeakUnit &unit : units)
    facts.push_back({&unit == units.data() ? title : "", describe_leak(steps, prefix, unit)});
}

std::string describe_fluid(const FluidInput &fluid, const UnitNames &names) {
  constexpr double thousandths = 1e3;
  const std::optional<SiUnits> si = names.in_si();
  const std::string viscosity =
      si ? fmt::format("{:.4g} mPa·s", thousandths * fluid.viscosity * si->pascals())
         : fmt::format("{:g}", fluid.viscosity);
  return fmt::format("a {}, with the viscosity {}", fluid.is_gas ? "gas" : "liquid", viscosity);
}

std::vector<Fact> leak_facts(const RunResults &results, const UnitNames &names,
                             const Units &units) {
  const Table &steps = results.history.steps;
  const FluidInput &fluid = *results.fluid;
  std::vector<Fact> facts = {{"Fluid", describe_fluid(fluid, names)},
                             {"At", fmt::format("the last step, t = {:g}", steps.last("time"))}};
  for (const std::string &boundary : results.boundaries)
    if (steps.has(boundary + ".fluid_pressure"))
      facts.push_back({"Pressure at " + boundary,
                       shown(steps.last(boundary + ".fluid_pressure")) + " " + units.stress_unit});
  std::size_t driven = 0;
  for (const InterfaceResults &joint : results.interfaces) {
    const std::string prefix = joint.name + ".";
    if (!steps.has(prefix + "leak"))
      continue;
    const bool is_driven = !std::isnan(steps.last(prefix + "sealed"));
    driven += is_driven ? 1 : 0;
    add_leak_facts("Leak through " + joint.name, prefix, is_driven, steps,
                   leak_units(fluid, names, units, joint.wet_length), facts);
    if (const double pressure = steps.last(prefix + "blow_off_pressure"); !std::isnan(pressure))
      facts.push_back(
          {joint.name + " blows open at", fmt::format("{:.3g} {}", pressure, units.stress_unit)});
  }
  if (driven > 1)
    add_leak_facts("Leak in all", "", true, steps, leak_units(fluid, names, units, 0), facts);
  return facts;
}

/// At the end of each stage, in the unit of the trade.
std::string leaks_by_stage(const RunResults &results, const UnitNames &names, const Units &units) {
  const Table &steps = results.history.steps;
  const LeakUnit unit = leak_units(*results.fluid, names, units, 0).back();
  std::vector<std::vector<std::string>> rows;
  for (std::size_t stage = 0; stage < results.verdicts.rows() && results.stages.size() > 1; ++stage)
    for (const InterfaceResults &joint : results.interfaces) {
      const auto at = [&](const char *column) {
        return steps[joint.name + "." + column][results.last_rows_of_stages[stage]];
      };
      if (!std::isnan(at("sealed")))
        rows.push_back({results.stages[stage], joint.name,
                        at("sealed") > 0 ? sealed_words : shown(unit.factor * at("leak")),
                        shown(unit.factor * at("leak_low")), shown(unit.factor * at("leak_high"))});
    }
  return as_grid({"After", "Joint", "Leak (" + unit.name + ")", "From", "To"}, rows, 2);
}

std::string leak_note(const RunResults &results, const UnitNames &names) {
  std::string note = std::isnan(results.history.steps.last("leak_low"))
                         ? "One scan gives no error bar; pool several with Files."
                         : "The range holds the leak 19 times in 20, by the scatter of the scans "
                           "alone.";
  note += " Scratches, waviness and channels that are finer than the scan are not in it. A leak is "
          "that of the meshed part.";
  if (!names.in_si())
    return note + " Set the Length unit and the Force unit to get the units of the trade.";
  return note + (results.fluid->density > 0
                     ? " The metre is one of the edge at which the fluid enters."
                     : " Give the fluid a Density to get mg/(s·m).");
}

struct LoadAxis {
  std::string label;
  std::vector<double> values;
};

/// The first that changes in a stage is the one to draw against.
std::vector<LoadAxis> load_axes(const RunResults &results, const std::string &joint,
                                const Units &units) {
  const Table &steps = results.history.steps;
  std::vector<double> highest(steps.rows(), NAN);
  std::vector<double> lowest = highest;
  for (const std::string &boundary : results.boundaries) {
    const std::vector<double> pressures = steps[boundary + ".fluid_pressure"];
    for (std::size_t row = 0; row < pressures.size(); ++row) {
      highest[row] = std::fmax(highest[row], pressures[row]);
      lowest[row] = std::fmin(lowest[row], pressures[row]);
    }
  }
  std::vector<double> differences(steps.rows());
  std::ranges::transform(highest, lowest, differences.begin(), std::minus());
  std::vector<double> of_bolts(steps.rows());
  for (const std::string &bolt : results.bolts)
    std::ranges::transform(of_bolts, steps[bolt + ".force"], of_bolts.begin(), std::plus());
  return {{units.stress("difference of the fluid's pressures"), differences},
          {units.force("force of all bolts"), of_bolts},
          {units.force("contact force"), steps[joint + ".normal_force"]}};
}

/// Empty unless a load changes in the stage, and the joint leaks.
std::string draw_leak(const RunResults &results, const std::string &joint, std::size_t stage,
                      const LeakUnit &unit, const Units &units) {
  const Table &steps = results.history.steps;
  const auto first = std::ptrdiff_t(stage == 0 ? 0 : results.last_rows_of_stages[stage - 1] + 1);
  const auto end = std::ptrdiff_t(std::min(results.last_rows_of_stages[stage] + 1, steps.rows()));
  const auto in_stage = [&](const std::vector<double> &all, double factor) {
    std::vector<double> values(all.begin() + first, all.begin() + end);
    for (double &value : values)
      value *= factor;
    return values;
  };
  if (end - first < 2 || std::ranges::max(in_stage(steps[joint + ".leak"], 1)) == 0)
    return "";
  for (const LoadAxis &axis : load_axes(results, joint, units)) {
    const std::vector<double> loads = in_stage(axis.values, 1);
    const auto [least, most] = std::ranges::minmax(loads);
    if (most - least <= steady_load * std::abs(most))
      continue;
    const std::string &name = results.stages[stage];
    plot::Chart chart{fmt::format("Leak of {}{}", joint, name.empty() ? "" : " in " + name),
                      axis.label, "leak (" + unit.name + ")"};
    chart.log_y = true;
    chart.series.push_back({"leak", loads, in_stage(steps[joint + ".leak"], unit.factor)});
    for (const char *bound : {"high", "low"})
      if (const std::string column = fmt::format("{}.leak_{}", joint, bound);
          !std::isnan(steps.last(column)))
        chart.series.push_back(
            {bound, loads, in_stage(steps[column], unit.factor), plot::Style::dashed});
    return plot::draw(chart);
  }
  return "";
}

std::string leak_figures(const RunResults &results, const InterfaceResults &joint,
                         const UnitNames &names, int dimension, const Units &units) {
  const std::vector<LeakUnit> all_units = leak_units(*results.fluid, names, units, 0);
  Figures figures;
  for (std::size_t stage = 0; stage < results.stages.size() && figures.size() < most_leak_charts;
       ++stage)
    if (std::string chart = draw_leak(results, joint.name, stage, all_units.back(), units);
        !chart.empty())
      figures.push_back(std::move(chart));
  const auto add_map = [&](const char *column, const char *title, const std::string &label) {
    if (joint.points.has(column))
      std::ranges::move(joint_map(joint, joint.points[column], title, label, dimension, units),
                        std::back_inserter(figures));
  };
  add_map("fluid_pressure", "Fluid pressure", units.stress("fluid pressure"));
  const std::string per_width =
      results.fluid->is_gas ? plain_force_unit(names) + "/s" : units.length_unit + "²/s";
  if (dimension == 3 && results.history.steps.last(joint.name + ".leak") > 0)
    add_map("fluid_flux", "The fluid's paths", "flow per width (" + per_width + ")");
  for (const plot::Channels &channels : joint.channels)
    figures.push_back(draw(channels, units.length_unit));
  std::string note = "A curve has no point where the joint is " + sealed_words + ".";
  if (!joint.channels.empty())
    note += fmt::format(" The channels are those of its first scan on first loading to {:.3g} {}, "
                        "which is the contact pressure in the band that holds the fluid back. Grey "
                        "cells touch, and the "
                        "ring is the narrowest place of the widest channel.",
                        joint.sealing_pressure, units.stress_unit);
  return as_gallery("<h3>Flow through " + escape_xml(joint.name) + "</h3>", note, figures);
}

} // namespace

std::string leak_section(const RunResults &results, const UnitNames &names, int dimension,
                         const Units &units) {
  if (!results.fluid)
    return "";
  std::string html = "<h2>Leak</h2>\n" + as_table(leak_facts(results, names, units)) +
                     leaks_by_stage(results, names, units) + as_note(leak_note(results, names));
  for (const InterfaceResults &joint : results.interfaces)
    if (results.history.steps.has(joint.name + ".leak"))
      html += leak_figures(results, joint, names, dimension, units);
  return html;
}

} // namespace asperity::driver
