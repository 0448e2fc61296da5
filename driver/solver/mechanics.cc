#include "solver/mechanics.h"

#include "solver/elasticity.h"

#include <fmt/format.h>

namespace asperity::driver {
namespace {

double length(const Values &values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0));
}

double largest(const Values &values) {
  return std::accumulate(values.begin(), values.end(), 0.0,
                         [](double most, double value) { return std::max(most, std::abs(value)); });
}

/// The share of a joint's normal force on which a condition holds.
template <class Share> double force_share(const Joint &joint, const Share &share) {
  double part = 0, total = 0;
  for (std::size_t k = 0; k < joint.bodies.size(); ++k) {
    const double force =
        joint.interface().points()[k].weight * joint.interface().results()[k].pressure();
    part += force * share(k);
    total += force;
  }
  return total > 0 ? part / total : 0;
}

} // namespace

Mechanics::Mechanics(const Model &model)
    : model(model), loads(model),
      prescriptions(
          model, model.mesh.dimension,
          [](const Boundary &b, int c) -> const Expression & { return b.displacement.at(c); },
          [](int c) { return fmt::format("Displacement {}", "xyz"[c]); }),
      displacement(model.unknowns()), motions(model, prescriptions.fixed) {
  load(model.input.end_time, 1); // brings out a load that cannot be evaluated
}

LinearSystem &Mechanics::system() {
  if (linear)
    return *linear;
  LinearSystem::Settings settings = model.linear_settings(model.mesh.dimension);
  for (const Joint &joint : model.joints)
    settings.symmetric = settings.symmetric && joint.interface().law(0).traits().symmetric;
  settings.couple = [&](Pattern &pattern) {
    for (const Joint &joint : model.joints)
      joint.element->add_couplings(pattern);
  };
  linear = std::make_unique<LinearSystem>(model.mesh, model.ranks, model.discretisation->owned,
                                          settings);
  assemble_elasticity(model, *linear);
  linear->keep_as_bulk();
  return *linear;
}

void Mechanics::load(double time, double ramp) {
  applied = loads.at(time);
  prescribed.assign(model.unknowns(), 0);
  prescriptions.impose(time, prescribed);
  if (ramp >= 1)
    return;
  Values start(model.unknowns());
  const double early = 1e-12 * time;
  prescriptions.impose(early, start);
  const Values forces = loads.at(early).forces;
  for (std::size_t k = 0; k < start.size(); ++k) {
    prescribed[k] -= (1 - ramp) * start[k];
    applied.forces[k] -= (1 - ramp) * forces[k];
  }
}

Mechanics::Balance Mechanics::balance(const Values &thermal_forces) {
  residual.assign(model.unknowns(), 0);
  const double reach = largest(displacement);
  double contact = 0, sensitivity = 0;
  for (const Joint &joint : model.joints) {
    joint.element->add_forces(displacement, residual);
    for (std::size_t k = 0; k < joint.bodies.size(); ++k) {
      const double weight = joint.interface().points()[k].weight;
      const PointResult &result = joint.interface().results()[k];
      contact += std::pow(weight * norm(result.traction), 2);
      sensitivity += std::pow(weight * (result.tangent[0][0] + result.tangent[2][2]) *
                                  (reach + std::abs(result.closure())),
                              2);
    }
  }
  sensitivity += model.ranks.sum(system().add_bulk_product(displacement, residual));
  model.ranks.sum(residual);
  double free = 0, reactions = 0;
  for (std::size_t k = 0; k < residual.size(); ++k) {
    residual[k] -= applied.forces[k] + (thermal_forces.empty() ? 0 : thermal_forces[k]);
    (prescriptions.fixed[k] ? reactions : free) += residual[k] * residual[k];
  }
  return {std::sqrt(free),
          std::max({length(applied.forces), std::sqrt(reactions), std::sqrt(contact)}),
          1e-15 * std::sqrt(sensitivity)};
}

