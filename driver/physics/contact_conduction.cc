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
                                     const Conduction &conduction,
                                     std::vector<double> conductivities)
    : connection(std::move(given)), field(field), conduction(conduction),
      conductivities(std::move(conductivities)), per_area(connection->points.size()) {}

void ContactConduction::follow_contact(bool damps_swings) {
  if (per_area.size() != connection->points.size()) { // its faces have been paired again
    per_area.resize(connection->points.size());
    damps_swings = false;
  }
  swings.resize(per_area.size());
  std::map<BodyPair, std::vector<double>> by_bodies;
  for (std::size_t k = 0; k < per_area.size(); ++k) {
    const BodyPair &bodies = connection->points[k].bodies;
    std::vector<double> &all = by_bodies[bodies];
    if (all.empty()) {
      Conduction between = conduction;
      between.conductivity =
          1 / (1 / conductivities[bodies.first] + 1 / conductivities[bodies.second]);
      all = connection->interface().conductance(between);
    }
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

double ContactConduction::dissipation(const Vector &level) const {
  const std::vector<double> jumps = connection->scalar_jumps(field, level);
  double sum = 0;
  for (std::size_t k = 0; k < jumps.size(); ++k)
    sum += conductance(k) * jumps[k] * jumps[k];
  return sum;
}

} // namespace asperity::driver
