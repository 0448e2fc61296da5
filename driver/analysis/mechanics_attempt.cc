// How the mechanics get through one attempt. After each balance they ask whether it still holds:
// whether the deflection counts, a body yields, or a joint has slid away from its partners. If so,
// they take that up, and the attempt is balanced again.
#include "analysis/mechanics.h"

#include "fem/linear_settings.h"
#include "physics/inertia_relief.h"

namespace asperity::driver {
namespace {

/// In sizes of a face: the slip that asks for a large deflection, and that for a new pairing.
constexpr double far_slip = 0.25;
constexpr double slip_between_pairings = 0.1;
constexpr int most_pairings = 5; // in one attempt

/// A greater estimate says only that the effect is great.
constexpr double trusted_effect = 0.2;

constexpr double tolerated_change_of_force = 0.1;

constexpr double prediction_tolerance = 1e-4;

/// Beyond this elastic strain, Hooke's law in Green's strain is no real material's.
constexpr double greatest_elastic_strain = 0.1;

/// The greatest against friction, in sizes of a face. Collective.
double slip_under(const Vector &move, const Joint &joint) {
  if (!joint.input.has_friction())
    return 0;
  const std::vector<Vector3> jumps = joint.connection->jump_changes(move);
  double greatest = 0;
  for (std::size_t k = 0; k < jumps.size(); ++k)
    greatest = std::max(greatest, std::hypot(jumps[k][0], jumps[k][1]) /
                                      joint.interface().points()[k].face_size);
  return greatest;
}

double normal_force(const Joint &joint) {
  const Interface &interface = joint.interface();
  double sum = 0;
  for (std::size_t k = 0; k < interface.points().size(); ++k)
    sum += interface.points()[k].weight * interface.results()[k].pressure();
  return sum;
}

/// Of what is given on top of the meshed gap.
bool has_uneven_gap(const Interface &interface) {
  constexpr double round_off = 1e-9; // of a face's size
  const auto given = [](const IntegrationPoint &point) {
    return point.initial_gap - point.meshed_gap;
  };
  return std::ranges::any_of(interface.points(), [&](const IntegrationPoint &point) {
    return std::abs(given(point) - given(interface.points()[0])) > round_off * point.face_size;
  });
}

} // namespace

bool Mechanics::may_take_up_large_deflection() const {
  return input.solver.large_deflection == LargeDeflection::automatic && !deflection.is_large();
}

bool Mechanics::may_be_unstable() {
  if (is_moving())
    return false;
  if (may_take_up_large_deflection())
    return check.may_buckle(*problem, *parts.solid, *boundary_loads, relief.get(), parts.regions);
  const bool was_indefinite = parts.solid->regularisations() > seen_regularisations;
  seen_regularisations = parts.solid->regularisations();
  return deflection.is_large() && (now.share == 1 || was_indefinite);
}

void Mechanics::take_up_large_deflection(const std::string &reason) {
  problem->revert();
  deflection.make_large();
  deflection.follow(problem->solution());
  deflection.commit();
  for (const auto &connection : parts.connections())
    connection->follow_faces();
  set_theory({true, parts.solid->theory().yields});
  awaits_prediction = !is_moving();
  reason_for_large = reason;
  log.say("Large deflection: " + reason);
}

void Mechanics::take_up_yield() {
  if (parts.solid->theory().yields)
    return;
  set_theory({deflection.is_large(), true});
  check.forget();
  log.note("Yield", fmt::format("from t = {:g}", now.time));
}

void Mechanics::begin_attempt() {
  if (is_moving() && motion->begin_attempt(problem->committed_solution(), now.seconds))
    problem->system().discard_factor();
  pairings = 0;
  roughly_paired.clear();
  const bool takes_long_steps = deflection.is_large() && !is_moving();
  awaits_prediction = takes_long_steps && (has_failed || has_slid_far);
  may_extrapolate = takes_long_steps && !awaits_prediction;
}

Vector Mechanics::move_of_attempt() const {
  Vector move = problem->solution();
  move -= problem->committed_solution();
  return move;
}

/// Friction works with the normal force of an attempt's end, so over a long way that must not
/// change much.
bool Mechanics::wants_shorter_attempt() const {
  if (!deflection.is_large())
    return false;
  const Vector move = move_of_attempt();
  for (std::size_t j = 0; j < normal_forces.size(); ++j) {
    const auto [less, more] = std::minmax({normal_forces[j], normal_force(parts.joints[j])});
    if (more - less > tolerated_change_of_force * more &&
        slip_under(move, parts.joints[j]) > far_slip)
      return true;
  }
  return false;
}

void Mechanics::remember_attempt() {
  const Vector move = move_of_attempt();
  extrapolation.commit(move);
  has_slid_far =
      deflection.is_large() && std::ranges::any_of(parts.joints, [&](const Joint &joint) {
        return slip_under(move, joint) > slip_between_pairings;
      });
  normal_forces.resize(parts.joints.size());
  std::ranges::transform(parts.joints, normal_forces.begin(), normal_force);
}

/// A step starts with its joints stuck, so one that slides far would first shear the parts grossly.
/// With the bulk's tangent kept, that does no harm, and shows where the faces end up.
void Mechanics::predict(std::vector<double> &residuals) {
  NewtonSettings rough = settings;
  rough.tolerance = std::max(prediction_tolerance, settings.tolerance);
  rough.least_scale = std::max(settings.least_scale, rough.tolerance * peak);
  const auto solve_linearised = [&](Stiffening stiffening) {
    try {
      linearise(stiffening);
      problem->solve(rough, residuals);
    } catch (const ConvergenceError &) {
      problem->revert();
      problem->stop_linearising();
      throw;
    }
    problem->stop_linearising();
  };
  try {
    solve_linearised(Stiffening::included);
  } catch (const SingularMatrix &) { // with its frames held, a pin's stresses may tip it over
    solve_linearised(Stiffening::left_out);
  }
  roughly_paired = pair_slid_joints();
}

/// A part that has slid off falls onto the points that such a joint keeps far away.
void Mechanics::refuse_parted_joints() const {
  for (const Joint &joint : parts.joints)
    if (joint.interface().has_slid_apart() && normal_force(joint) > 0)
      throw ConvergenceError(fmt::format(
          "the faces of {} have slid past each other, and then nothing holds the part that it "
          "carried. Shorten the way, or prescribe a displacement in place of the force.",
          joint.input.heading.title()));
}

void Mechanics::solve(std::vector<double> &residuals) try {
  const auto can_slide = [](const Joint &joint) { return !joint.input.is_tie; };
  if (std::exchange(awaits_prediction, false) && std::ranges::any_of(parts.joints, can_slide))
    predict(residuals);
  balance(residuals);
} catch (const NoEquilibrium &) {
  refuse_parted_joints();
  throw;
}

/// The prediction leaves a part that turns too large, and the gap of a pairing made there is a
/// little off. So those joints are paired once more.
std::set<const Joint *> Mechanics::pair_slid_joints() {
  std::set<const Joint *> slid = std::exchange(roughly_paired, {});
  for (const Joint &joint : parts.joints)
    if (!joint.input.is_tie && joint.interface().slip_since_pairing() > slip_between_pairings)
      slid.insert(&joint);
  for (const Joint *joint : slid) {
    const std::string title = joint->input.heading.title();
    if (pairings == most_pairings)
      throw NoEquilibrium(title + " slides on whenever its faces are paired again");
    joint->connection->pair_again(problem->solution(), problem->committed_solution());
    log.note(title + " slides", "its faces are paired again as it goes");
    if (!joint->input.conforming && !joint->interface().has_slid_apart() &&
        has_uneven_gap(joint->interface()))
      log.warn(title + " slides, and its given initial gap is not uniform. That gap moves with the "
                       "first of its Faces, so name first the face that it describes.");
  }
  if (!slid.empty())
    ++pairings;
  return slid;
}

std::optional<Mechanics::Need> Mechanics::need_for_large_deflection() {
  for (const Joint &joint : parts.joints)
    if (!joint.input.is_tie && joint.interface().slip_since_pairing() > far_slip)
      return Need{
          fmt::format("{} slides by over a quarter of a cell", joint.input.heading.title())};
  if (is_moving())
    return need_in_motion();
  if (!check.is_due(problem->solution(), now))
    return std::nullopt;
  const DeflectionCheck::Effect effect =
      check.measure(*problem, *parts.solid, *boundary_loads, relief.get(), parts.regions);
  if (!effect.counts())
    return std::nullopt;
  if (effect.greatest() > trusted_effect)
    return Need{fmt::format("it moves the answer by over {:g} %", 100 * trusted_effect)};
  const char *moved = effect.on_displacements > effect.on_reactions ? "displacement" : "reaction";
  return Need{fmt::format("it moves a {} by about {:.2g} %", moved, 100 * effect.greatest()), true};
}

bool Mechanics::settle() {
  const Solid &solid = *parts.solid;
  if (const std::optional<Need> need =
          may_take_up_large_deflection() ? need_for_large_deflection() : std::nullopt) {
    const Vector found = problem->solution();
    const bool yields = solid.theory().yields || (solid.can_yield() && solid.would_yield(found));
    take_up_large_deflection(fmt::format("on from t = {:g}, where {}", now.time, need->reason));
    if (need->is_slight) {
      awaits_prediction = false;
      if (yields)
        take_up_yield();
      problem->go_to(found);
    }
    return false;
  }
  if (!solid.theory().yields && solid.can_yield() && solid.would_yield(problem->solution())) {
    take_up_yield();
    return false;
  }
  if (!deflection.is_large())
    return true;
  if (!pair_slid_joints().empty())
    return false;
  refuse_parted_joints();

  if (const SolidCells::Peak &strain = solid.greatest_elastic_strain();
      strain.value > greatest_elastic_strain)
    log.warn(
        fmt::format("The elastic strain in the body {} passes {:g} %. Beyond that Hooke's law is "
                    "no real material's, and rubber in compression is far too soft with it.",
                    quote(solid.cells.bodies[strain.body].name), 100 * greatest_elastic_strain));
  return true;
}

} // namespace asperity::driver
