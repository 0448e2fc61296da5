// A normal law with friction. Its convex p(g) is taken as a sum of springs, and each gets a slider;
// see Sliders. The springs come from the surface's shared elastic curve, or from a point's own
// solves once its heights have changed.
#include "plugin/laws/friction.h"

#include <atomic>
#include <cmath>

namespace asperity::laws {
namespace {

/// A point that carries less than this share of the modulus gets the springs of that pressure.
constexpr double least_sampled_pressure = 1e-7;

/// The curve's slope is taken over this share of the closure.
constexpr double slope_difference = 1e-6;

struct Cache {
  std::any normal;
  std::vector<Spring> own; // of the committed heights, once they have changed
  std::vector<double> stretches;
  std::size_t attempt = 0;
};

class FrictionLaw : public LawWithFriction {
public:
  FrictionLaw(std::shared_ptr<const ContactLaw> normal, const LawInput &input, ElasticCurve curve)
      : LawWithFriction(std::move(normal), input), ladder(std::move(curve)) {}
  FrictionLaw(const FrictionLaw &usual, std::vector<double> further_rungs)
      : LawWithFriction(usual), ladder(usual.ladder.curve, std::move(further_rungs)) {}

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    LawState state{jump,
                   normal->evaluate(jump, {point.history, point.context, cache_of(point).normal})};
    add_shear(closed_sliders(state, point), state, point);
    return std::move(state.response);
  }

  LawState project(const Vector3 &jump, const Vector3 &traction, double compliance,
                   const LawPoint &point) const override;

  bool can_focus(const PointHistory &history) const override {
    return !wears && history.losses.empty();
  }
  FocusedFriction focused(const LawPoint &point, double finest) const override;

  std::size_t micro_solves() const override { return normal->micro_solves() + own_solves; }

private:
  static Cache &cache_of(const LawPoint &point) {
    if (point.cache.type() != typeid(Cache))
      point.cache = Cache{};
    return std::any_cast<Cache &>(point.cache);
  }

  const Cache *own_curve(const LawPoint &point) const;
  Sliders closed_sliders(const LawState &state, const LawPoint &point) const;
  static void add_shear(const Sliders &sliders, LawState &state, const LawPoint &point);

  SpringLadder ladder;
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
  const double pressure =
      std::max(history.traction[2] / scale, least_sampled_pressure * solver.settings().modulus);
  std::size_t solves = 0;
  cache.own = own_springs(solver, history.losses, pressure, solves);
  own_solves += solves;
  cache.attempt = point.context.attempt;
  cache.stretches =
      resampled(history.values, cache.own, history.jump[2] / scale, mu / ratio * scale);
  return &cache;
}

/// The sliders that a normal state has closed.
Sliders FrictionLaw::closed_sliders(const LawState &state, const LawPoint &point) const {
  const double closure = state.jump[2];
  const double pressure = state.response.traction[2];
  const double scale = point.context.height_scale;
  const Cache *own = pressure > 0 ? own_curve(point) : nullptr;
  std::vector<Spring> springs = own != nullptr ? own->own : ladder.closed_at(closure / scale);
  for (Spring &spring : springs)
    spring.start *= scale;
  // Newly loaded cells may touch below the first spring of the committed curve.
  if (own != nullptr && springs[0].start >= closure)
    springs[0].start = closure - pressure / springs[0].stiffness;
  std::erase_if(springs, [&](const Spring &spring) { return spring.start >= closure; });
  const std::vector<double> &committed = own != nullptr ? own->stretches : point.history.values;
  return {springs, committed, closure, pressure, mu, ratio};
}

void FrictionLaw::add_shear(const Sliders &sliders, LawState &state, const LawPoint &point) {
  const Vector3 &start = point.history.jump;
  if (!state.response.history)
    state.response.history = point.history;
  sliders.add_to(state.response, {state.jump[0] - start[0], state.jump[1] - start[1]});
}

LawState FrictionLaw::project(const Vector3 &jump, const Vector3 &traction, double compliance,
                              const LawPoint &point) const {
  const LawPoint inner{point.history, point.context, cache_of(point).normal};
  LawState state = normal->project(jump, traction, compliance, inner);
  Sliders sliders = closed_sliders(state, point);
  project_slip(sliders, jump, traction, compliance, point.history, state);

  const bool slip_wears = normal->traits().carries_shear && !point.context.sliding_distance;
  if (slip_wears) {
    state = normal->project({state.jump[0], state.jump[1], jump[2]}, traction, compliance, inner);
    sliders = closed_sliders(state, point);
  }
  add_shear(sliders, state, point);
  return state;
}

FocusedFriction FrictionLaw::focused(const LawPoint &point, double finest) const {
  const double scale = point.context.height_scale;
  const double closure = point.history.jump[2] / scale;
  const double pressure = ladder.curve.pressure(closure);
  const double run = slope_difference * closure;
  const double rise = pressure - ladder.curve.pressure(closure - run);
  const double length = rise > 0 ? run * pressure / rise : closure; // p / K
  std::vector<double> rungs = focus_offsets(finest);
  for (double &rung : rungs)
    rung = closure + rung * length;

  const auto law = std::make_shared<const FrictionLaw>(*this, std::move(rungs));
  return {law, resampled(point.history.values, law->ladder.closed_at(closure), closure,
                         mu / ratio * scale)};
}

} // namespace

LawWithFriction::LawWithFriction(std::shared_ptr<const ContactLaw> normal, const LawInput &input)
    : normal(std::move(normal)), mu(input.friction_coefficient), wears(input.wear_coefficient > 0) {
  const bem::CompositeModuli moduli = composite(input.first, input.second);
  ratio = moduli.shear_modulus / moduli.modulus;
}

/// Newton would otherwise swing from gross slip one way to gross slip the other, past a stick that
/// is narrow beside the bodies' own give.
void LawWithFriction::project_slip(const Sliders &sliders, const Vector3 &jump,
                                   const Vector3 &traction, double compliance,
                                   const PointHistory &history, LawState &state) {
  const Vector3 &start = history.jump;
  const Slip given = {jump[0] - start[0], jump[1] - start[1]};
  const Slip target = {given[0] + compliance * traction[0], given[1] + compliance * traction[1]};
  const Slip slip = sliders.project(given, target, compliance);
  state.jump = {start[0] + slip[0], start[1] + slip[1], state.jump[2]};
}

std::shared_ptr<const ContactLaw> with_friction(std::shared_ptr<const ContactLaw> normal,
                                                const LawInput &input, ElasticCurve curve) {
  if (input.friction_coefficient == 0)
    return normal;
  return std::make_shared<const FrictionLaw>(std::move(normal), input, std::move(curve));
}

} // namespace asperity::laws
