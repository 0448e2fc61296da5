// A normal law with sliders on its springs.
#include "plugin/laws/friction.h"

#include "base/fail.h"
#include "plugin/laws/sliders.h"

#include <atomic>

namespace asperity::laws {
namespace {

constexpr std::size_t stride = Sliders::stride;

struct Cache {
  std::any normal;
  std::vector<Spring> own; // of the committed heights, once they have changed
  std::vector<double> stretches;
  std::size_t attempt = 0;
};

/// The stretch that the committed state has at a limit, between the springs that it knew.
std::array<double, 2> stretch_at(const std::vector<double> &values, double limit) {
  for (std::size_t at = 0; at < values.size(); at += stride) {
    const bool last = at + stride == values.size();
    const double lower = last ? 0 : values[at + stride];
    if (lower > limit)
      continue;
    const double share = std::min(1.0, (limit - lower) / (values[at] - lower));
    return {std::lerp(last ? 0 : values[at + stride + 1], values[at + 1], share),
            std::lerp(last ? 0 : values[at + stride + 2], values[at + 2], share)};
  }
  return {};
}

class FrictionLaw : public ContactLaw {
public:
  FrictionLaw(std::shared_ptr<const ContactLaw> normal, const LawInput &input, ElasticCurve curve)
      : normal(std::move(normal)), ladder(std::move(curve)), mu(input.friction_coefficient) {
    const bem::CompositeModuli moduli = composite(input.first, input.second);
    ratio = moduli.shear_modulus / moduli.modulus;
  }

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    LawState state{jump,
                   normal->evaluate(jump, {point.history, point.context, cache_of(point).normal})};
    add_shear(state, point);
    return std::move(state.response);
  }

  LawState project(const Vector3 &jump, const Vector3 &traction, double compliance,
                   const LawPoint &point) const override;

  LawTraits traits() const override {
    LawTraits traits = normal->traits();
    traits.carries_shear = traits.has_memory = true;
    traits.symmetric = false;
    return traits;
  }
  double closure_limit(const LawPoint &point) const override {
    return normal->closure_limit(point);
  }
  PointHistory initial_history() const override { return normal->initial_history(); }
  const bem::ContactSolver *micro_solver() const override { return normal->micro_solver(); }
  std::size_t micro_solves() const override { return normal->micro_solves() + own_solves; }
  std::vector<std::pair<std::string, double>> facts() const override { return normal->facts(); }
  void store() const override { normal->store(); }

private:
  static Cache &cache_of(const LawPoint &point) {
    if (point.cache.type() != typeid(Cache))
      point.cache = Cache{};
    return std::any_cast<Cache &>(point.cache);
  }

  const Cache *own_curve(const LawPoint &point) const;
  template <class Use>
  void with_sliders(const LawState &state, const LawPoint &point, const Use &use) const;
  void add_shear(LawState &state, const LawPoint &point) const;

  std::shared_ptr<const ContactLaw> normal;
  SpringLadder ladder;
  double mu, ratio;
  mutable std::atomic<std::size_t> own_solves = 0;
};

/// The springs of a point whose committed heights have changed, with the committed stretches
/// carried over to them. They stay fixed within a step, which keeps the tangent consistent.
const Cache *FrictionLaw::own_curve(const LawPoint &point) const {
  const PointHistory &history = point.history;
  if (history.losses.empty() || !ladder.curve.solver)
    return nullptr;
  Cache &cache = cache_of(point);
  if (!cache.own.empty() && cache.attempt == point.context.attempt)
    return &cache;
  const double scale = point.context.height_scale;
  const bem::ContactSolver &solver = *ladder.curve.solver;
  const double pressure = std::max(history.traction[2] / scale, 1e-7 * solver.settings().modulus);
  std::size_t solves = 0;
  cache.own = own_springs(solver, history.losses, pressure, solves);
  own_solves += solves;
  cache.attempt = point.context.attempt;
  cache.stretches.clear();
  for (const Spring &spring : cache.own) {
    const double limit = mu / ratio * std::max(history.jump[2] - scale * spring.start, 0.0);
    const auto [first, second] = stretch_at(history.values, limit);
    cache.stretches.insert(cache.stretches.end(), {limit, first, second});
  }
  return &cache;
}

/// Calls use(sliders) with the sliders that a normal state has closed.
template <class Use>
void FrictionLaw::with_sliders(const LawState &state, const LawPoint &point, const Use &use) const {
  const double closure = state.jump[2], pressure = state.response.traction[2];
  const double scale = point.context.height_scale;
  const Cache *own = pressure > 0 ? own_curve(point) : nullptr;
  std::vector<Spring> springs = own != nullptr ? own->own : ladder.closed_at(closure / scale);
  for (Spring &spring : springs)
    spring.start *= scale;
  // Newly loaded cells may touch below the first spring of the committed curve.
  if (own != nullptr && springs[0].start >= closure)
    springs[0].start = closure - pressure / springs[0].stiffness;
  std::erase_if(springs, [&](const Spring &spring) { return spring.start >= closure; });
  use(Sliders(springs, own != nullptr ? own->stretches : point.history.values, closure, pressure,
              mu, ratio));
}

void FrictionLaw::add_shear(LawState &state, const LawPoint &point) const {
  const Vector3 &start = point.history.jump;
  if (!state.response.history)
    state.response.history = point.history;
  with_sliders(state, point, [&](const Sliders &sliders) {
    sliders.add_to(state.response, {state.jump[0] - start[0], state.jump[1] - start[1]});
  });
}

/// The slip is projected too. Newton would otherwise swing from gross slip one way to gross slip
/// the other, past a stick that is narrow beside the bodies' own give.
LawState FrictionLaw::project(const Vector3 &jump, const Vector3 &traction, double compliance,
                              const LawPoint &point) const {
  const LawPoint inner{point.history, point.context, cache_of(point).normal};
  const Vector3 &start = point.history.jump;
  LawState state = normal->project(jump, traction, compliance, inner);
  Sliders::Slip slip = {jump[0] - start[0], jump[1] - start[1]};
  const Sliders::Slip target = {slip[0] + compliance * traction[0],
                                slip[1] + compliance * traction[1]};
  with_sliders(state, point,
               [&](const Sliders &sliders) { slip = sliders.project(slip, target, compliance); });
  state.jump = {start[0] + slip[0], start[1] + slip[1], state.jump[2]};
  if (normal->traits().carries_shear && !point.context.sliding_distance) // the slip wears
    state = normal->project({state.jump[0], state.jump[1], jump[2]}, traction, compliance, inner);
  add_shear(state, point);
  return state;
}

} // namespace

std::shared_ptr<const ContactLaw> with_friction(std::shared_ptr<const ContactLaw> normal,
                                                const LawInput &input, ElasticCurve curve) {
  if (input.friction_coefficient == 0)
    return normal;
  if (curve.solver && std::isfinite(curve.solver->settings().hardness))
    fail("The law \"bem table\" cannot model friction with a hardness: its curve is not convex, "
         "and it knows no flattened surface. Use the law \"bem\".");
  return std::make_shared<const FrictionLaw>(std::move(normal), input, std::move(curve));
}

} // namespace asperity::laws
