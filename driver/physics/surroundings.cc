// The weak form is the integral of v (h (T - T_ambient) + e s (T^4 - T_background^4)), with the
// emissivity e, Stefan and Boltzmann's constant s, and absolute temperatures in the second part.
#include "physics/surroundings.h"

#include "base/archive.h"
#include "fem/supports.h"

namespace asperity::driver {
namespace {

/// Radiation has no slope at 0 K, so the tangent is never that of a colder face than this, in K.
constexpr double coldest_tangent = 1;

/// From a cold start Newton overshoots the fourth power far, and comes back by a quarter at a time.
/// So a step may add the hottest absolute temperature, or this many degrees.
constexpr double least_allowed_step = 300;

bool makes_heat(const Case &input) {
  return input.has_joule_heat() ||
         std::ranges::any_of(input.bodies, [](const Body &body) { return bool(body.heat.source); });
}

} // namespace

/// Heat that rises with a first coefficient would have its full temperature from the first step.
Surroundings::Surroundings(const Field &field, const Case &input,
                           const std::vector<Region> &regions)
    : field(field), boundaries(input.boundaries), ramps_coefficients(!makes_heat(input)),
      absolute_zero(input.units.absolute_zero.value_or(0)),
      stefan_boltzmann(input.units.stefan_boltzmann.value_or(0)) {
  for (std::size_t b = 0; b < boundaries.size(); ++b) {
    if (!boundaries[b].convection && !boundaries[b].emissivity)
      continue;
    for (const Region::Patch &patch : regions[b].patches)
      for (std::size_t q = 0; q < patch.points.size(); ++q)
        films.push_back({b, &patch, q});
  }
}

void Surroundings::set_radiation(Film &film, const Instant &instant) const {
  const Boundary &boundary = boundaries[film.boundary];
  const Region::Point &point = film.patch->points[film.point];
  const Place place = film.patch->place_of(point);
  const double emissivity = boundary.emissivity.as_level(place, instant);
  if (emissivity < 0 || emissivity > 1)
    boundary.emissivity.origin(instant.stage).reject("Give a share from 0 to 1.");
  film.radiance = emissivity * stefan_boltzmann * point.weight;
  const Schedule &background = boundary.surroundings_in(instant.stage);
  film.background = emissivity > 0 ? background.as_level(place, instant) - absolute_zero : 0;
  if (film.background < 0)
    background.origin(instant.stage)
        .reject("That is below absolute zero. Check the Temperature unit.");
}

void Surroundings::set_time(const Instant &instant) {
  field.ranks.together([&] {
    for (Film &film : films) {
      const Boundary &boundary = boundaries[film.boundary];
      const Region::Point &point = film.patch->points[film.point];
      const Place place = film.patch->place_of(point);
      const double coefficient = ramps_coefficients ? boundary.convection(place, instant)
                                                    : boundary.convection.as_level(place, instant);
      if (coefficient < 0)
        boundary.convection.origin(instant.stage).reject("It cannot be negative. Give 0 or more.");
      film.conductance = coefficient * point.weight;
      film.ambient = boundary.ambient_temperature.as_level(place, instant);
      set_radiation(film, instant);
    }
  });
}

void Surroundings::add_residual(const Vector &temperature, Residual &residual) {
  const Vector ghosted = field.with_ghosts(temperature);
  own_totals.assign(boundaries.size(), {});
  hottest = 0;
  double sensitivity_squared = 0;
  std::vector<dealii::types::global_dof_index> nodes;
  std::vector<double> levels;
  std::vector<double> amounts;
  for (auto film = films.begin(); film != films.end();) {
    const Region::Patch &patch = *film->patch;
    nodes.assign(patch.nodes.begin(), patch.nodes.end());
    levels.resize(nodes.size());
    ghosted.extract_subvector_to(nodes, levels);
    amounts.assign(nodes.size(), 0);
    for (std::size_t q = 0; q < patch.points.size(); ++q, ++film) {
      double here = 0;
      for (std::size_t a = 0; a < nodes.size(); ++a)
        here += patch.shape_value(q, a) * levels[a];
      const double absolute = film->radiance > 0 ? here - absolute_zero : 0;
      // With its sign, so that Newton finds back from below absolute zero.
      const double fourth_power = absolute * absolute * absolute * std::abs(absolute);
      const double entering = film->conductance * (film->ambient - here) +
                              film->radiance * (std::pow(film->background, 4) - fourth_power);
      const double slope = 4 * std::pow(std::max(std::abs(absolute), coldest_tangent), 3);
      film->tangent = film->conductance + film->radiance * slope;
      for (std::size_t a = 0; a < nodes.size(); ++a)
        amounts[a] += patch.shape_value(q, a) * entering;
      own_totals[film->boundary] += entering;
      sensitivity_squared += std::pow(film->tangent * std::max(std::abs(here), absolute), 2);
      if (film->radiance > 0)
        hottest = std::max({hottest, absolute, film->background, least_allowed_step});
    }
    residual.outer.add(nodes, amounts);
  }
  residual.outer.compress(dealii::VectorOperation::add);
  residual.sensitivity_squared += field.ranks.sum(sensitivity_squared);
  hottest = field.ranks.max(hottest);
}

double Surroundings::step_length(const Vector &step) const {
  const double size = step.linfty_norm();
  return hottest > 0 && size > hottest ? hottest / size : 1;
}

std::vector<double> Surroundings::temperatures() const {
  std::vector<double> found;
  for (const Film &film : films) {
    if (film.conductance > 0)
      found.push_back(film.ambient);
    if (film.radiance > 0)
      found.push_back(film.background + absolute_zero);
  }
  return found;
}

SpringRows Surroundings::springs() const {
  ByteWriter out;
  for (const Film &film : films) {
    SpringRows::Row row;
    for (std::size_t a = 0; a < film.patch->nodes.size(); ++a)
      row.push_back({film.patch->nodes[a], film.patch->shape_value(film.point, a)});
    out.put_list(row);
  }
  SpringRows found;
  for (const std::string &bytes : field.ranks.gather(out.bytes))
    for (ByteReader in(bytes, "films"); in.remaining() > 0;)
      found.rows.push_back(in.get_list<SpringRows::Entry>());
  return found;
}

std::vector<Matrix3> Surroundings::spring_stiffnesses() const {
  ByteWriter out;
  for (const Film &film : films)
    out.put(film.tangent);
  std::vector<Matrix3> found;
  for (const std::string &bytes : field.ranks.gather(out.bytes))
    for (ByteReader in(bytes, "films"); in.remaining() > 0;)
      found.emplace_back()[0][0] = in.get<double>();
  return found;
}

void Surroundings::add_totals(std::vector<Wrench> &totals) const {
  for (std::size_t b = 0; b < own_totals.size(); ++b)
    totals[b].force[0] += own_totals[b];
}

std::set<std::size_t> Surroundings::reached_pieces() const {
  std::set<std::size_t> pieces;
  for (const Film &film : films)
    if (film.conductance > 0 || film.radiance > 0)
      pieces.insert(film.patch->piece);
  return pieces;
}

} // namespace asperity::driver
