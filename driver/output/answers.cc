#include "output/answers.h"

#include "measure/cycles.h"
#include "output/html.h"
#include "output/numbers.h"

#include <algorithm>

namespace asperity::driver {
namespace {

using Cells = std::vector<std::string>;

/// Of more cycles than twice this, a table has the first and the last ones.
constexpr std::size_t cycles_at_each_end = 10;

std::string joint_table(const RunResults &results, const Units &units) {
  const Table &steps = results.history.steps;
  std::vector<Cells> rows;
  for (const InterfaceResults &joint : results.interfaces) {
    const auto last = [&](const char *column) { return steps.last(joint.name + "." + column); };
    const double resultant = units.is_ring ? std::abs(joint.resultant[1]) : norm(joint.resultant);
    const bool is_round_off = resultant < table_round_off * std::abs(last("normal_force"));
    rows.push_back({joint.name + (joint.is_tie ? " (bonded)" : ""), shown(last("normal_force")),
                    joint.points.rows() == 0 ? no_value : shown(is_round_off ? 0 : resultant),
                    joint.is_tie ? no_value : shown(joint.area * last("stiffness")),
                    shown(last("peak_pressure")), as_percent(joint.is_tie ? NAN : last("open")),
                    as_percent(last("sliding")), as_percent(last("slipping"))});
  }
  if (rows.empty())
    return "";
  return as_grid({"Joint", units.force("Normal force"), units.force("Net force"),
                  fmt::format("Stiffness ({})", units.spring_unit), units.stress("Peak pressure"),
                  "Open", "Sliding", "Micro slip"},
                 rows) +
         as_note(
             "The normal force sums the pressure; the net force is the resultant with the shear "
             "and any fluid. "
             "The stiffness is that of the roughness alone, across the joint. Open is a share of "
             "the area. Sliding is the share of the normal force on points that slide as a whole: "
             "at "
             "100 % the joint slides. Micro slip is that on micro contacts that slip, which starts "
             "far "
             "sooner.");
}

std::string body_table(const RunResults &results, const Units &units) {
  const Table &steps = results.history.steps;
  const auto can_yield = [](const BodyResults &body) { return !std::isnan(body.yield_stress); };
  Cells headings = {"Body", units.stress("Peak von Mises stress")};
  if (std::ranges::any_of(results.bodies, can_yield))
    headings.insert(headings.end(), {units.stress("Yield stress"), "Plastic strain"});
  std::vector<Cells> rows;
  for (const BodyResults &body : results.bodies) {
    const double strain = steps.last(body.name + ".plastic_strain");
    rows.push_back({body.name, shown(steps.last(body.name + ".peak_stress")),
                    shown(body.yield_stress),
                    can_yield(body) ? fmt::format("{:.3g} %", 100 * strain) : no_value});
    rows.back().resize(headings.size());
  }
  return as_grid(headings, rows) + as_table(results.yielded);
}

std::vector<Fact> whole_model_facts(const RunResults &results, const Units &units) {
  const JointSummary &summary = results.summary;
  std::vector<Fact> facts;
  if (!results.large_deflection.empty())
    facts.push_back({"Large deflection", results.large_deflection});
  if (std::isfinite(summary.stiffness))
    facts.push_back(
        {summary.is_clamped ? "Stiffness of the clamped parts" : "Joint stiffness",
         fmt::format("{:.5g} {}; the interfaces' share of the compliance is {:.3g} %",
                     summary.stiffness, units.spring_unit, 100 * summary.stiffness_share)});
  if (!std::isnan(summary.resistance))
    facts.push_back({"Thermal resistance",
                     fmt::format("{:.5g} degrees / heat flow; the interfaces' share is {:.3g} %",
                                 summary.resistance, 100 * summary.resistance_share)});
  if (!std::isnan(results.mesh_error))
    facts.push_back(
        {"Error of the mesh",
         fmt::format("about {:.1f} % in the energy norm, or {:.2f} % of the strain energy",
                     100 * results.mesh_error, 100 * std::pow(results.mesh_error, 2))});
  return facts;
}

} // namespace

std::string answer_section(const RunResults &results, const Units &units) {
  const Table &steps = results.history.steps;
  std::vector<Cells> bolts;
  bolts.reserve(results.bolts.size());
  for (const std::string &bolt : results.bolts)
    bolts.push_back({bolt, shown(steps.last(bolt + ".force"))});
  return fmt::format("<h2>Results at t = {:g}</h2>\n", steps.last("time")) +
         joint_table(results, units) + as_grid({"Bolt", units.force("Force")}, bolts) +
         body_table(results, units) + as_table(whole_model_facts(results, units));
}

std::string balance_section(const RunResults &results, int dimension, const Units &units) {
  struct Component {
    bool is_force;
    std::size_t axis;
    double of(const Wrench &wrench) const {
      return (is_force ? wrench.force : wrench.moment)[axis];
    }
  };
  std::vector<Component> components = {{true, 1}};
  if (dimension == 3)
    components = {{true, 0}, {true, 1}, {true, 2}, {false, 0}, {false, 1}, {false, 2}};
  else if (units.is_plane)
    components = {{true, 0}, {true, 1}, {false, 2}};

  Wrench sum;
  double greatest_force = 0;
  for (const InterfaceResults &joint : results.interfaces)
    greatest_force =
        std::fmax(greatest_force, results.history.steps.last(joint.name + ".normal_force"));
  double greatest_moment = 0;
  for (const Action &action : results.actions) {
    sum.force += action.total.force;
    sum.moment += action.total.moment;
    greatest_force = std::max(greatest_force, norm(action.total.force));
    greatest_moment = std::max(greatest_moment, norm(action.total.moment));
  }
  for (const Action &action : results.actions)
    greatest_moment =
        std::max(greatest_moment, greatest_force * norm(action.place.value_or(Vector3{})));

  Cells headings = {"", "Support or load", "Sets"};
  Cells sums = {"", "Sum", ""};
  for (const Component &component : components) {
    headings.push_back(
        fmt::format("{} {}", component.is_force ? "Force" : "Moment", "xyz"[component.axis]));
    sums.push_back(fmt::format("{:.2g}", component.of(sum) + 0.0));
  }
  std::vector<Cells> rows;
  for (const Action &action : results.actions) {
    Cells &row = rows.emplace_back(
        Cells{action.place ? std::to_string(rows.size() + 1) : "", action.name, action.conditions});
    for (const Component &component : components) {
      const double value = component.of(action.total);
      const double least =
          table_round_off * (component.is_force ? greatest_force : greatest_moment);
      row.push_back(results.failure.empty() ? shown(std::abs(value) < least ? 0 : value)
                                            : no_value);
    }
  }
  if (rows.empty())
    return "";
  if (results.failure.empty())
    rows.push_back(sums);
  const std::string moments = units.is_ring ? "; a ring balances its radial forces itself"
                                            : ", and moments are about the origin";
  return "<h3>Reactions and balance</h3>\n" +
         as_note(fmt::format("What acts on the model from outside. Forces are in {}{}.",
                             units.force_unit, moments)) +
         as_grid(headings, rows, 3);
}

std::string dissipation_table(const RunResults &results, const std::set<std::size_t> &stages,
                              const Units &units) {
  const Table &steps = results.history.steps;
  Cells headings = {"Stage", "Cycle"};
  std::vector<Cells> rows;
  for (const CycleRows &cycle : whole_cycles(steps)) {
    if (!stages.contains(cycle.stage))
      continue;
    const Row values = cycle_row(steps, cycle);
    Cells &row = rows.emplace_back(Cells{results.stages[cycle.stage], std::to_string(cycle.cycle)});
    headings.resize(2);
    for (const auto &[name, value] : std::span(values).subspan(2)) {
      headings.push_back(fmt::format("Dissipated in {} ({} · {})", name.substr(0, name.rfind('.')),
                                     units.length_unit, units.force_unit));
      row.push_back(shown(value));
    }
  }
  if (rows.size() > 2 * cycles_at_each_end) {
    rows.erase(rows.begin() + cycles_at_each_end, rows.end() - cycles_at_each_end - 1);
    rows[cycles_at_each_end] = {"…"};
  }
  return as_grid(headings, rows);
}

} // namespace asperity::driver
