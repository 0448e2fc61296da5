#include "output/report.h"

#include "base/text.h"
#include "output/answers.h"
#include "output/heat_section.h"
#include "output/html.h"
#include "output/joint_maps.h"
#include "output/leak_section.h"
#include "output/loops.h"
#include "output/model_figures.h"
#include "output/motion_section.h"
#include "output/stage_section.h"
#include "output/trust_section.h"
#include "output/verdict_section.h"
#include "output/vibration_section.h"

#include <asperity/version.h>

namespace asperity::driver {
namespace {

/// Once the page has this many bytes, further interfaces get no pictures, so that it can be mailed.
constexpr std::size_t roomy_page = 3500000;

std::string warnings_section(const std::vector<std::string> &warnings) {
  std::string items;
  for (const std::string &warning : warnings)
    items += fmt::format("<li>{}</li>\n", escape_xml(warning));
  return "<h2>Warnings</h2>\n" +
         (items.empty() ? "<p>None.</p>" : "<ul class=\"warnings\">" + items + "</ul>");
}

std::string model_section(const RunResults &results, int dimension, const Units &units) {
  return as_gallery(
             "<h2>Model</h2>\n",
             "Supports are blue and loads orange, numbered as in the table below. An arrow is "
             "the direction of the force from outside.",
             model_figures(results, dimension, units)) +
         balance_section(results, dimension, units);
}

std::string friction_section(const RunResults &results, const Units &units) {
  const std::set<std::size_t> stages = shaking_stages(results);
  return as_gallery("<h2>Friction</h2>\n", "", loop_figures(results, stages, units)) +
         dissipation_table(results, stages, units);
}

std::string inputs_section(std::vector<Fact> facts, const Transcript &transcript) {
  facts.insert(facts.end(), transcript.settings.begin(), transcript.settings.end());
  constexpr std::size_t longest_listing = 200000; // a deck's tables may have millions of rows
  const std::string &all = transcript.parameters;
  const std::string listing =
      all.size() <= longest_listing
          ? all
          : all.substr(0, all.rfind('\n', longest_listing)) + "\n… The rest is in parameters.prm.";
  return fmt::format(
      "<h2>Inputs</h2>\n{}<details><summary>All parameters</summary><pre>{}</pre></details>\n",
      as_table(facts), escape_xml(listing));
}

std::vector<Fact> interface_facts(const InterfaceResults &interface, const Table &steps,
                                  const Units &units) {
  struct Headline {
    std::string column, label, unit;
  };
  const std::vector<Headline> headlines = {
      {"pressure", "Mean pressure", units.stress_unit},
      {"loaded_closure", "Closure under the load", units.length_unit},
      {"stiffness", "Mean stiffness", units.stiffness_unit},
      {"area_fraction", "Real contact area", "of the nominal area"},
      {"conductance", "Mean conductance", "conductivity / " + units.length_unit},
      {"dissipation", "Dissipated energy, in all", units.length_unit + " · " + units.force_unit},
      {"worn_volume", "Worn volume", units.length_unit + (units.is_per_depth ? "²" : "³")}};
  std::vector<Fact> facts;
  for (const auto &[column, label, unit] : headlines)
    if (const double value = steps.last(interface.name + "." + column);
        !std::isnan(value) && !interface.is_tie)
      facts.push_back({label, fmt::format("{:.5g} {}", value, unit)});
  for (const auto &[name, value] : interface.law_facts)
    facts.push_back({name, fmt::format("{:.6g}", value)});
  return facts;
}

std::string preparation_note(const InterfaceResults &interface) {
  std::string note;
  for (const NamedSurface &surface : interface.surfaces)
    if (!surface.preparation.empty())
      note += fmt::format("{}{}: {}. ", surface.source,
                          surface.name.empty() ? "" : ", for " + surface.name,
                          fmt::join(surface.preparation, "; "));
  return note;
}

Figures stage_maps(const RunResults &results, std::size_t joint, int dimension,
                   const Units &units) {
  const InterfaceResults &interface = results.interfaces[joint];
  Figures figures;
  if (interface.is_tie || interface.points.rows() == 0)
    return figures;
  for (const auto &[stage, joints] : results.stage_ends)
    for (std::string &figure : joint_map(joints[joint], joints[joint].points["pressure"],
                                         "Pressure after " + results.stages[stage],
                                         units.stress("pressure"), dimension, units))
      figures.push_back(std::move(figure));
  return figures;
}

std::string interface_figures(const RunResults &results, std::size_t joint, int dimension,
                              const Units &units) {
  const InterfaceResults &interface = results.interfaces[joint];
  const Table &steps = results.history.steps;
  std::string html =
      as_gallery("<h3>At the ends of the earlier stages</h3>", "",
                 stage_maps(results, joint, dimension, units)) +
      as_gallery("<h3>At the last step</h3>", "", joint_maps(interface, dimension, units));
  if (steps.rows() > 0 && !interface.is_tie) {
    std::string note =
        "The closure is a mean that is weighted by the pressure, so open places do not count.";
    if (!interface.surfaces.empty())
      note += " E is the composite modulus, and the separation h* runs from the surface's mean "
              "plane to "
              "the undeformed flat.";
    html += as_gallery("<h3>Load and stiffness</h3>", note, curve_figures(interface, steps, units));
  }
  return html +
         as_gallery("<h3>Surface</h3>", preparation_note(interface),
                    surface_figures(interface, units)) +
         as_gallery("<h3>Micro contact</h3>",
                    "At the most loaded point of each step, on the unworn surface (the first of a "
                    "pool), under first loading. Grey cells do not touch. The free volume is the "
                    "gap that stays open at "
                    "each cell.",
                    micro_figures(interface.contacts, units));
}

} // namespace

std::string make_report(const RunResults &results, const Transcript &transcript,
                        const UnitNames &unit_names, const Space &space) {
  const Units units(unit_names, space);
  const Table &steps = results.history.steps;
  const bool has_steps = steps.rows() > 0;
  const std::string title = transcript.file.filename().string();

  std::string html = page_head(title) + fmt::format("<h1>{}</h1>\n", escape_xml(title));
  html += as_note(
      fmt::format("Asperity {}. {} of {} steps converged. Stresses are in the unit of the "
                  "Young moduli, {}.",
                  ASPERITY_VERSION, steps.rows(), results.planned_steps, units.stress_unit));
  if (!results.failure.empty())
    html += fmt::format("<p class=\"failure\"><b>The run ended early.</b> {}</p>\n",
                        escape_xml(results.failure));
  html += verdict_section(results, units);
  if (has_steps)
    html += leak_section(results, unit_names, space.dimension, units) +
            answer_section(results, units) + heat_section(results, space.dimension, units);
  html += warnings_section(results.warnings);
  html += stage_section(results, units);
  html += trust_section(results, units);
  html += motion_section(results, units);
  html += vibration_section(results, space.dimension, units);
  html += model_section(results, space.dimension, units);
  if (has_steps)
    html += friction_section(results, units);

  for (std::size_t joint = 0; joint < results.interfaces.size(); ++joint) {
    const InterfaceResults &interface = results.interfaces[joint];
    html += fmt::format("<h2>Interface {}</h2>\n", escape_xml(interface.name));
    html += as_table(interface_facts(interface, steps, units));
    html += html.size() < roomy_page
                ? interface_figures(results, joint, space.dimension, units)
                : as_note("Its pictures are left out to keep this page small.");
  }
  if (has_steps)
    html += as_gallery("<h2>Loads, convergence and time</h2>", "", run_figures(results, units));
  return html + inputs_section(results.overview, transcript) + "</body></html>\n";
}

} // namespace asperity::driver
