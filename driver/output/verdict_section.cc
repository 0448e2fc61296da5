#include "output/verdict_section.h"

#include "output/html.h"
#include "output/numbers.h"

namespace asperity::driver {
namespace {

using Cells = std::vector<std::string>;

/// A joint slides if its margin is below the first, and has opened above the second share.
constexpr double sliding_margin = 1.01, opened_share = 0.999;
constexpr std::size_t stages_in_a_verdict = 5;

std::string as_margin(double margin) {
  constexpr double greatest_shown = 1000;
  if (std::isinf(margin))
    return "no shear";
  return margin > greatest_shown ? fmt::format("over {:g}", greatest_shown)
                                 : fmt::format("{:.3g}", margin);
}

std::string as_change(double change, double force) {
  const double before = force - change;
  if (std::abs(change) <= table_round_off * std::abs(force))
    return "0";
  return before > 0 ? fmt::format("{:+.4g} ({:+.1f} %)", change, 100 * change / before)
                    : fmt::format("{:+.4g}", change);
}

std::string verdict_on(const RunResults &results, std::size_t stage) {
  Cells faults;
  for (const InterfaceResults &joint : results.interfaces) {
    const std::size_t last_row = results.last_rows_of_stages[stage];
    const std::vector<double> blow_offs = results.history.steps[joint.name + ".blow_off_pressure"];
    if (!std::isnan(blow_offs[last_row]))
      faults.push_back(joint.name + " has blown open");
    else if (results.verdicts[joint.name + ".open"][stage] > opened_share)
      faults.push_back(joint.name + " is open");
    else if (joint.has_friction &&
             results.verdicts[joint.name + ".slip_margin"][stage] < sliding_margin)
      faults.push_back(joint.name + " slides");
  }
  for (const std::string &bolt : results.bolts)
    if (results.verdicts[bolt + ".force"][stage] < 0 &&
        results.verdicts[bolt + ".force_change"][stage] < 0)
      faults.push_back(bolt + " has lost its tension");
  return faults.empty() ? "holds" : fmt::format("{}", fmt::join(faults, "; "));
}

std::string verdict_grid(const RunResults &results, std::size_t first, std::size_t end,
                         const Units &units) {
  const Table &table = results.verdicts;
  std::vector<Cells> rows;
  const auto add = [&](const std::string &label, const auto &cell) {
    Cells &row = rows.emplace_back(Cells{label});
    for (std::size_t stage = first; stage < end; ++stage)
      row.push_back(cell(stage));
  };
  add("Verdict", [&](std::size_t stage) { return verdict_on(results, stage); });
  for (const std::string &bolt : results.bolts) {
    const std::vector<double> forces = table[bolt + ".force"];
    add(units.force("Bolt " + bolt), [&](std::size_t stage) { return shown(forces[stage]); });
    add(bolt + ": change since it was locked", [&](std::size_t stage) {
      return as_change(table[bolt + ".force_change"][stage], forces[stage]);
    });
  }
  for (const InterfaceResults &joint : results.interfaces) {
    if (joint.is_tie)
      continue;
    add(joint.name + ": open",
        [&](std::size_t stage) { return as_percent(table[joint.name + ".open"][stage]); });
    add(joint.name + ": margin against slip", [&](std::size_t stage) {
      return joint.has_friction ? as_margin(table[joint.name + ".slip_margin"][stage])
                                : "no friction";
    });
  }
  Cells headings = {""};
  for (std::size_t stage = first; stage < end; ++stage)
    headings.push_back(results.stages[stage].empty() ? "At the end" : results.stages[stage]);
  return as_grid(headings, rows);
}

std::string replaced_laws(const RunResults &results, const Units &units) {
  std::vector<Cells> rows;
  for (const InterfaceResults &joint : results.interfaces)
    if (const std::optional<ReplacedLaw> &law = joint.replaced)
      rows.push_back({joint.name, shown(law->pressure), shown(law->deck_stiffness),
                      shown(law->own_stiffness),
                      fmt::format("{:.3g}", law->deck_stiffness / law->own_stiffness)});
  if (rows.empty())
    return "";
  return "<h3>The deck's contact beside the surface</h3>\n" +
         as_grid({"Joint", units.stress("Mean pressure"),
                  fmt::format("The deck's stiffness ({})", units.stiffness_unit),
                  fmt::format("The surface's ({})", units.stiffness_unit), "Deck over surface"},
                 rows) +
         as_note("Means over the loaded area, at the pressures of the last step.");
}

} // namespace

std::string verdict_section(const RunResults &results, const Units &units) {
  const std::size_t stages = results.verdicts.rows();
  if (stages == 0 || results.verdicts.columns().size() < 2)
    return "";
  std::string html = "<h2>Bolts and joints</h2>\n";
  for (std::size_t first = 0; first < stages; first += stages_in_a_verdict)
    html += verdict_grid(results, first, std::min(first + stages_in_a_verdict, stages), units);
  return html +
         as_note("Open is a share of the joint's area. The margin is the factor on the shear and "
                 "the torque that a joint "
                 "carries at which it would slide, under the pressures that it then has. A joint "
                 "holds unless it slides, is open all over, or a fluid has blown it open; it may "
                 "still leak.") +
         replaced_laws(results, units);
}

} // namespace asperity::driver
