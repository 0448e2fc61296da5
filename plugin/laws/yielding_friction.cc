// The sliders sit on the springs of the point's current curve of unloading, which changes while the
// surface yields. Cells keep their stretch through that, and new cells come without one. So a
// spring takes the stretch of the committed springs that fill the same range of the total
// stiffness, which leaves the shear as it was.
#include "plugin/laws/yielding_friction.h"

#include "plugin/laws/friction.h"
#include "plugin/laws/sliders.h"

namespace asperity::laws {
namespace {

/// The shear's slope along the closure is a difference over this share of the elastic closure.
constexpr double closure_difference = 1e-7;

/// The states of some springs' sliders, from those of others.
std::vector<double> carried_over(const std::vector<Spring> &before, std::span<const double> states,
                                 const std::vector<Spring> &now) {
  std::vector<double> found;
  found.reserve(SliderState::stride * now.size());
  std::size_t old = 0;
  double left = before.empty() ? 0 : before[0].stiffness; // of the old spring
  for (const Spring &spring : now) {
    SliderState state;
    for (double needed = spring.stiffness; needed > 0 && old < before.size();) {
      const double taken = std::min(needed, left);
      const Slip stretch = SliderState::read(states, old).stretch;
      for (std::size_t c = 0; c < stretch.size(); ++c)
        state.stretch[c] += taken / spring.stiffness * stretch[c];
      needed -= taken;
      left -= taken;
      if (left > 0)
        continue;
      ++old;
      left = old < before.size() ? before[old].stiffness : 0;
    }
    state.append_to(found);
  }
  return found;
}

class YieldingFrictionLaw : public LawWithFriction {
public:
  YieldingFrictionLaw(std::shared_ptr<const ContactLaw> normal, const LawInput &input,
                      std::shared_ptr<const UnloadingTable> table,
                      std::shared_ptr<const ContactLaw> by_own_heights)
      : LawWithFriction(std::move(normal), input), table(std::move(table)),
        by_own_heights(std::move(by_own_heights)), folder(input.micro.table_folder) {}

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    if (has_own_heights(point.history))
      return by_own_heights->evaluate(jump, point);
    LawState state{jump, normal->evaluate(jump, point)};
    add_shear(closed_in(state, point.history), state, point.history);
    return std::move(state.response);
  }

  LawState project(const Vector3 &jump, const Vector3 &traction, double compliance,
                   const LawPoint &point) const override;

  bool can_focus(const PointHistory &history) const override {
    return !wears && !has_own_heights(history);
  }
  FocusedFriction focused(const LawPoint &point, double finest) const override;

  std::size_t micro_solves() const override {
    return by_own_heights
               ? by_own_heights->micro_solves() + table->solves() + table->loading.solves()
               : normal->micro_solves();
  }
  void store() const override {
    normal->store();
    if (by_own_heights && !folder.empty()) {
      table->loading.store(folder);
      table->store(folder);
    }
  }

private:
  /// The sliders of one normal state, with the stretches that they refer to.
  struct Closed {
    std::vector<Spring> springs;
    std::vector<double> stretches;
    double closure = 0, pressure = 0;
  };

  bool has_own_heights(const PointHistory &history) const {
    const bool has_past = !history.losses.empty() || (!wears && !history.values.empty());
    return by_own_heights && has_past && !greatest_closure_in(history);
  }
  double greatest_closure(double closure, double pressure, const PointHistory &history) const;
  std::vector<Spring> springs_on(const UnloadingCurve &curve) const;
  Closed closed_at(double closure, double pressure, const PointHistory &history) const;
  Closed closed_in(const LawState &state, const PointHistory &history) const {
    return closed_at(state.jump[2], state.response.traction[2], history);
  }
  Sliders sliders_of(const Closed &closed) const {
    return {closed.springs, closed.stretches, closed.closure, closed.pressure, mu, ratio};
  }
  void add_shear(const Closed &closed, LawState &state, const PointHistory &history) const;

