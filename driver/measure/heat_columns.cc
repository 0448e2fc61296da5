#include "measure/heat_columns.h"

#include "base/archive.h"

namespace asperity::driver {
namespace {

/// A joint through which the current passes to and fro has no one resistance.
constexpr double least_net_share = 1e-3;
/// Nor has one that carries less than this share of the model's current, as at a dead end.
constexpr double least_carried_share = 1e-6;

void add_peak_temperatures(const Parts &parts, const Case &input,
                           const std::vector<Vector3> &temperatures, Row &row) {
  std::vector<double> peaks(input.bodies.size(), -HUGE_VAL);
  for (const LocalMesh::Cell &cell : parts.mesh->cells)
    for (const std::uint32_t node : cell.nodes)
      if (cell.is_owned)
        peaks[cell.body] = std::max(peaks[cell.body], temperatures[node][0]);
  for (std::size_t body = 0; body < peaks.size(); ++body)
    row.push_back({input.bodies[body].heading.name + ".peak_temperature",
                   parts.scalar.ranks.max(peaks[body])});
}

/// Potential times current at the terminals, which owes nothing to the sum of the Joule heat.
double power_at_terminals(const Current &current) {
  const Problem &problem = *current.problem;
  Vector entering = problem.loads();
  entering += problem.equilibrium().residual;
  return current.last_tried > 0 ? entering * problem.solution() : 0;
}

} // namespace

std::vector<PointField> electrical_fields(const Joint &joint, std::size_t number,
                                          const Conductors &conductors, const UnitNames &units) {
  const std::vector<double> voltages = conductors.current->voltages(number);
  const std::vector<double> &conductances = conductors.current->contact(number).conductances();
  std::vector<PointField> fields = {{"current_density"}, {"power_density"}};
  for (std::size_t k = 0; k < voltages.size(); ++k) {
    fields[0].values.push_back(conductances[k] * std::abs(voltages[k]));
    fields[1].values.push_back(conductances[k] * voltages[k] * voltages[k] *
                               units.power_of_a_watt());
  }
  if (conductors.heat && units.absolute_zero && !joint.input.is_tie)
    fields.push_back({"spot_temperature", conductors.heat->spot_temperatures(number)});
  return fields;
}

void measure_current(const Joint &joint, std::size_t number, const Current &current, Row &row) {
  const std::vector<double> voltages = current.voltages(number);
  double net = 0;
  double gross = 0;
  double power = 0;

  for (std::size_t k = 0; k < voltages.size(); ++k) {
    const double passing = joint.interface().points()[k].weight *
                           current.contact(number).conductances()[k] * voltages[k];
    net += passing;
    gross += std::abs(passing);
    power += passing * voltages[k];
  }
  const bool has_resistance =
      std::abs(net) > std::max(least_net_share * gross, least_carried_share * current.last_tried);
  row.push_back({joint.name() + ".current", std::abs(net)});
  row.push_back({joint.name() + ".resistance", has_resistance ? power / (net * net) : NAN});
  row.push_back({joint.name() + ".peak_voltage", current.peak_voltage(number)});
}

void measure_heat(const Parts &parts, const Case &input, const Conductors &conductors,
                  const NodalResults &nodes, Row &row) {
  for (const auto &[name, values] : nodes.scalars)
    if (name == flow_words.heat.level)
      add_peak_temperatures(parts, input, values, row);
  if (input.conducts.current)
    row.push_back({"electrical_power",
                   power_at_terminals(*conductors.current) * input.units.power_of_a_watt()});
  if (!input.conducts.heat)
    return;
  const HeatBalance powers = conductors.heat->powers();
  row.insert(row.end(), {{"heat_made", powers.made}, {"heat_out", powers.out}});
  if (const std::optional<HeatBalance> energies = conductors.heat->energies())
    row.insert(row.end(), {{"heat_stored", powers.stored},
                           {"energy_made", energies->made},
                           {"energy_out", energies->out},
                           {"energy_stored", energies->stored},
                           {"highest_temperature", conductors.heat->highest.in_bodies},
                           {"highest_spot_temperature", conductors.heat->highest.in_spots}});
}

HottestPlace find_hottest_place(const Heat &heat, const std::vector<Body> &bodies) {
  struct Candidate {
    double temperature = -HUGE_VAL;
    FieldNode node;
  };
  const Field &field = heat.problem->field;
  Candidate hottest;
  for (std::size_t k = 0; k < field.nodes.size(); ++k)
    if (const double temperature = owned(heat.problem->solution())[k];
        temperature > hottest.temperature)
      hottest = {temperature, field.nodes[k]};
  ByteWriter out;
  out.put(hottest);
  for (const std::string &bytes : field.ranks.gather(out.bytes))
    if (const auto other = ByteReader(bytes, "temperatures").get<Candidate>();
        other.temperature >= hottest.temperature)
      hottest = other;
  return {hottest.temperature, bodies[hottest.node.body].heading.name, hottest.node.position};
}

} // namespace asperity::driver
