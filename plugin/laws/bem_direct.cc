// The law "bem": a micro solve at every point, in every iteration. With a hardness or wear, each
// point keeps the height that its cells have lost. A surface whose heights are multiplied by s
// gives s p(g / s), so one solver serves every height scale.
#include "plugin/laws/friction.h"
#include "plugin/laws/known_states.h"
#include "plugin/laws/surface_law.h"
#include "plugin/laws/yielding_friction.h"

#include <atomic>
#include <cmath>

namespace asperity::laws {
namespace {

/// The straight continuation starts this share short of full contact, as in a table.
constexpr double short_of_the_limit = 0x1p-20;

/// A secant needs two closures that differ by more than this share.
constexpr double shortest_secant = 1e-6;

/// A point's last solve, and the fixed point's passes, which must not fall within an attempt.
struct WarmStart {
  KnownStates::State state;
  std::size_t attempt = 0;
  int passes = 0;
};

class DirectLaw : public SurfaceLaw {
public:
  explicit DirectLaw(const LawInput &input)
      : SurfaceLaw(input), micro(input.micro), wear(input.wear_coefficient),
        changes_heights(wear > 0 || std::isfinite(input.hardness)),
        stiff(full_contact_stiffness(solver)) {
    own_traits.projects = micro.correction == bem::Correction::exact;
    own_traits.has_memory =
        changes_heights || micro.tangent == Tangent::secant || !own_traits.projects;
    own_traits.carries_shear = wear > 0; // the pressure depends on the slip that wears
    own_traits.symmetric = wear == 0;
  }

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    return project(jump, {}, 0, point).response;
  }
  LawState project(const Vector3 &jump, const Vector3 &traction, double compliance,
                   const LawPoint &point) const override;

  double closure_limit(const LawPoint &point) const override {
    return wear > 0 ? HUGE_VAL : height_scale(point) * solver.closure_limit();
  }
  std::optional<bem::GapFlow> flow(double closure, const PointHistory &history,
                                   const PointContext &context, bool has_slip) const override;
  std::size_t micro_solves() const override { return solves + flows.solves(); }

private:
  KnownStates::State solve(bem::Load &load, const LawPoint &point) const;
  bem::CurvePoint solve_within_limit(bem::Load &load, const LawPoint &point,
                                     KnownStates::State &state) const;
  double quasi_newton_slope(const bem::Load &load, const bem::Solution &solution,
                            const LawPoint &point) const;

