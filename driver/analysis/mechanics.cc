#include "analysis/mechanics.h"

#include "analysis/support_plan.h"
#include "physics/applied_loads.h"
#include "physics/fluid/wet_joints.h"
#include "physics/inertia_relief.h"
#include "physics/linkages.h"
#include "physics/rigid_levers.h"
#include "physics/spin.h"

namespace asperity::driver {
namespace {

/// Once the load is taken off, the residual is measured against this share of the peak force.
constexpr double remembered_share = 1e-3;

/// A displacement of this many times the model's size has diverged.
constexpr double runaway = 1e4;

/// What Newton usually needs with a joint.
constexpr double solves_in_a_step = 4.5;
constexpr double extra_at_first_touch = 3;

/// And with a bulk that is not linear.
constexpr double solves_in_a_nonlinear_step = 10;

/// A free structure is at its mean axes within this share of its displacement.
constexpr double off_mean_axes = 1e-9;
constexpr int most_moves_to_mean_axes = 30;

/// Lanczos's solves are fine ones, and count double.
constexpr double solves_for_modes = 80, solves_for_a_further_mode = 6;
constexpr double solves_per_step_of_an_amplitude = 20, usual_amplitudes = 8;

constexpr double usual_steps_in_time = 300;

double expected_solves(const Case &input) {
  double solves = input.interfaces.empty()
                      ? input.loading.steps
                      : extra_at_first_touch + solves_in_a_step * input.loading.steps;
  for (const Stage &stage : input.loading.stages)
    if (stage.has_inertia)
      solves +=
          solves_in_a_step * std::max<double>(stage.steps * stage.cycles, usual_steps_in_time);
  for (const ResponseInput &response : input.vibration.responses)
    if (!response.is_linear && !input.interfaces.empty())
      solves += solves_per_step_of_an_amplitude * response.steps * usual_amplitudes;
  if (input.vibration.finds_modes())
    solves += solves_for_modes + solves_for_a_further_mode * double(input.vibration.modes);
  for (const BackboneInput &backbone : input.vibration.backbones) {
    const double count =
        backbone.amplitudes.empty() ? usual_amplitudes : double(backbone.amplitudes.size());
    solves += solves_per_step_of_an_amplitude * backbone.steps * count;
  }
  return solves;
}

RigidMotions::Connections connections_of(const Parts &parts, const Linkages &linkages) {
  RigidMotions::Connections connections{.linkages = linkages.rows};
  for (const Joint &joint : parts.joints)
    connections.joints.push_back(joint.connection.get());
  for (const auto &bolt : parts.bolts)
    connections.bolts.push_back(bolt.get());
  return connections;
}

} // namespace

Mechanics::Mechanics(const Parts &parts, const Case &input, Log &log)
    : deflection(parts.displacement, parts.regions), parts(parts), input(input),
      log(log), settings{.tolerance = input.solver.tolerance,
                         .maximum_iterations = input.solver.maximum_iterations,
                         .bound = runaway * parts.size} {
  problem = std::make_unique<Problem>(
      parts.displacement, deflection, plan_supports(parts, input, log), make_terms(),
      LinearSettings{input.solver.linear_method, expected_solves(input), name(), &log});
  levers->set_groups(problem->plan.rigid_groups);
}

Terms Mechanics::make_terms() {
  const Field &field = parts.displacement;
  boundary_loads = std::make_shared<AppliedLoads>(field, deflection);
  boundary_loads->add_boundaries(mechanical_loads, input.boundaries, parts.regions);
  Terms terms = {parts.solid, boundary_loads};

  if (input.gravity)
    body_loads.emplace_back("weight", make_weight(field, *parts.mass, input.gravity));
  if (std::ranges::any_of(input.bodies, [](const Body &body) { return bool(body.force); })) {
    const auto on_bodies = std::make_shared<AppliedLoads>(field, deflection);
    for (const auto &[body, region] : parts.body_regions)
      if (input.bodies[body].force)
        on_bodies->add(body_force(input.bodies[body], region), region);
    body_loads.emplace_back("body forces", on_bodies);
  }
  if (input.spin)
    body_loads.emplace_back(
        "centrifugal force",
        std::make_shared<Spin>(field, input.spin, *parts.mass, *parts.mass_matrix, deflection));
  for (const auto &[title, load] : body_loads)
    terms.push_back(load);
  if (input.solver.inertia_relief) {
    relief = std::make_shared<InertiaRelief>(field, *parts.mass, deflection,
                                             input.solver.inertia_relief_origin);
    terms.push_back(relief);
  }

  if (input.loading.has_inertia())
    terms.push_back(motion.emplace(parts, input).inertia);

  terms.insert(terms.end(), parts.bolts.begin(), parts.bolts.end());
  for (const auto &connection : parts.connections())
    terms.push_back(connection);
  if (parts.wet_joints) // after the joints, which turn their frames
    terms.push_back(parts.wet_joints);
  double modulus = 0;
  for (const Body &body : input.bodies)
    modulus = std::max(modulus, body.elasticity.young_modulus);
  linkages =
      std::make_shared<Linkages>(field, input.linkages, parts.regions, modulus * parts.cell_length);
  terms.push_back(linkages);
  levers = std::make_shared<RigidLevers>(field, input.boundaries, parts.regions, deflection);
  rigid_motions = std::make_shared<RigidMotions>(field, input.space, parts.pieces, parts.size,
                                                 connections_of(parts, *linkages));
  terms.insert(terms.end(), {levers, rigid_motions});
  return terms;
}

void Mechanics::begin_stage(std::size_t stage, Problem::StageStart start) {
  check.restart(start.solution);
  if (motion)
    motion->begin_stage(stage, *problem);
  problem->begin_stage(stage, std::move(start));
  rigid_motions->begin_stage(problem->plan, stage);
  rigid_motions->has_inertia = is_moving();
  for (const auto &bolt : parts.bolts) {
    bolt->starting_tension = bolt->tension();
    bolt->starting_shortening = bolt->total_shortening();
  }
  if (!input.loading.stages[stage].solves_mechanics)
    return;

  if (relief) {
    const auto free = rigid_motions->release_free_motions();
    if (free.size() > rigid_motions_in(input.space).size())
      log.warn("Under Inertia relief some parts are free against each other, even with every joint "
               "closed, so each accelerates on its own. If they should not, join them.");
    relief->set_motions(free);
    problem->set_time(input.loading.end_of(input.loading.stages[stage].steps_before + 1));
    if (!is_moving())
      problem->pin(relief->choose_pins(problem->restraint()));
  } else if (const std::optional<std::string> free = rigid_motions->never_held();
             free && !is_moving()) {
    const Heading &heading = input.loading.stages[stage].heading;
    fail("{}: nothing holds {}. Prescribe a Displacement there, on a point if need be, or for a "
         "free structure set Inertia relief. A joint without friction holds only across its faces.",
         input.loading.has_stages() ? heading.subject() : input.transcript.file.string(), *free);
  }
}

void Mechanics::set_time(const Instant &instant) {
  if (now.tightening && !instant.tightening) // the loads start from here
    check.restart(problem->solution());
  now = instant;
  problem->set_time(instant);
}

/// A shift to the mean axes changes no force in the linear theory. Under a large deflection it
/// turns the structure against its loads, so the balance is found again.
void Mechanics::balance(std::vector<double> &residuals, DisplacementControl *control) {
  settings.control = control;
  settings.has_inexact_tangent = deflection.is_large() && !deflection.is_frozen;
  settings.least_scale = remembered_share * peak;
  for (int move = 0; move < most_moves_to_mean_axes; ++move) {
    NewtonSettings once = settings;
    once.extrapolation = std::exchange(may_extrapolate, false) ? &extrapolation : nullptr;
    peak = std::max(peak, problem->solve(once, residuals).acting);
    if (!relief || is_moving()) // its loads are balanced, so it keeps its mean axes
      return;
    const Vector way = relief->way_to_mean_axes(problem->solution());
    const bool is_free_to_turn = !deflection.is_large() || deflection.is_frozen;
    if (!is_free_to_turn && way.linfty_norm() <= off_mean_axes * problem->solution().linfty_norm())
      return;
    problem->shift(way);
    if (is_free_to_turn)
      return;
  }
  throw NoEquilibrium("the free structure keeps turning under its loads");
}

void Mechanics::set_theory(const Theory &theory) {
  parts.solid->set_theory(theory);
  problem->system().expect_changes(solves_in_a_nonlinear_step * input.loading.steps);
}

void Mechanics::warn_of_loose_levers() {
  constexpr double noticed_lever = 0.1; // of the group's size
  for (std::size_t b = 0; b < input.boundaries.size(); ++b) {
    const Boundary &boundary = input.boundaries[b];
    const Region &region = parts.regions[b];
    const Vector3 force = boundary.force({}, now);
    const double work = std::abs(dot(force, region.reference_point - region.centroid));
    if (!boundary.is_rigid && work > noticed_lever * norm(force) * region.box.diagonal())
      log.warn(fmt::format("{}: the lever of its Force, from the group to the Reference point, is "
                           "left out of modes and buckling. Set Rigid = true to count it.",
                           boundary.heading.title()));
  }
}

void Mechanics::linearise(Stiffening stiffening) {
  if (motion) // the next attempt takes it up again
    motion->inertia->leave_out();
  levers->measure(problem->equilibrium().residual);
  problem->linearise(stiffening);
}

std::optional<std::string> Mechanics::loose_part() const { return rigid_motions->loose_now(); }

std::optional<Overload> Mechanics::overload() const {
  return find_overload(parts.displacement, *rigid_motions, parts.joints, parts.bolts,
                       problem->loads());
}

void Mechanics::commit() {
  if (is_moving())
    motion->commit(*problem, now.clock);
  remember_attempt();
  problem->commit();
  committed_peak = peak;
  has_failed = false;
}

void Mechanics::revert() {
  extrapolation.forget_attempt();
  problem->revert();
  peak = committed_peak;
  has_failed = true;
}

void Mechanics::start_from(const Vector &displacement, double peak_force) {
  problem->start_from(displacement);
  peak = peak_force;
  committed_peak = peak_force;
}

Wrench Mechanics::total_of(const Vector &forces) const {
  const Field &field = parts.displacement;
  std::vector<Wrench> total(1);
  for (std::size_t node = field.first_node; field.owns(node); ++node)
    total[0].add(problem->position_of(node), field.value_at(node, forces));
  sum_over_ranks(field.ranks, total);
  return total[0];
}

std::vector<NamedWrench> Mechanics::body_totals() const {
  std::vector<NamedWrench> totals;
  for (const auto &[title, load] : body_loads) {
    Vector inner = parts.displacement.zero;
    Vector outer = parts.displacement.zero;
    Residual sums{inner, outer};
    load->add_residual(problem->solution(), sums);
    totals.push_back({title, total_of(outer)});
  }
  if (!linkages->rows.empty())
    totals.push_back({"springs and equations", total_of(linkages->forces(problem->solution()))});
  if (is_moving()) {
    const Wrench inertia = total_of(motion->inertial_forces());
    totals.push_back({relief ? "inertia of the vibration" : "inertia",
                      {-1 * inertia.force, -1 * inertia.moment}});
  }
  if (relief) {
    const Wrench inertia = total_of(relief->inertia());
    totals.push_back({"inertia", {-1 * inertia.force, -1 * inertia.moment}});
  }
  return totals;
}

} // namespace asperity::driver
