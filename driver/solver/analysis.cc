#include "solver/analysis.h"

#include "solver/elasticity.h"

#include <fmt/format.h>

namespace asperity::driver {

Analysis::Analysis(const Model &model) : model(model), mechanics(model) {
  for (const Flow flow : {heat, current})
    if (model.input.conducts.at(flow))
      conductors.at(flow).emplace(model, flow);
}

const Values &Analysis::temperature() const {
  static const Values none;
  return conductors[heat] ? conductors[heat]->level : none;
}

/// Alternates between contact and heat, with Aitken's relaxation of the temperatures.
void Analysis::couple(Conductor &thermal, double next, std::vector<double> &residuals) {
  Values used = thermal.level, last_change;
  double relaxation = 1;
  for (int pass = 0; pass < 100; ++pass) {
    mechanics.solve(thermal_forces(model, used), residuals);
    thermal.solve(next);
    Values change(used.size());
    double miss = 0, rise = 0, along = 0, square = 0;
    for (const Element &cell : model.mesh.cells)
      for (const Node node : cell.nodes)
        rise =
            std::max(rise, std::abs(thermal.level[node] - model.body(cell).reference_temperature));
    for (std::size_t k = 0; k < used.size(); ++k) {
      change[k] = thermal.level[k] - used[k];
      miss = std::max(miss, std::abs(change[k]) - 1e-13 * std::abs(used[k]));
      const double turn = pass > 1 ? change[k] - last_change[k] : 0;
      along += pass > 1 ? last_change[k] * turn : 0;
      square += turn * turn;
    }
    if (miss <= 10 * model.input.tolerance * rise)
      return;
    relaxation = square > 0 ? std::clamp(-relaxation * along / square, 1e-6, 2.0) : 1;
    for (std::size_t k = 0; k < used.size(); ++k)
      used[k] += relaxation * change[k];
    last_change = std::move(change);
  }
  throw ConvergenceError("contact and thermal expansion do not settle. The joint may be opening "
                         "and closing by its own heat, or sit on a jump of its stiffness; a Gas "
                         "conductivity or the law \"bem table\" smooths that.");
}

void Analysis::attempt(double next, std::vector<double> &residuals) {
  for (const Joint &joint : model.joints)
    joint.interface().set_time(next);
  mechanics.load(next, next / model.input.time_of(1));
  auto &[thermal, electrical] = conductors;
  const auto &bodies = model.input.bodies;
  if (thermal &&
      std::any_of(bodies.begin(), bodies.end(), [](auto &b) { return b.expansion != 0; }))
    couple(*thermal, next, residuals);
  else {
    mechanics.solve({}, residuals);
    if (thermal)
      thermal->solve(next);
  }
  if (electrical)
    electrical->solve(next);
}

void Analysis::refresh() {
  std::vector<double> residuals;
  attempt(time, residuals);
}

void Analysis::advance(double end, std::vector<double> &residuals, const Log &log) {
  const double whole = end - time, slack = 1e-10 * whole;
  for (int cutbacks = 0; time < end;) {
    double next = time + std::ldexp(whole, -cutbacks);
    for (const Bolt &bolt : model.input.bolts)
      next = bolt.lock_time > time + slack ? std::min(next, bolt.lock_time) : next;
    next = next > end - slack ? end : next;
    const Values displacement = mechanics.displacement, heat_level = temperature();
    const double peak_force = mechanics.peak_force;
    try {
      attempt(next, residuals);
      for (const Joint &joint : model.joints)
        joint.interface().commit();
      time = next;
      cutbacks = std::max(cutbacks - 1, 0);
    } catch (const ConvergenceError &error) {
      mechanics.displacement = displacement;
      mechanics.peak_force = peak_force;
      if (auto &thermal = conductors[heat])
        thermal->level = heat_level;
      for (const Joint &joint : model.joints)
        joint.interface().revert();
      if (++cutbacks > model.input.maximum_cutbacks)
        throw ConvergenceError(fmt::format("at t = {:g}, {}", next, error.what()));
      log.say(fmt::format("  t = {:g} did not converge; cutting the step back", next));
    }
  }
}

} // namespace asperity::driver
