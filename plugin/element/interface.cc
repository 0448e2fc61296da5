#include "base/fail.h"
#include "plugin/element/state.h"
#include "plugin/laws/conductance.h"

#include <set>

namespace asperity {
namespace {

/// The relative round-off of a jump.
constexpr double jump_round_off = 1e-14;

/// A plain step may use this share of a point's way to full contact.
constexpr double usable_way = 0.8;

/// A point with less than this share of the way left is let through, to the law's stiff
/// continuation.
constexpr double arrived = 1e-6;

/// A state that misses the solution by more than this share has not been brought up to it.
constexpr double greatest_lag = 1e-3;

double conductance_at(const detail::InterfaceState &state, std::size_t k,
                      const Conduction &conduction) {
  const PointResult &result = state.results[k];
  const auto &point = state.points[k];
  const bool just_touches = std::abs(result.closure()) <= state.touch_tolerance;
  const OwnConductance own =
      point.law->conductance(just_touches ? 0 : result.closure(), point.context);
  const double conductivity =
      conduction.conductivities.empty() ? conduction.conductivity : conduction.conductivities.at(k);
  return laws::conductance_of(
      {own, point.traits.modulus, result.stiffness, result.area_fraction, result.mean_gap},
      {conductivity, conduction.gas_conductivity, conduction.film_resistance,
       conduction.is_electrical, conduction.is_only_flow, conduction.gas_jump_distance});
}

} // namespace

Interface::Interface() = default;
Interface::~Interface() = default;

const std::vector<IntegrationPoint> &Interface::points() const { return state->geometry; }
const std::vector<PointResult> &Interface::results() const { return state->results; }
const std::vector<std::string> &Interface::warnings() const { return state->warnings; }
const ContactLaw &Interface::law(std::size_t point) const { return *state->points.at(point).law; }
bool Interface::matching() const { return state->matching; }
double Interface::nearest_unpaired() const { return state->nearest_unpaired; }
bool Interface::is_rounded() const { return state->is_rounded; }
double Interface::sense() const { return state->sense; }
const std::vector<std::uint64_t> &Interface::unknowns() const { return state->dofs; }

double Interface::height_scale(std::size_t point) const {
  return state->points.at(point).context.height_scale;
}

std::vector<Matrix3> Interface::tangents() const {
  std::vector<Matrix3> found(points().size());
  for (std::size_t k = 0; k < found.size(); ++k)
    found[k] = state->linearise(k).tangent;
  return found;
}

std::vector<double> Interface::conductance(const Conduction &conduction) const {
  std::vector<double> found;
  found.reserve(points().size());
  for (std::size_t k = 0; k < points().size(); ++k)
    found.push_back(conduction.known ? conduction.known(points()[k].position,
                                                        std::max(results()[k].pressure(), 0.0))
                                     : conductance_at(*state, k, conduction));
  return found;
}

/// The points come in turn, so that a table's solves have all threads.
std::vector<bem::GapFlow> Interface::gap_flows(bool has_slip) const {
  std::vector<bem::GapFlow> found(points().size());
  state->ranks.together([&] {
    for (std::size_t k = 0; k < found.size(); ++k) {
      if (!state->evaluates(k))
        continue;
      const auto &point = state->points[k];
      const std::optional<bem::GapFlow> flow =
          point.law->flow(results()[k].closure(), point.trial ? *point.trial : point.history,
                          point.context, has_slip);
      if (!flow)
        fail("The law at ({:g}) has no surface, so nothing tells how a fluid passes there.",
             fmt::join(points()[k].position, ", "));
      found[k] = *flow;
    }
  });
  state->ranks.sum(
      {&found[0].viscous.x.value, found.size() * (sizeof(bem::GapFlow) / sizeof(double))});
  return found;
}

std::vector<double> Interface::fresh_dissipation() const {
  std::vector<double> found(points().size());
  for (std::size_t k = 0; k < found.size(); ++k)
    found[k] = results()[k].dissipation - state->committed[k].dissipation;
  return found;
}

double Interface::misfit() const {
  double force = 0;
  for (std::size_t k = 0; k < points().size(); ++k) {
    const auto &point = state->points[k];
    force += points()[k].weight * point.bulk_stiffness * norm(point.jump - results()[k].jump);
  }
  return force;
}

bool Interface::converged(double tolerance) const {
  double allowed = 0;
  for (std::size_t k = 0; k < points().size(); ++k) {
    const auto &point = state->points[k];
    const bool never_evaluated = point.stale && point.context.attempt == 0;
    if (point.held || never_evaluated)
      return false;
    const double round_off = jump_round_off * point.bulk_stiffness * norm(point.jump);
    allowed += points()[k].weight * (tolerance * std::abs(results()[k].pressure()) + round_off);
  }
  return misfit() <= allowed;
}

void Interface::set_time(double time) { state->set_time(time); }

void Interface::set_widening(double widening) {
  state->widening = widening;
  if (state->as_committed)
    state->as_committed->widening = widening;
}

void Interface::hold(const std::vector<std::size_t> &points) {
  for (const std::size_t k : points)
    state->points.at(k).held = true;
}

void Interface::steady(double share) {
  for (auto &point : state->points)
    point.spring = std::max(point.spring, share * point.bulk_stiffness);
}

void Interface::decouple() {
  for (auto &point : state->points)
    point.is_decoupled = true;
}

double Interface::excess_work() const { return state->excess_work; }
void Interface::undo_update() { state->undo_update(); }

void Interface::commit() {
  if (state->awaits_law)
    fail("commit() was called before the law has seen a solution at this time. Call assemble() or "
         "add_forces() with the solution first, and update() after each solve.");
  double scale = 0;
  for (std::size_t k = 0; k < points().size(); ++k) {
    const auto &point = state->points[k];
    const double stretch = norm(point.jump) + state->touch_tolerance / greatest_lag;
    scale +=
        points()[k].weight * (std::abs(results()[k].pressure()) + point.bulk_stiffness * stretch);
  }
  if (state->awaits_update && misfit() > greatest_lag * scale)
    fail("commit() was called for a solution that update() has not seen, so the law's state lags "
         "behind it. Call update() after each solve, and commit once converged() holds.");
  state->commit();
}

void Interface::replace_state(std::unique_ptr<detail::InterfaceState> fresh) {
  state = std::move(fresh);
  ++revisions;
}

void Interface::revert() {
  if (state->as_committed)
    replace_state(std::move(state->as_committed));
  state->results = state->committed;
  state->awaits_update = false;
  state->displacements.clear();
  for (std::size_t k = 0; k < points().size(); ++k) {
    auto &point = state->points[k];
    point.jump = state->committed[k].jump;
    point.trial.reset();
    point.warnings.clear();
    point.stale = true;
    point.start_attempt();
  }
}

std::size_t Interface::micro_solves() const {
  std::set<const ContactLaw *> laws;
  double count = 0;
  for (const auto &point : state->points)
    if (laws.insert(point.law.get()).second)
      count += double(point.law->micro_solves());
  return std::size_t(state->ranks.sum(count));
}

void Interface::move_to(const Reader &solution, bool project) {
  const std::vector<double> values = state->values_of(solution);
  if (state->turn_frames(values))
    ++revisions;
  state->move_to(values, project);
}

std::vector<Vector3> Interface::read_jumps(const Reader &solution) const {
  return state->jumps_at(state->values_of(solution));
}

std::vector<Vector3> Interface::read_changes(const Reader &increment) const {
  return state->jumps(increment);
}

double Interface::limit_step(const Reader &increment) const {
  const std::vector<Vector3> change = state->jumps(increment);
  double share = 1;
  for (std::size_t k = 0; k < change.size(); ++k) {
    auto &point = state->points[k];
    if (point.projected || !state->evaluates(k))
      continue;
    const double limit = point.law->closure_limit({point.history, point.context, point.cache});
    const double way_left = limit - point.jump[2];
    const double closing = change[k][2];
    if (limit > 0 && way_left > arrived * limit && closing > 0)
      share = std::min(share, usable_way * way_left / closing);
  }
  return state->ranks.min(share);
}

Interface::Reader Interface::gather(const Reader &own, std::vector<std::uint64_t> dofs,
                                    const Ownership &ownership) {
  if (!ownership.owns)
    return own;
  std::sort(dofs.begin(), dofs.end());
  dofs.erase(std::unique(dofs.begin(), dofs.end()), dofs.end());
  std::vector<double> values(dofs.size());
  for (std::size_t k = 0; k < dofs.size(); ++k)
    values[k] = ownership.owns(dofs[k]) ? own(dofs[k]) : 0;
  ownership.sum(values);
  return [dofs = std::move(dofs), values = std::move(values)](std::uint64_t dof) {
    return values[std::lower_bound(dofs.begin(), dofs.end(), dof) - dofs.begin()];
  };
}

double Interface::conduct(const ScalarField &field, const Conduction &conduction,
                          const Reader &level, const Constraints &constraints,
                          const RowAdder &matrix, const Adder &flows) const {
  if (level && !conduction.known && conduction.conductivities.empty() &&
      !(conduction.conductivity > 0))
    fail("The conductivity is {}. Give k, with 1/k = 1/k1 + 1/k2.", conduction.conductivity);
  const std::vector<double> per_area =
      level ? conductance(conduction) : std::vector<double>(points().size());
  return state->conduct(field, per_area, level, constraints, matrix, flows);
}

void Interface::multiply(const Reader &source, const Constraints &constraints,
                         const Adder &result) const {
  state->multiply(source, constraints, result);
}

void Interface::visit_couplings(const Constraints &constraints, const RowAdder &visit) const {
  state->assemble(constraints, visit, {}, true);
}

void Interface::add_to(const Constraints &constraints, const RowAdder &matrix,
                       const Adder &forces) const {
  state->assemble(constraints, matrix, forces, false);
}

} // namespace asperity
