// The generalised-alpha method (Chung and Hulbert, 1993), in the form of Arnold and Bruls (2007),
// which balances the forces at the step's end, so that contact and reactions belong to that time:
//
//     (1 - am) b' + am b = (1 - af) a' + af a,     M a' + inner(u') = outer',
//     u' = u + h v + h^2 ((1/2 - beta) b + beta b'),     v' = v + h ((1 - gamma) b + gamma b').
//
// It damps a mode by (af - am)^3 (omega h)^3 / 2, which is 0.001 % at the usual 60 steps in a
// period, and takes 40 % a step off any that is far too fast, such as the chatter of a stiff joint.
// A load that jumps acts as if it rose over one step.
#include "analysis/motion.h"

#include "fem/gauge.h"

#include <numbers>

namespace asperity::driver {
namespace {

constexpr double spectral_radius = 0.6;
constexpr double alpha_m = (2 * spectral_radius - 1) / (spectral_radius + 1);
constexpr double alpha_f = spectral_radius / (spectral_radius + 1);
constexpr double newmark_gamma = 0.5 + alpha_f - alpha_m;
constexpr double newmark_beta = (newmark_gamma + 0.5) * (newmark_gamma + 0.5) / 4;

/// The mesh has no motion that needs steps below this share of a wave's time through a cell.
constexpr double shortest_in_transits = 0.02;

const std::string numbers_name = "numbers of the motion",
                  steps_of_motion_name = "steps of the motion";

std::string trace_name(const std::string &group) { return "trace of " + group; }

double least_transit_time(const Parts &parts, const std::vector<Body> &bodies) {
  double least = HUGE_VAL;
  for (const LocalMesh::Cell &cell : parts.mesh->cells) {
    double nearest = HUGE_VAL;
    for (std::size_t a = 0; a < cell.nodes.size(); ++a)
      for (std::size_t b = 0; b < a; ++b)
        if (const double way = norm(parts.mesh->nodes[cell.nodes[a]].position -
                                    parts.mesh->nodes[cell.nodes[b]].position);
            way > 0)
          nearest = std::min(nearest, way);
    const Body &body = bodies[cell.body];
    least = std::min(least, nearest * std::sqrt(body.density / body.elasticity.young_modulus));
  }
  return parts.displacement.ranks.min(least);
}

Vector outer_forces(const Problem &problem) {
  Vector forces = problem.loads();
  forces += problem.equilibrium().residual;
  return forces;
}

} // namespace

double lengthening_of_period(double steps_in_a_period) {
  const double angle = 2 * std::numbers::pi / steps_in_a_period;
  return 1 + angle * angle * (1.0 / 12 + std::pow(alpha_f - alpha_m, 2) / 4);
}

Motion::Motion(const Parts &parts, const Case &input)
    : inertia(std::make_shared<Inertia>(parts.displacement, *parts.mass_matrix, *parts.point_masses,
                                        *parts.solid)),
      parts(parts), input(input), field(parts.displacement),
      steps(input.solver.motion_tolerance,
            shortest_in_transits * least_transit_time(parts, input.bodies)),
      courses(field.ranks), state{field.zero, field.zero, field.zero}, inertial(field.zero),
      outer(field.zero), first_displacement(field.zero) {}

void Motion::start_from_rest(const Problem &problem, bool is_first) {
  state = {field.zero, field.zero, field.zero};
  inertial = field.zero;
  outer = *stage == 0 ? field.zero : outer_forces(problem);
  first_displacement = problem.solution();
  last_seconds = 0;
  all_traces.clear();
  field.ranks.together([&] {
    for (std::size_t k = 0; k < field.nodes.size() && is_first; ++k)
      for (int c = 0; c < field.components && !field.nodes[k].is_tied; ++c)
        owned(state.velocity)[field.unknown(k, c)] =
            input.bodies[field.nodes[k].body].initial_velocity.at(c)(
                {field.nodes[k].position, field.nodes[k].number});
  });
  field.follow_ties(state.velocity);
  const double kinetic = state.velocity * inertia->times_mass(state.velocity) / 2;
  account = {kinetic, kinetic, kinetic, kinetic, dissipated()};
}

void Motion::watch_loads() {
  courses.clear();
  for (std::size_t b = 0; b < input.boundaries.size(); ++b) {
    const Boundary &boundary = input.boundaries[b];
    const Region *region = &parts.regions[b];
    for (const VectorSchedule *load :
         {&boundary.displacement, &boundary.rotation, &boundary.traction, &boundary.force,
          &boundary.moment, &boundary.nodal_force})
      courses.add(*load, *stage, region);
    courses.add(boundary.pressure, *stage, region);
    courses.add(boundary.fluid_pressure, *stage, region);
    courses.add(boundary.normal_displacement, *stage, region);
  }
  for (const auto &[body, region] : parts.body_regions)
    courses.add(input.bodies[body].force, *stage, &region);
  for (const Linkage &linkage : input.linkages)
    courses.add(linkage.value, *stage, nullptr);
  for (const Bolt &bolt : input.bolts)
    courses.add(bolt.preload, *stage, nullptr);
  courses.add(input.gravity, *stage, nullptr);
}

void Motion::begin_stage(std::size_t next, const Problem &problem) {
  const bool is_new = std::exchange(stage, next) != next;
  if (!is_on()) {
    inertia->leave_out();
    return;
  }
  watch_loads();
  if (!is_new)
    return;
  const std::span<const Stage> earlier = std::span(input.loading.stages).first(next);
  const bool goes_on = next > 0 && earlier.back().has_inertia;
  if (!goes_on)
    start_from_rest(problem, std::ranges::none_of(earlier, &Stage::has_inertia));
  const Stage &own = input.loading.stages[next];
  steps.begin_stage(own.duration / own.steps, goes_on);
}

bool Motion::begin_attempt(const Vector &committed, double given_seconds) {
  seconds = given_seconds;
  start = committed;
  const double length = seconds > 0 ? seconds : last_seconds;
  const double before =
      std::exchange(factor, (1 - alpha_m) / ((1 - alpha_f) * newmark_beta * length * length));
  coasting = start;
  if (seconds == 0) {
    coasting.add(-1 / factor, state.acceleration);
  } else {
    // The blended acceleration belongs to a time that lies a share of a step before the true one's.
    const double ratio = last_seconds > 0 ? std::min(seconds / last_seconds, 2.0) : 1;
    blended_start = state.acceleration;
    blended_start.sadd(1 - ratio, ratio, state.blended);
    const double square = seconds * seconds;
    coasting.add(seconds, state.velocity, square * newmark_beta * alpha_f / (1 - alpha_m),
                 state.acceleration);
    coasting.add(square * (0.5 - newmark_beta - newmark_beta * alpha_m / (1 - alpha_m)),
                 blended_start);
  }
  inertia->set_acceleration(factor, coasting, inertial.l2_norm());
  return factor != before;
}

Motion::Kinematics Motion::at_end(const Vector &solution) const {
  Kinematics end{state.velocity, solution, blended_start};
  end.acceleration -= coasting;
  end.acceleration *= factor;
  end.blended *= -alpha_m;
  end.blended.add(1 - alpha_f, end.acceleration, alpha_f, state.acceleration);
  end.blended /= 1 - alpha_m;
  end.velocity.add(seconds * (1 - newmark_gamma), blended_start, seconds * newmark_gamma,
                   end.blended);
  return end;
}

bool Motion::accepts(const Vector &solution) {
  const auto size_of = [&](const Vector &vector) {
    return std::sqrt(std::max(vector * inertia->times_mass(vector), 0.0));
  };
  Kinematics end = at_end(solution);
  end.acceleration -= state.acceleration;
  return steps.accepts({.seconds = seconds,
                        .error = seconds * size_of(end.acceleration) / 12,
                        .speed = size_of(end.velocity),
                        .noise = input.solver.tolerance * size_of(solution) / seconds});
}

double Motion::dissipated() const {
  double sum = 0;
  for (const Joint &joint : parts.joints)
    for (std::size_t k = 0; k < joint.interface().points().size(); ++k)
      sum += joint.interface().points()[k].weight * joint.interface().results()[k].dissipation;
  return sum;
}

/// Works are summed by the trapezoid rule, which is exact for the strain energy of a linear body.
void Motion::commit(const Problem &problem, double clock) {
  state = at_end(problem.solution());
  last_seconds = seconds;
  Vector move = problem.solution();
  move -= start;
  const auto work_towards = [&](Vector &forces, Vector fresh) {
    const double work = (forces * move + fresh * move) / 2;
    forces = std::move(fresh);
    return work;
  };
  account.supplied += work_towards(outer, outer_forces(problem));
  account.inertial_work += work_towards(inertial, inertia->times_mass(state.acceleration));
  account.kinetic = state.velocity * inertia->times_mass(state.velocity) / 2;
  account.greatest_kinetic = std::max(account.greatest_kinetic, account.kinetic);

  for (const RingDownInput &ring_down : input.vibration.ring_downs) {
    const std::string &group = ring_down.measure_at.text;
    Trace &trace = all_traces[group];
    if (!trace.clocks.empty() &&
        trace.clocks.back() == clock) // another ring-down has the group too
      continue;
    trace.clocks.push_back(clock);
    trace.displacements.push_back(
        mean_over(parts.measured_regions.at(group), field, problem.solution()));
  }
}

MotionEnergies Motion::energies() const {
  if (!is_on())
    return {};
  const double friction = dissipated() - account.first_dissipation;
  return {.supplied = account.supplied,
          .kinetic = account.kinetic,
          .strain = account.supplied - account.inertial_work - friction,
          .friction = friction,
          .numerical = account.inertial_work - account.kinetic};
}

void Motion::save(State &saved) const {
  for (const auto &[group, trace] : all_traces) {
    std::vector<double> &list = saved.lists[trace_name(group)];
    for (std::size_t k = 0; k < trace.clocks.size(); ++k) {
      const auto [x, y, z] = trace.displacements[k];
      list.insert(list.end(), {trace.clocks[k], x, y, z});
    }
  }
  if (!is_on())
    return;
  saved.lists["velocity"] = field.in_mesh_order(state.velocity);
  saved.lists["acceleration"] = field.in_mesh_order(state.acceleration);
  saved.lists["blended acceleration"] = field.in_mesh_order(state.blended);
  saved.lists["outer forces"] = field.in_mesh_order(outer);
  saved.lists["origin of the motion"] = field.in_mesh_order(first_displacement);
  saved.lists[steps_of_motion_name] = steps.save();
  saved.lists[numbers_name] = {double(*stage),           last_seconds,    account.supplied,
                               account.inertial_work,    account.kinetic, account.greatest_kinetic,
                               account.first_dissipation};
}

void Motion::restore(const State &saved) {
  constexpr std::size_t in_a_sample = 4;
  all_traces.clear();
  for (const RingDownInput &ring_down : input.vibration.ring_downs) {
    const auto list = saved.lists.find(trace_name(ring_down.measure_at.text));
    if (list == saved.lists.end())
      continue;
    Trace trace;
    for (std::size_t at = 0; at < list->second.size(); at += in_a_sample) {
      trace.clocks.push_back(list->second[at]);
      trace.displacements.push_back(
          {list->second.at(at + 1), list->second.at(at + 2), list->second.at(at + 3)});
    }
    all_traces[ring_down.measure_at.text] = std::move(trace);
  }
  if (!saved.lists.contains(numbers_name))
    return;
  const auto vector = [&](const std::string &name) {
    return field.from_mesh_order(saved.lists.at(name));
  };
  state = {vector("velocity"), vector("acceleration"), vector("blended acceleration")};
  inertial = inertia->times_mass(state.acceleration);
  outer = vector("outer forces");
  first_displacement = vector("origin of the motion");
  steps.restore(saved.lists.at(steps_of_motion_name));
  const std::vector<double> &numbers = saved.lists.at(numbers_name);
  stage = std::size_t(numbers.at(0));
  last_seconds = numbers.at(1);
  account = {numbers.at(2), numbers.at(3), numbers.at(4), numbers.at(5), numbers.at(6)};
}

} // namespace asperity::driver
