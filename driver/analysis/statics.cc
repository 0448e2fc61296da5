#include "analysis/statics.h"

#include "analysis/measure.h"
#include "analysis/thermal_coupling.h"
#include "base/stopwatch.h"

#include <sstream>

namespace asperity::driver {
namespace {

/// Times within this share of a step of each other are the same.
constexpr double same_time = 1e-10;

} // namespace

Statics::Statics(const Parts &parts, const Case &input)
    : mechanics(parts, input), parts(parts), loading(input.loading), solver(input.solver) {
  for (const Flow flow : all_flows)
    if (input.conducts[flow])
      conductors[flow] = std::make_unique<Conductor>(flow, parts, input);
  for (const Boundary &boundary : input.boundaries)
    boundary_names.push_back(boundary.heading.name);
  for (const Bolt &bolt : input.bolts)
    lock_times.push_back(bolt.lock_time);
  for (int step = 1; step <= loading.steps; ++step)
    set_time(loading.time_of(step));
}

std::vector<Problem *> Statics::conducting_problems() const {
  std::vector<Problem *> problems;
  for (const Flow flow : all_flows)
    if (conductors[flow])
      problems.push_back(conductors[flow]->problem.get());
  return problems;
}

void Statics::set_time(double next) {
  mechanics.problem->set_time({.time = next, .ramp = next / loading.time_of(1)});
  for (Problem *problem : conducting_problems())
    problem->set_time({next});
}

void Statics::attempt(double next, std::vector<double> &residuals) {
  set_time(next);
  if (parts.thermal_strain) {
    solve_with_expansion(mechanics, *conductors.heat, *parts.thermal_strain, solver.tolerance,
                         residuals);
  } else {
    mechanics.solve(residuals);
    if (conductors.heat)
      conductors.heat->solve();
  }
  if (conductors.current)
    conductors.current->solve();
}

/// An attempt ends early where a bolt locks.
double Statics::end_of_attempt(double end, double length, double slack) const {
  double next = time + length;
  for (const double lock_time : lock_times)
    if (lock_time > time + slack)
      next = std::min(next, lock_time);
  return next > end - slack ? end : next;
}

/// Each failure halves the length of an attempt, and each success doubles it again.
void Statics::advance(double end, std::vector<double> &residuals, const Log &log) {
  const double whole = end - time;
  int cutbacks = 0;
  while (time < end) {
    const double next = end_of_attempt(end, std::ldexp(whole, -cutbacks), same_time * whole);
    try {
      attempt(next, residuals);
    } catch (const ConvergenceError &error) {
      mechanics.revert();
      for (Problem *problem : conducting_problems())
        problem->revert();
      ++cutbacks;
      if (cutbacks > solver.maximum_cutbacks)
        throw ConvergenceError(fmt::format("at t = {:g}, {}", next, error.what()));
      log.say(fmt::format("  t = {:g} did not converge; cutting the step back", next));
      continue;
    }
    mechanics.commit();
    for (Problem *problem : conducting_problems())
      problem->commit();
    time = next;
    cutbacks = std::max(cutbacks - 1, 0);
  }
}

std::size_t Statics::count_micro_solves() const {
  std::size_t count = 0;
  for (const Joint &joint : parts.joints)
    count += joint.interface().micro_solves();
  return count;
}

StepResult Statics::solve_step(int step, const Log &log) {
  const Stopwatch stopwatch;
  StepResult result;
  advance(loading.time_of(step), result.residuals, log);
  const std::size_t solves = count_micro_solves() - counted_solves;
  counted_solves += solves;

  result.row = {{"step", double(step)},
                {"time", time},
                {"newton_iterations", double(result.residuals.size())},
                {"bem_solves", double(solves)},
                {"seconds", stopwatch.seconds()}};
  measure_boundaries(boundary_names, parts.regions, *mechanics.problem, conductors, result.row);
  for (std::size_t k = 0; k < parts.joints.size(); ++k) {
    result.points.push_back(measure_points(parts.joints[k], k, conductors));
    measure_joint(parts.joints[k], result.points.back(), result);
  }
  for (const auto &bolt : parts.bolts)
    measure_bolt(*bolt, result.row);
  return result;
}

State Statics::state() const {
  State state{mechanics.peak_force(),
              parts.displacement.in_mesh_order(mechanics.problem->solution())};
  for (const Flow flow : all_flows)
    if (conductors[flow])
      state.levels[flow] = parts.scalar.in_mesh_order(conductors[flow]->problem->solution());
  for (const auto &connection : parts.connections()) {
    std::ostringstream history;
    connection->interface().save(history);
    if (parts.scalar.ranks.rank == 0)
      state.histories[connection->heading.title()] = std::move(history).str();
  }
  return state;
}

void Statics::restore(const State &state, int step) {
  time = loading.time_of(step);
  mechanics.start_from(parts.displacement.from_mesh_order(state.displacement), state.peak_force);
  for (const Flow flow : all_flows)
    if (conductors[flow])
      conductors[flow]->problem->start_from(parts.scalar.from_mesh_order(state.levels[flow]));
  for (const auto &connection : parts.connections()) {
    std::istringstream history(state.histories.at(connection->heading.title()));
    connection->interface().load(history);
  }
}

void Statics::refresh() {
  std::vector<double> residuals;
  attempt(time, residuals);
}

} // namespace asperity::driver