  MicroSettings micro;
  double wear;
  bool changes_heights;
  double stiff; // past full contact
  mutable KnownStates known;
  mutable std::atomic<std::size_t> solves = 0;
};

KnownStates::State DirectLaw::solve(bem::Load &load, const LawPoint &point) const {
  if (point.cache.type() != typeid(WarmStart))
    point.cache = WarmStart{};
  auto &cache = std::any_cast<WarmStart &>(point.cache);
  load.minimum_passes = cache.attempt == point.context.attempt ? cache.passes : 0;
  const auto start = changes_heights ? cache.state : known.nearest(load, cache.state);
  auto state = std::make_shared<const bem::Solution>(solver.solve(load, start.get()));
  solves += state->passes;
  if (state->pressure > 0)
    cache = {state, point.context.attempt, state->passes};
  if (!changes_heights)
    known.remember(state);
  return state;
}

/// Just short of full contact the law goes on along a straight, stiff line.
bem::CurvePoint DirectLaw::solve_within_limit(bem::Load &load, const LawPoint &point,
                                              KnownStates::State &state) const {
  const double last = (1 - short_of_the_limit) * solver.closure_limit(load.losses);
  const double value = load.value, compliance = load.series_compliance;
  if (value <= last || compliance > 0 || load.wear > 0) {
    state = solve(load, point);
    if (state->closure <= last || load.wear > 0)
      return to_point(*state);
  }
  load.value = last;
  load.series_compliance = 0;
  state = solve(load, point);
  const double slope = std::isfinite(state->tangent) ? std::max(state->tangent, stiff) : stiff;
  const double step = (value - last - compliance * state->pressure) / (1 + compliance * slope);
  return {.closure = last + step,
          .pressure = state->pressure + step * slope,
          .stiffness = slope,
          .area_fraction = 1,
          .mean_gap = 0,
          .tangent = slope};
}

double DirectLaw::quasi_newton_slope(const bem::Load &load, const bem::Solution &solution,
                                     const LawPoint &point) const {
  const double scale = point.context.height_scale;
  const double run = solution.closure - point.history.jump[2] / scale;
  const double rise = solution.pressure - point.history.traction[2] / scale;
  if (micro.tangent == Tangent::secant && point.history.traction[2] > 0 &&
      std::abs(run) > shortest_secant * solution.closure && rise / run > 0)
    return rise / run;
  solves += solution.passes;
  return solver.difference_stiffness(load, solution, micro.perturbation);
}

LawState DirectLaw::project(const Vector3 &jump, const Vector3 &traction, double compliance,
                            const LawPoint &point) const {
  const PointHistory &history = point.history;
  const double scale = height_scale(point, &solver);
  const std::array slip = {jump[0] - history.jump[0], jump[1] - history.jump[1]};
  const auto &prescribed = point.context.sliding_distance;
  const double slid =
      prescribed ? std::abs(*prescribed - history.sliding_distance) : std::hypot(slip[0], slip[1]);
  bem::Load load{bem::Control::closure, (jump[2] + compliance * traction[2]) / scale, compliance,
                 wear * slid, history.losses};
  KnownStates::State state;
  bem::CurvePoint found = solve_within_limit(load, point, state);
  const bool full = found.closure > state->closure || std::isinf(found.stiffness);
  if (micro.tangent != Tangent::exact && found.pressure > 0 && !full)
    found.tangent = quasi_newton_slope(load, *state, point);
  if (std::isinf(found.stiffness))
    found.stiffness = stiff;
  if (std::isinf(found.tangent))
    found.tangent = stiff;

  Response response = to_response(found, scale);
  if (full)
    response.warnings.emplace_back(full_contact_warning);
  if (changes_heights) {
    PointHistory &trial = response.history.emplace(history);
    trial.losses = state->losses;
    trial.sliding_distance = prescribed.value_or(history.sliding_distance + slid);
    trial.worn_depth += load.wear * response.traction[2];
  }
  if (wear > 0 && !prescribed && slid > 0 && found.pressure > 0) {
    // More wear acts as an opening by the cells' pressure, averaged with their rates as weights.
    double weighted = 0, rates = 0;
    for (const bem::ContactCell &cell : state->contact) {
      weighted += cell.rate * cell.pressure;
      rates += cell.rate;
    }
    const double opening_per_distance = rates > 0 ? scale * weighted / rates * wear : 0;
    for (std::size_t c = 0; c < 2 && rates > 0; ++c)
      response.tangent[2][c] = -state->tangent * opening_per_distance * slip[c] / slid;
  }
  return {{jump[0], jump[1], scale * found.closure}, std::move(response)};
}

/// A point whose heights have changed has a gap of its own.
std::optional<bem::GapFlow> DirectLaw::flow(double closure, const PointHistory &history,
                                            const PointContext &context, bool has_slip) const {
  const double scale = context.height_scale;
  std::any cache;
  KnownStates::State state;
  bem::Load load{.value = closure / scale, .losses = history.losses};
  const bem::CurvePoint found = solve_within_limit(load, {history, context, cache}, state);
  if (history.losses.empty())
    return flows.at(found.mean_gap, HUGE_VAL, scale, has_slip);
  return scaled(solve_gap_flow(pool, {*state, NAN, {*state}}, has_slip), scale);
}

std::shared_ptr<const ContactLaw> create_direct(const LawInput &input) {
  auto law = std::make_shared<const DirectLaw>(input);
  if (input.friction_coefficient == 0)
    return law;
  LawInput exact = input;
  exact.micro.correction = bem::Correction::exact;
  LawInput elastic = exact;
  elastic.hardness = HUGE_VAL;
  const bem::Pool solver = make_pool(elastic);
  auto by_own_heights = with_friction(law, input, springs_of(make_table(solver, elastic), solver));
  if (!std::isfinite(input.hardness))
    return by_own_heights;
  const bem::Pool yielding = make_pool(exact);
  return with_yielding_friction(law, input,
                                make_unloading_table(yielding, make_table(yielding, exact), exact),
                                by_own_heights);
}

} // namespace

LawType bem_direct() {
  LawType type{"bem", "Solves the micro problem at every point, in every iteration.",
               create_direct};
  type.needs_surface = true;
  type.takes_hardness = true;
  type.takes_friction = true;
  type.takes_wear = true;
  return type;
}

} // namespace asperity::laws
