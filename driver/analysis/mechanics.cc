#include "analysis/mechanics.h"

#include "analysis/support_plan.h"
#include "physics/applied_loads.h"
#include "physics/inertia_relief.h"
#include "physics/overload.h"

namespace asperity::driver {
namespace {

/// Once the load is taken off, the residual is measured against this share of the peak force.
constexpr double remembered_share = 1e-3;

/// A displacement of this many times the model's size has diverged.
constexpr double runaway = 1e4;

/// What Newton usually needs with a joint.
constexpr double solves_in_a_step = 4.5;
constexpr double extra_at_first_touch = 3;

/// Lanczos's solves are fine ones, and count double.
constexpr double solves_for_modes = 80, solves_for_a_further_mode = 6;
constexpr double solves_per_step_of_an_amplitude = 20, usual_amplitudes = 8;

double expected_solves(const Case &input) {
  double solves = input.interfaces.empty()
                      ? input.loading.steps
                      : extra_at_first_touch + solves_in_a_step * input.loading.steps;
  if (input.vibration.modes > 0)
    solves += solves_for_modes + solves_for_a_further_mode * double(input.vibration.modes);
  for (const BackboneInput &backbone : input.vibration.backbones) {
    const double count =
        backbone.amplitudes.empty() ? usual_amplitudes : double(backbone.amplitudes.size());
    solves += solves_per_step_of_an_amplitude * backbone.steps * count;
  }
  return solves;
}

RigidMotions::Connections connections_of(const Parts &parts) {
  RigidMotions::Connections connections;
  for (const Joint &joint : parts.joints)
    connections.joints.push_back(joint.connection.get());
  for (const auto &bolt : parts.bolts)
    connections.bolts.push_back(bolt.get());
  return connections;
}

Wrench total_of(const Field &field, const Vector &forces) {
  std::vector<Wrench> total(1);
  for (std::size_t node = field.first_node; field.owns(node); ++node)
    total[0].add(field.position_of(node), field.value_at(node, forces));
  sum_over_ranks(field.ranks, total);
  return total[0];
}

/// Of a term that is a load alone.
Wrench total_of(const Field &field, Term &load) {
  Vector inner = field.zero;
  Vector outer = field.zero;
  Residual sums{inner, outer};
  load.add_residual(field.zero, sums);
  return total_of(field, outer);
}

} // namespace

Mechanics::Mechanics(const Parts &parts, const Case &input, Log &log)
    : parts(parts), input(input), settings{.tolerance = input.solver.tolerance,
                                           .maximum_iterations = input.solver.maximum_iterations,
                                           .bound = runaway * parts.size} {
  problem = std::make_unique<Problem>(
      parts.displacement, plan_supports(parts, input, log), make_terms(),
      LinearSettings{input.solver.linear_method, expected_solves(input), "displacement", &log});
}

Terms Mechanics::make_terms() {
  const Field &field = parts.displacement;
  const auto on_boundaries = std::make_shared<AppliedLoads>(field);
  on_boundaries->add_boundaries(mechanical_loads, input.boundaries, parts.regions);
  Terms terms = {parts.elasticity, on_boundaries};

  if (!parts.body_regions.empty()) {
    const auto on_bodies = std::make_shared<AppliedLoads>(field);
    for (const auto &[body, region] : parts.body_regions)
      on_bodies->add(body_force(input.bodies[body], region), region);
    body_forces = terms.emplace_back(on_bodies);
  }
  if (input.gravity)
    weight = terms.emplace_back(make_weight(field, *parts.mass, input.gravity));
  if (input.solver.inertia_relief) {
    relief =
        std::make_shared<InertiaRelief>(field, *parts.mass, input.solver.inertia_relief_origin);
    terms.push_back(relief);
  }
  if (parts.thermal_strain)
    terms.push_back(parts.thermal_strain);

  terms.insert(terms.end(), parts.bolts.begin(), parts.bolts.end());
  for (const auto &connection : parts.connections())
    terms.push_back(connection);
  rigid_motions = std::make_shared<RigidMotions>(field, input.space, parts.pieces, parts.size,
                                                 connections_of(parts));
  terms.push_back(rigid_motions);
  return terms;
}

void Mechanics::begin_stage(std::size_t stage, Problem::StageStart start) {
  problem->begin_stage(stage, std::move(start));
  rigid_motions->begin_stage(problem->plan, stage);

  if (relief) {
    const auto free = rigid_motions->release_free_motions();
    const std::size_t of_one_body = rigid_motions_in(input.space).size();
    surplus_motions = std::max(surplus_motions, std::max(free.size(), of_one_body) - of_one_body);
    relief->set_motions(free);
    problem->set_time(input.loading.end_of(input.loading.stages[stage].steps_before + 1));
    Constraints lines;
    problem->get_lines(lines);
    problem->pin(relief->choose_pins({problem->substitution(), lines}));
  } else if (const std::optional<std::string> free = rigid_motions->never_held()) {
    const Heading &heading = input.loading.stages[stage].heading;
    fail("{}: nothing holds {}. Prescribe a Displacement there, on a point if need be, or for a "
         "free structure set Inertia relief. A joint without friction holds only across its faces.",
         input.loading.has_stages() ? heading.subject() : input.transcript.file.string(), *free);
  }
}

std::optional<std::string> Mechanics::loose_part() const { return rigid_motions->loose_now(); }

void Mechanics::solve(std::vector<double> &residuals, Drive *drive) {
  settings.drive = drive;
  settings.least_scale = remembered_share * peak;
  peak = std::max(peak, problem->solve(settings, residuals).acting);
  if (relief)
    problem->shift(relief->way_to_mean_axes(problem->solution()));
}

std::optional<std::string> Mechanics::overload() const {
  return find_overload(parts.displacement, *rigid_motions, parts.joints, parts.bolts,
                       problem->loads());
}

void Mechanics::commit() {
  problem->commit();
  committed_peak = peak;
}

void Mechanics::revert() {
  problem->revert();
  peak = committed_peak;
}

void Mechanics::start_from(const Vector &displacement, double peak_force) {
  problem->start_from(displacement);
  peak = peak_force;
  committed_peak = peak_force;
}

std::vector<NamedWrench> Mechanics::body_totals() const {
  const Field &field = parts.displacement;
  std::vector<NamedWrench> totals;
  if (weight)
    totals.push_back({"weight", total_of(field, *weight)});
  if (body_forces)
    totals.push_back({"body forces", total_of(field, *body_forces)});
  if (relief) {
    const Wrench inertia = total_of(field, relief->inertia());
    totals.push_back({"inertia", {-1 * inertia.force, -1 * inertia.moment}});
  }
  return totals;
}

} // namespace asperity::driver
