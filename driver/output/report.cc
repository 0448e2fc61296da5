#include "output/report.h"

#include "base/text.h"
#include "output/figures.h"

namespace asperity::driver {
namespace {

constexpr const char *style =
    "body{font:15px/1.5 system-ui,sans-serif;color:#1c2430;max-width:1200px;margin:0 auto;"
    "padding:16px 24px}h1{margin-bottom:0}h2{border-bottom:1px solid #ccd;margin-top:1.6em}"
    "table{border-collapse:collapse}th,td{text-align:left;vertical-align:top;padding:3px 18px 3px "
    "0;"
    "border-bottom:1px solid #eef;overflow-wrap:anywhere}th{font-weight:600;min-width:16em}"
    ".figures{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(360px,100%),1fr));"
    "gap:8px;align-items:start}.figures svg{width:100%;height:auto;break-inside:avoid}"
    ".warnings,.failure{padding:8px 16px 8px 32px;border-left:4px solid #e69f00;background:#fff7e6;"
    "overflow-wrap:anywhere}.failure{border-color:#c00;background:#fee;padding-left:16px}"
    ".note{color:#556}pre{background:#f5f6f8;padding:12px;overflow:auto}";

std::string as_table(const std::vector<Fact> &facts) {
  std::string html = "<table>";
  for (const auto &[name, text] : facts)
    html += fmt::format("<tr><th>{}</th><td>{}</td></tr>\n", escape_xml(name), escape_xml(text));
  return html + "</table>\n";
}

std::string as_gallery(const std::string &heading, const std::string &note,
                       const Figures &figures) {
  if (figures.empty())
    return "";
  return fmt::format("{}{}<div class=\"figures\">{}</div>\n", heading,
                     note.empty() ? "" : "<p class=\"note\">" + note + "</p>",
                     fmt::join(figures, ""));
}

std::vector<Fact> summary_facts(const JointSummary &summary, const Units &units) {
  std::vector<Fact> facts;
  const std::string spring_unit =
      units.is_plane ? units.stress_unit : units.force_unit + "/" + units.length_unit;
  if (!std::isnan(summary.stiffness))
    facts.push_back({summary.is_clamped ? "Stiffness of the clamped parts" : "Joint stiffness",
                     fmt::format("{:.5g} {}; the interfaces' share of the compliance is {:.3g} %",
                                 summary.stiffness, spring_unit, 100 * summary.stiffness_share)});
  if (!std::isnan(summary.resistance))
    facts.push_back({"Thermal resistance",
                     fmt::format("{:.5g} degrees / heat flow; the interfaces' share is {:.3g} %",
                                 summary.resistance, 100 * summary.resistance_share)});
  return facts;
}

std::string results_section(const RunResults &results, const Units &units) {
  struct Headline {
    std::string column, label, unit;
  };
  const std::vector<Headline> of_an_interface = {
      {"pressure", "mean pressure", units.stress_unit},
      {"peak_pressure", "peak pressure", units.stress_unit},
      {"closure", "mean closure", units.length_unit},
      {"stiffness", "mean stiffness", units.stiffness_unit},
      {"area_fraction", "real contact area", "of the nominal area"},
      {"conductance", "mean conductance", "conductivity / " + units.length_unit},
      {"dissipation", "dissipated energy", units.length_unit + " · " + units.force_unit},
      {"worn_volume", "worn volume", units.length_unit + (units.is_plane ? "²" : "³")}};
  const Table &steps = results.history.steps;
  std::vector<Fact> facts = summary_facts(results.summary, units);
  const auto add = [&](const std::string &name, const Headline &headline) {
    const double value = steps.last(name + "." + headline.column);
    if (!std::isnan(value))
      facts.push_back(
          {name + ": " + headline.label, fmt::format("{:.5g} {}", value, headline.unit)});
  };
  for (const InterfaceResults &interface : results.interfaces)
    for (const Headline &headline : of_an_interface)
      add(interface.name, headline);
  for (const std::string &bolt : results.bolts)
    add(bolt, {"force", "force", units.force_unit});
  return fmt::format("<h2>Results at t = {:g}</h2>\n{}", steps.last("time"), as_table(facts));
}

std::string warnings_section(const std::vector<std::string> &warnings) {
  std::string items;
  for (const std::string &warning : warnings)
    items += fmt::format("<li>{}</li>\n", escape_xml(warning));
  return "<h2>Warnings</h2>\n" +
         (items.empty() ? "<p>None.</p>" : "<ul class=\"warnings\">" + items + "</ul>");
}

std::string inputs_section(std::vector<Fact> facts, const Transcript &transcript) {
  facts.insert(facts.end(), transcript.settings.begin(), transcript.settings.end());
  return fmt::format(
      "<h2>Inputs</h2>\n{}<details><summary>All parameters</summary><pre>{}</pre></details>\n",
      as_table(facts), escape_xml(transcript.parameters));
}

std::string interface_section(const InterfaceResults &interface, const Table &steps, int dimension,
                              const Units &units) {
  std::string html = fmt::format("<h2>Interface {}</h2>\n", escape_xml(interface.name));
  std::vector<Fact> facts;
  for (const auto &[name, value] : interface.law_facts)
    facts.push_back({name, fmt::format("{:.6g}", value)});
  if (!facts.empty())
    html += as_table(facts);
  html += as_gallery("<h3>Surface</h3>", "", surface_figures(interface, units));
  if (steps.rows() == 0)
    return html;

  Figures figures = curve_figures(interface, steps, units);
  for (std::string &figure : point_figures(interface.points, dimension, units))
    figures.push_back(std::move(figure));
  std::string note = "Means over the interface.";
  if (!interface.surfaces.empty())
    note +=
        " E is the composite modulus, and the separation h* runs from the surface's mean plane to "
        "the undeformed flat.";
  html += as_gallery("<h3>Load and stiffness</h3>", note, figures);
  return html +
         as_gallery("<h3>Micro contact</h3>",
                    "At the most loaded point of each step, on the surface as scanned, under "
                    "first loading. Grey cells do not touch. The free volume is the gap that "
                    "stays open at each cell.",
                    micro_figures(interface.contacts, units));
}

} // namespace

std::string make_report(const RunResults &results, const Transcript &transcript,
                        const UnitNames &unit_names, const Space &space) {
  const Units units(unit_names, space);
  const bool has_steps = results.history.size() > 0;
  std::string html = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
      "content=\"width=device-width,initial-scale=1\"><title>{0}: Asperity report</title>"
      "<style>{1}</style></head><body>\n<h1>{0}</h1>\n<p class=\"note\">Asperity {2}. {3} of {4} "
      "steps converged. Stresses are in the unit of the Young moduli, {5}.</p>\n",
      escape_xml(transcript.file.filename().string()), style, ASPERITY_VERSION,
      results.history.size(), results.planned_steps, escape_xml(units.stress_unit));
  if (!results.failure.empty())
    html += fmt::format("<p class=\"failure\"><b>The run ended early.</b> {}</p>\n",
                        escape_xml(results.failure));
  if (has_steps)
    html += results_section(results, units);
  html += warnings_section(results.warnings);
  html += inputs_section(results.overview, transcript);
  for (const InterfaceResults &interface : results.interfaces)
    html += interface_section(interface, results.history.steps, space.dimension, units);
  if (has_steps)
    html += as_gallery("<h2>Loads, convergence and time</h2>", "", run_figures(results, units));
  return html + "</body></html>\n";
}

} // namespace asperity::driver