  std::shared_ptr<const UnloadingTable> table;
  std::shared_ptr<const ContactLaw> by_own_heights;
  std::filesystem::path folder;
  std::vector<double> further_pressures; // at which springs start, if focused
};

/// A closure that includes wear says nothing of the flattening, and the pressure then stands in.
double YieldingFrictionLaw::greatest_closure(double closure, double pressure,
                                             const PointHistory &history) const {
  const double before = greatest_closure_in(history).value_or(0);
  if (!wears || !(pressure > 0))
    return std::max(closure, before);
  return std::max(table->closure_under(pressure), before);
}

std::vector<Spring> YieldingFrictionLaw::springs_on(const UnloadingCurve &curve) const {
  if (further_pressures.empty())
    return curve.springs();
  std::vector<double> starts;
  starts.reserve(further_pressures.size());
  for (const double pressure : further_pressures)
    if (pressure < curve.peak.pressure)
      starts.push_back(curve.closure_at(pressure));
  return subdivided(curve.springs(), curve.peak.closure, starts);
}

/// The further springs keep their pressures, so they stay about the point when it yields again.
FocusedFriction YieldingFrictionLaw::focused(const LawPoint &point, double finest) const {
  const PointHistory &history = point.history;
  const double closure = history.jump[2];
  const double pressure = history.traction[2];
  const auto law = std::make_shared<YieldingFrictionLaw>(*this);
  for (const double offset : focus_offsets(finest))
    if (offset > -1)
      law->further_pressures.push_back(pressure * (1 + offset));

  const Closed closed = law->closed_at(closure, pressure, history);
  PointHistory changed{.values =
                           resampled(history.values, closed.springs, closed.closure, mu / ratio)};
  keep_greatest_closure(changed, greatest_closure(closure, pressure, history));
  return {law, std::move(changed.values)};
}

auto YieldingFrictionLaw::closed_at(double closure, double pressure,
                                    const PointHistory &history) const -> Closed {
  if (!(pressure > 0))
    return {};
  const double greatest = greatest_closure(closure, pressure, history);
  const double before = greatest_closure_in(history).value_or(0);
  const UnloadingCurve curve = table->from(greatest);
  Closed closed{springs_on(curve), history.values, curve.closure_at(pressure), pressure};
  if (greatest > before && before > 0)
    closed.stretches =
        carried_over(springs_on(table->from(before)), history.values, closed.springs);
  std::erase_if(closed.springs, [&](const Spring &one) { return one.start >= closed.closure; });
  return closed;
}

void YieldingFrictionLaw::add_shear(const Closed &closed, LawState &state,
                                    const PointHistory &history) const {
  Response &response = state.response;
  const double closure = state.jump[2];
  const double pressure = response.traction[2];
  const Slip slip = {state.jump[0] - history.jump[0], state.jump[1] - history.jump[1]};
  if (!response.history)
    response.history = history;
  sliders_of(closed).add_to(response, slip);
  if (!wears || response.history->losses.empty())
    keep_greatest_closure(*response.history, greatest_closure(closure, pressure, history));
  if (closed.springs.empty())
    return;

  const double step = closure_difference * (closed.closure - closed.springs[0].start);
  const Closed further =
      closed_at(closure + step, pressure + step * response.tangent[2][2], history);
  Response there;
  sliders_of(further).add_to(there, slip);
  for (std::size_t c = 0; c < 2; ++c)
    response.tangent[c][2] = (there.traction[c] - response.traction[c]) / step;
}

LawState YieldingFrictionLaw::project(const Vector3 &jump, const Vector3 &traction,
                                      double compliance, const LawPoint &point) const {
  if (has_own_heights(point.history))
    return by_own_heights->project(jump, traction, compliance, point);
  LawState state = normal->project(jump, traction, compliance, point);
  Closed closed = closed_in(state, point.history);
  project_slip(sliders_of(closed), jump, traction, compliance, point.history, state);
  if (wears && !point.context.sliding_distance) {
    state = normal->project({state.jump[0], state.jump[1], jump[2]}, traction, compliance, point);
    closed = closed_in(state, point.history);
  }
  add_shear(closed, state, point.history);
  return state;
}

} // namespace

std::shared_ptr<const ContactLaw>
with_yielding_friction(std::shared_ptr<const ContactLaw> normal, const LawInput &input,
                       std::shared_ptr<const UnloadingTable> table,
                       std::shared_ptr<const ContactLaw> by_own_heights) {
  return std::make_shared<const YieldingFrictionLaw>(std::move(normal), input, std::move(table),
                                                     std::move(by_own_heights));
}

} // namespace asperity::laws
