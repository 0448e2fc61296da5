#include "output/trust_section.h"

#include "output/html.h"

#include <algorithm>
#include <numeric>

namespace asperity::driver {
namespace {

using GridRows = std::vector<std::vector<std::string>>;

/// A result that moves by less than this share of the greatest of its kind is set by the loads.
constexpr double least_shown_spread = 1e-6;

std::string rounded(double value) {
  return std::isnan(value) ? "–" : fmt::format("{:.5g}", value + 0.0);
}

std::string change(double value, double from) {
  return std::isfinite(value / from)
             ? fmt::format("{} ({:+.1f} %)", rounded(value), 100 * (value / from - 1))
             : rounded(value);
}

std::string law_trust(const InterfaceResults &interface, const LawTrust &trust,
                      const Units &units) {
  std::vector<Fact> facts;
  if (!trust.assumptions.empty())
    facts.push_back({"No scan", trust.assumptions});
  if (trust.scans == 1 && trust.assumptions.empty())
    facts.push_back({"1 scan", "gives no error bar. Scans of one face differ in their stiffness, "
                               "often by tens of percent: pool several with Files."});
  if (trust.scans > 1)
    facts.push_back(
        {fmt::format("{} {}", trust.scans, trust.assumptions.empty() ? "scans" : "samples"),
         fmt::format("at {:.4g} {} the stiffness is {:.4g} {}; its 95 % interval runs from {:.4g} "
                     "to {:.4g}",
                     trust.pressure, units.stress_unit, trust.stiffness, units.stiffness_unit,
                     trust.stiffness_interval.low, trust.stiffness_interval.high)});
  GridRows rows;
  const auto add = [&](const std::string &label, double bem::CurvePoint::*field) {
    const double own = trust.by_wavelength[1].*field;
    rows.push_back({label, rounded(own), change(trust.by_wavelength[0].*field, own),
                    change(trust.by_wavelength[2].*field, own)});
  };
  if (!trust.by_wavelength.empty()) {
    add(fmt::format("Stiffness ({})", units.stiffness_unit), &bem::CurvePoint::stiffness);
    add(fmt::format("Closure ({})", units.length_unit), &bem::CurvePoint::closure);
    add(fmt::format("Mean gap ({})", units.length_unit), &bem::CurvePoint::mean_gap);
    add("Real contact area", &bem::CurvePoint::area_fraction);
  }
  return fmt::format("<h3>The law of {}</h3>\n", escape_xml(interface.name)) + as_table(facts) +
         as_grid({fmt::format("At {:.4g} {}", trust.pressure, units.stress_unit), "As assumed",
                  "Wavelengths halved", "Wavelengths doubled"},
                 rows);
}

/// Such as "force" for "top.force_y"; empty for a column that is no headline.
std::string headline_kind(const std::string &column) {
  const std::string name = column.substr(column.rfind('.') + 1);
  for (const char *kind : {"force", "displacement"})
    if (name.starts_with(kind))
      return kind;
  for (const char *kind : {"frequency", "normal_force", "stiffness", "peak_pressure", "open",
                           "sliding", "slipping", "loaded_closure", "area_fraction", "conductance",
                           "electrical_conductance", "dissipation", "worn_volume", "heat_flow",
                           "current", "temperature", "potential", "leak", "blow_off_pressure"})
    if (name == kind)
      return kind;
  return "";
}

std::vector<double> converged(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  return values;
}

double standard_error(const std::vector<double> &values) {
  const auto count = double(values.size());
  const double mean = std::reduce(values.begin(), values.end()) / count;
  double squares = 0;
  for (const double value : values)
    squares += (value - mean) * (value - mean);
  return std::sqrt(squares / (count * (count - 1)));
}

/// Of their mean.
std::string interval_of(const std::vector<double> &values) {
  if (values.size() < 2)
    return "–";
  return fmt::format("± {:.2g}",
                     bem::standard_errors_in_interval(values.size()) * standard_error(values));
}

std::string scatter_table(const Scatter &scatter) {
  std::map<std::string, double> greatest;
  for (const auto &[name, value] : scatter.own)
    greatest[headline_kind(name)] = std::fmax(greatest[headline_kind(name)], std::abs(value));

  const bool has_wavelengths = scatter.by_wavelength.rows() > 0;
  GridRows rows;
  for (const auto &[name, own] : scatter.own) {
    const std::vector<double> values = converged(scatter.by_scan[name]);
    const std::vector<double> stretched = scatter.by_wavelength[name];
    if (headline_kind(name).empty() || values.empty())
      continue;
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    const double spread =
        std::fmax(*most - *least, has_wavelengths ? std::abs(stretched[1] - stretched[0]) : 0);
    if (!(spread > least_shown_spread * greatest[headline_kind(name)]))
      continue;
    rows.push_back({name, rounded(own), change(*least, own), change(*most, own),
                    values.size() > 1 ? fmt::format("{:.2g}", standard_error(values)) : "–",
                    interval_of(values)});
    for (const double value : stretched)
      rows.back().push_back(change(value, own));
  }
  if (rows.empty())
    return "";
  std::vector<std::string> headings = {"Result",   "This run",       "Least",
                                       "Greatest", "Standard error", "95 % interval"};
  if (has_wavelengths)
    headings.insert(headings.end(), {"Wavelengths halved", "Doubled"});
  return "<h3>Scatter</h3>\n" +
         as_note(fmt::format("The range at the last step, over {} runs with one scan each. Results "
                             "that the surfaces do not move are left out.",
                             scatter.scans.size())) +
         as_grid(headings, rows);
}

} // namespace

std::string trust_section(const RunResults &results, const Units &units) {
  std::string html;
  for (const InterfaceResults &interface : results.interfaces)
    if (interface.trust)
      html += law_trust(interface, *interface.trust, units);
  html += scatter_table(results.scatter);
  return html.empty() ? "" : "<h2>How far to trust it</h2>\n" + html;
}

} // namespace asperity::driver
