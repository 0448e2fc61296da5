#include "base/fail.h"
#include "plugin/element/state.h"

#include <set>

namespace asperity {

Interface::Interface() = default;
Interface::~Interface() = default;

const std::vector<IntegrationPoint> &Interface::points() const { return state->geometry; }
const std::vector<PointResult> &Interface::results() const { return state->results; }
const std::vector<std::string> &Interface::warnings() const { return state->warnings; }
const ContactLaw &Interface::law(std::size_t point) const { return *state->points.at(point).law; }
bool Interface::matching() const { return state->matching; }

double Interface::height_scale(std::size_t point) const {
  return state->points.at(point).context.height_scale;
}

std::vector<double> Interface::conductance(const Conduction &conduction) const {
  std::vector<double> found;
  for (std::size_t k = 0; k < points().size(); ++k) {
    const PointResult &result = results()[k];
    const double modulus = state->points[k].traits.modulus;
    if (!(modulus > 0) || (conduction.film_resistance > 0 && std::isnan(result.area_fraction)) ||
        (conduction.gas_conductivity > 0 && std::isnan(result.mean_gap)))
      fail("Conduction needs the law's modulus, a film its area fraction and a gas its mean gap, "
           "and this law does not give them all. Use a law that rests on a surface.");
    // Barber's analogy gives the constriction; the film lies in series and the gas in parallel.
    double solid = 2 * conduction.conductivity * result.stiffness / modulus;
    if (solid > 0 && conduction.film_resistance > 0)
      solid = 1 / (1 / solid + conduction.film_resistance / result.area_fraction);
    const bool has_gas = conduction.gas_conductivity > 0 && result.mean_gap > 0;
    found.push_back(solid + (has_gas ? conduction.gas_conductivity / result.mean_gap : 0));
  }
  return found;
}

bool Interface::converged(double tolerance) const {
  double mismatch = 0, allowed = 0;
  for (std::size_t k = 0; k < points().size(); ++k) {
    const auto &point = state->points[k];
    const PointResult &result = results()[k];
    if (point.held || (point.stale && point.context.attempt == 0))
      return false;
    const double weight = points()[k].weight;
    mismatch += weight * point.bulk_stiffness * norm(point.jump - result.jump);
    allowed += weight * (tolerance * std::abs(result.pressure()) +
                         1e-14 * point.bulk_stiffness * norm(point.jump));
  }
  return mismatch <= allowed;
}

void Interface::set_time(double time) {
  for (auto &point : state->points) {
    point.stale = point.stale || point.traits.has_memory;
    point.context.time = time;
    if (state->settings.sliding_distance)
      point.context.sliding_distance =
          state->settings.sliding_distance(point.context.position, time);
  }
}

void Interface::hold(const std::vector<std::size_t> &points) {
  for (const std::size_t k : points)
    state->points.at(k).held = true;
}

void Interface::commit() { state->commit(); }

void Interface::revert() {
  state->results = state->committed;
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

void Interface::move_to(const Reader &solution, bool project) { state->move_to(solution, project); }

double Interface::limit_step(const Reader &increment) const {
  const std::vector<Vector3> change = state->jumps(increment);
  std::vector<double> shares(state->ranks.size);
  double &share = shares[state->ranks.rank] = 1;
  for (std::size_t k = 0; k < change.size(); ++k) {
    auto &point = state->points[k];
    if (point.projected || !state->evaluates(k))
      continue;
    const double limit = point.law->closure_limit({point.history, point.context, point.cache});
    // A point that has all but arrived is let through, to the law's stiff continuation.
    if (const double left = limit - point.jump[2];
        limit > 0 && left > 1e-6 * limit && change[k][2] > 0)
      share = std::min(share, 0.8 * left / change[k][2]);
  }
  state->ranks.sum(shares);
  return *std::min_element(shares.begin(), shares.end());
}

void Interface::visit_couplings(const Constraints &constraints, const RowAdder &visit) const {
  state->assemble(constraints, visit, {}, true);
}

void Interface::add_to(const Constraints &constraints, const RowAdder &matrix,
                       const Adder &forces) const {
  state->assemble(constraints, matrix, forces, false);
}

} // namespace asperity
