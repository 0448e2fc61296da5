// The weak form is the sum over the points of w h [v] [T], where [ ] is the jump that a point's row
// gives. Every rank has all points, and adds to the rows that it owns.
#include "physics/contact_conduction.h"

#include "fem/field.h"

namespace asperity::driver {
namespace {

/// A conductance that goes on the same way takes this much more of its change each time.
constexpr double regained_share = 1.2;

} // namespace

ContactConduction::ContactConduction(const Field &field, std::shared_ptr<const Connection> given,
                                     const Conduction &conduction, const std::vector<Body> &bodies,
                                     Flow flow)
    : connection(std::move(given)), field(field), conduction(conduction), bodies(bodies),
      flow(flow), per_area(connection->points.size()) {}

std::vector<double> ContactConduction::find_conductivities(const Vector *temperature) const {
  std::vector<std::array<double, 2>> temperatures;
  if (temperature != nullptr)
    temperatures = connection->side_levels(field, *temperature);
  std::vector<double> found;
  for (std::size_t k = 0; k < connection->points.size(); ++k) {
    const auto resistivity = [&](const Body &body, std::size_t side) {
      return 1 / (temperatures.empty() ? body.conductivity[flow]
                                       : body.heat.conductivity[flow](temperatures[k].at(side)));
    };
    const auto [first, second] = connection->points[k].bodies;
    found.push_back(1 / (resistivity(bodies[first], 0) + resistivity(bodies[second], 1)));
  }
  return found;
}

void ContactConduction::follow_contact(const Vector *temperature, bool damps_swings) {
  if (per_area.size() != connection->points.size()) { // its faces have been paired again
    per_area.resize(connection->points.size());
    damps_swings = false;
  }
  swings.resize(per_area.size());
  conduction.conductivities = find_conductivities(temperature);
  const bool is_taken_out = !is_active.empty() && !is_active[stage];
  const std::vector<double> all = is_taken_out ? std::vector<double>(per_area.size())
                                               : connection->interface().conductance(conduction);
  for (std::size_t k = 0; k < per_area.size(); ++k) {
    if (!damps_swings) {
      per_area[k] = all[k];
      swings[k] = {};
      continue;
    }
    auto &[share, last_change] = swings[k];
    const double change = all[k] - per_area[k];
    share = change * last_change < 0 ? share / 2 : std::min(1.0, regained_share * share);
    last_change = change;
    per_area[k] += share * change;
  }
}

double ContactConduction::conductance(std::size_t point) const {
  return connection->interface().points()[point].weight * per_area[point];
}

void ContactConduction::add_residual(const Vector &level, Residual &residual) {
  const std::vector<double> jumps = connection->scalar_jumps(field, level);
  for (std::size_t k = 0; k < jumps.size(); ++k) {
    const double passing = conductance(k) * jumps[k];
    for (const Connection::RowTerm &link : connection->points[k].row) {
      const std::size_t node = connection->nodes[link.node].number;
      if (field.owns(node))
        owned(residual.inner)[node - field.first_node] += link.coefficient * passing;
    }
    residual.sensitivity_squared += std::pow(conductance(k) * residual.largest_entry, 2);
  }
}

SpringRows ContactConduction::springs() const {
  SpringRows found;
  for (const Connection::Point &point : connection->points) {
    SpringRows::Row &row = found.rows.emplace_back();
    for (const Connection::RowTerm &link : point.row)
      row.push_back({connection->nodes[link.node].number, link.coefficient});
  }
  return found;
}

std::vector<Matrix3> ContactConduction::spring_stiffnesses() const {
  std::vector<Matrix3> found(per_area.size());
  for (std::size_t k = 0; k < found.size(); ++k)
    found[k][0][0] = conductance(k);
  return found;
}

std::vector<double> ContactConduction::dissipation(const Vector &level) const {
  std::vector<double> found = connection->scalar_jumps(field, level);
  for (std::size_t k = 0; k < found.size(); ++k)
    found[k] *= per_area[k] * found[k];
  return found;
}

} // namespace asperity::driver
