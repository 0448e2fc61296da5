#include "output/report.h"

#include "base/text.h"
#include "output/overview.h"

#include <fmt/format.h>

namespace asperity::driver {
namespace {

using Lines = std::vector<std::array<std::string, 2>>;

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

std::string table(const Lines &lines) {
  std::string html = "<table>";
  for (const auto &[name, value] : lines)
    html += fmt::format("<tr><th>{}</th><td>{}</td></tr>\n", escape_xml(name), escape_xml(value));
  return html + "</table>\n";
}

std::string figures(const std::string &heading, const std::string &note,
                    const std::vector<std::string> &pictures) {
  if (pictures.empty())
    return "";
  return fmt::format("{}{}<div class=\"figures\">{}</div>\n", heading,
                     note.empty() ? "" : "<p class=\"note\">" + note + "</p>",
                     fmt::join(pictures, ""));
}

Lines results(const ReportInput &input) {
  const Model &model = input.analysis.model;
  const Units units(model.input);
  const Record &last = input.records.back();
  const JointSummary &summary = input.summary;
  Lines lines;
  if (!std::isnan(summary.stiffness))
    lines.push_back(
        {summary.clamped ? "Stiffness of the clamped parts" : "Joint stiffness",
         fmt::format("{:.5g} {}; the interfaces' share of the compliance is {:.3g} %",
                     summary.stiffness,
                     units.plane ? units.stress_unit : units.force_unit + "/" + units.length_unit,
                     100 * summary.stiffness_share)});
  if (!std::isnan(summary.resistance))
    lines.push_back({"Thermal resistance",
                     fmt::format("{:.5g} degrees / heat flow; the interfaces' share is {:.3g} %",
                                 summary.resistance, 100 * summary.resistance_share)});
  for (const Joint &joint : model.joints) {
    const std::vector<std::array<std::string, 3>> known = {
        {"force", "force", units.force_unit},
        {"pressure", "mean pressure", units.stress_unit},
        {"peak_pressure", "peak pressure", units.stress_unit},
        {"closure", "mean closure", units.length_unit},
        {"stiffness", "mean stiffness", units.stiffness_unit},
        {"area_fraction", "real contact area", "of the nominal area"},
        {"conductance", "mean conductance", "conductivity / " + units.length_unit},
        {"dissipation", "dissipated energy", units.length_unit + " · " + units.force_unit},
        {"worn_volume", "worn volume", units.length_unit + (units.plane ? "²" : "³")}};
    for (const auto &[column, label, unit] : known)
      if (const double value = last[joint.name() + "." + column]; !std::isnan(value))
        lines.push_back({joint.name() + ": " + label, fmt::format("{:.5g} {}", value, unit)});
  }
  return lines;
}

std::string interface_section(const ReportInput &input, const Joint &joint, std::size_t number) {
  std::string html = fmt::format("<h2>Interface {}</h2>\n", escape_xml(joint.name()));
  Lines facts;
  for (const auto &[name, value] : joint.interface().law(0).facts())
    facts.push_back({name, fmt::format("{:.6g}", value)});
  html += facts.empty() ? "" : table(facts);
  html += figures("<h3>Surface</h3>", "", surface_figures(input, joint));
  if (input.records.empty())
    return html;
  html += figures("<h3>Load and stiffness</h3>",
                  joint.roughness->empty()
                      ? "Means over the interface."
                      : "Means over the interface. E is the composite modulus, and the separation "
                        "h* runs from the surface's mean plane to the undeformed flat.",
                  joint_figures(input, joint));
  return html + figures("<h3>Micro contact</h3>",
                        "At the most loaded point of each step, on the surface as scanned, under "
                        "first loading. Grey cells do not touch. The free volume is the gap that "
                        "stays open at each cell.",
                        micro_figures(input, joint, number));
}

} // namespace

Units::Units(const Case &input)
    : length_unit(input.unit.empty()         ? "length"
                  : fold(input.unit) == "um" ? "µm"
                                             : input.unit),
      force_unit(input.root.is_set("Force unit") ? input.root.text("Force unit") : "force"),
      stress_unit(force_unit + "/" + length_unit + "²"),
      stiffness_unit(force_unit + "/" + length_unit + "³"),
      plane(input.dimension == 2 && input.idealisation != Idealisation::axisymmetric) {
  force_unit += plane ? " per " + length_unit + " of depth" : "";
}

std::string Units::length(const std::string &name) const { return name + " (" + length_unit + ")"; }
std::string Units::stress(const std::string &name) const { return name + " (" + stress_unit + ")"; }
std::string Units::force(const std::string &name) const { return name + " (" + force_unit + ")"; }

std::string make_report(const ReportInput &input) {
  const Model &model = input.analysis.model;
  const std::string title = escape_xml(model.input.file.filename().string());
  std::string html = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
      "content=\"width=device-width,initial-scale=1\"><title>{0}: Asperity report</title>"
      "<style>{1}</style></head><body>\n<h1>{0}</h1>\n<p class=\"note\">Asperity {2}. {3} of {4} "
      "steps converged. Stresses are in the unit of the Young moduli, {5}.</p>\n",
      title, style, ASPERITY_VERSION, input.records.size(), model.input.steps,
      escape_xml(Units(model.input).stress_unit));
  if (!input.failure.empty())
    html += fmt::format("<p class=\"failure\"><b>The run ended early.</b> {}</p>\n",
                        escape_xml(input.failure));
  if (!input.records.empty())
    html += fmt::format("<h2>Results at t = {:g}</h2>\n{}", input.records.back()["time"],
                        table(results(input)));
  html += "<h2>Warnings</h2>\n";
  html += input.warnings.empty() ? "<p>None.</p>" : "<ul class=\"warnings\">";
  for (const std::string &warning : input.warnings)
    html += fmt::format("<li>{}</li>\n", escape_xml(warning));
  html += input.warnings.empty() ? "" : "</ul>";

  Lines inputs = overview(model);
  for (const char *kind : {"Body", "Boundary", "Bolt", "Loading"})
    for (const Section *section : model.input.root.all(kind)) {
      std::vector<std::string> values;
      for (const auto &[key, value] : section->changes())
        values.push_back(fmt::format("{} = {}", key, value));
      if (!values.empty())
        inputs.push_back({section->title(), fmt::format("{}", fmt::join(values, "; "))});
    }
  html += fmt::format("<h2>Inputs</h2>\n{}<details><summary>All parameters</summary><pre>{}</pre>"
                      "</details>\n",
                      table(inputs), escape_xml(model.input.root.print()));
  std::size_t number = 0;
  for (const Joint &joint : model.joints)
    html += joint.bolt == nullptr ? interface_section(input, joint, number++) : "";
  if (!input.records.empty())
    html += figures("<h2>Loads, convergence and time</h2>", "", run_figures(input));
  return html + "</body></html>\n";
}

} // namespace asperity::driver