void Mechanics::iterate(const Values &thermal_forces, std::vector<double> &residuals) {
  const double tolerance = model.input.tolerance;
  for (int iteration = 0;; ++iteration) {
    const Balance now = balance(thermal_forces);
    const double scale = std::max(now.acting, 1e-3 * peak_force);
    const double allowed = std::max(tolerance * scale, now.round_off);
    if (iteration > 0)
      residuals.push_back(allowed > 0 ? now.residual * tolerance / allowed : 0);
    Values step(residual.size());
    for (std::size_t k = 0; k < step.size(); ++k)
      step[k] = prescriptions.fixed[k] ? prescribed[k] - displacement[k] : 0;
    bool converged = now.residual <= allowed && largest(step) == 0;
    for (const Joint &joint : model.joints) {
      const auto &results = joint.interface().results();
      converged = converged && (now.acting <= allowed || joint.interface().converged(tolerance));
      has_slid =
          has_slid || force_share(joint, [&](auto k) { return results[k].slipping; }) > 0.999;
      has_yielded = has_yielded ||
                    force_share(joint, [&](std::size_t k) {
                      const auto *solver = joint.interface().law(k).micro_solver();
                      return solver && results[k].pressure() > 0.97 * solver->settings().hardness;
                    }) > 0.5;
    }
    if (converged) {
      peak_force = std::max(peak_force, now.acting);
      return;
    }
    if (iteration == model.input.maximum_iterations)
      throw ConvergenceError(fmt::format("the residual is {:.1e} of the forces after {} iterations",
                                         now.residual / scale, iteration));

    if (const std::string loose = motions.secure(residual); !loose.empty()) {
      loose_body = iteration > 0 ? loose : "";
      balance(thermal_forces);
    }
    SparseMatrix &matrix = system().reset();
    for (const Joint &joint : model.joints)
      joint.element->add_tangent(displacement, matrix);
    Values rhs(residual.size());
    std::transform(residual.begin(), residual.end(), rhs.begin(), std::negate());
    // Far from balance the contact changes anyway, so a rough linear solve does as well.
    const double imbalance = largest(step) > 0 || scale == 0 ? 1 : now.residual / scale;
    system().solve(rhs, prescriptions.fixed, 0.1 * allowed, step,
                   std::clamp(0.1 * imbalance, 1e-6, 1e-2));

    double share = 1;
    for (const Joint &joint : model.joints)
      share = std::min(share, joint.element->step_length(step));
    for (std::size_t k = 0; k < step.size(); ++k)
      displacement[k] =
          prescriptions.fixed[k] && share == 1 ? prescribed[k] : displacement[k] + share * step[k];
    if (!(largest(displacement) < 1e4 * model.size))
      throw ConvergenceError("the displacements grow without bound");
    for (const Joint &joint : model.joints)
      joint.element->update(displacement);
  }
}

std::string Mechanics::diagnose() const {
  if (has_yielded)
    return "The pressure reaches the hardness, which is the most that the joint can carry. Lower "
           "the load, or check Hardness and its unit.";
  if (has_slid)
    return "A joint slips as a whole: its shear load passes the friction coefficient times its "
           "normal load. Lower the shear, or prescribe a displacement instead.";
  if (!loose_body.empty())
    return fmt::format("The joint opens, and then nothing holds {}. Check the sign of the load, or "
                       "prescribe a displacement.",
                       loose_body);
  return "Try more Steps, or raise Maximum iterations or Newton tolerance.";
}

void Mechanics::solve(const Values &thermal_forces, std::vector<double> &residuals) {
  loose_body.clear();
  has_slid = has_yielded = false;
  try {
    iterate(thermal_forces, residuals);
  } catch (const ConvergenceError &error) {
    std::string reason = error.what();
    throw ConvergenceError(reason.ends_with('.') ? reason : reason + ". " + diagnose());
  }
}

std::vector<Vector3> Mechanics::boundary_forces() const {
  std::vector<Vector3> forces = prescriptions.attribute(residual);
  for (std::size_t b = 0; b < forces.size(); ++b)
    forces[b] += applied.totals[b];
  return forces;
}

} // namespace asperity::driver
