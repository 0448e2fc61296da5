// Partial slip after Ciavarella and Jäger. Each spring of the normal law gets G/E of its stiffness
// in shear, and a slider that slips at mu times its normal force. Stretches stand for the sliders.
#include "laws/friction.h"

#include "support/fail.h"

#include <atomic>

namespace asperity::laws {
namespace {

/// In the history's values, for each closed spring: its limit, and its stretch in two directions.
constexpr std::size_t stride = 3;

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
    Cache &cache = cache_of(point);
    return add_shear(normal->evaluate(jump, {point.history, point.context, cache.normal}), jump,
                     point);
  }

  Response project(const Vector3 &jump, double series_compliance,
                   const LawPoint &point) const override {
    Cache &cache = cache_of(point);
    Response response =
        normal->project(jump, series_compliance, {point.history, point.context, cache.normal});
    const double closure = jump[2] - series_compliance * response.traction[2];
    return add_shear(std::move(response), {jump[0], jump[1], closure}, point);
  }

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
  Response add_shear(Response response, const Vector3 &jump, const LawPoint &point) const;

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

Response FrictionLaw::add_shear(Response response, const Vector3 &jump,
                                const LawPoint &point) const {
  const PointHistory &history = point.history;
  const double pressure = response.traction[2], scale = point.context.height_scale;
  const Cache *own = pressure > 0 || !history.values.empty() ? own_curve(point) : nullptr;
  const std::vector<double> &before = own != nullptr ? own->stretches : history.values;
  std::vector<Spring> springs = own != nullptr ? own->own : ladder.closed_at(jump[2] / scale);
  // Newly loaded cells may touch below the first spring of the committed curve.
  if (own != nullptr && pressure > 0 && scale * springs[0].start >= jump[2])
    springs[0].start = (jump[2] - pressure / springs[0].stiffness) / scale;
  std::erase_if(springs, [&](const Spring &s) { return scale * s.start >= jump[2]; });

  // The limits are scaled so that they add up to exactly mu times the law's own pressure.
  double carried = 0, slope = 0;
  for (const Spring &spring : springs) {
    carried += spring.stiffness * (jump[2] - scale * spring.start);
    slope += spring.stiffness;
  }
  if (!response.history)
    response.history = history;
  PointHistory &trial = *response.history;
  trial.values.clear();
  if (pressure <= 0 || carried <= 0)
    return response;
  const double fit = pressure / carried;
  Vector3 fit_rate = response.tangent[2];
  fit_rate[2] -= fit * slope;

  trial.values.reserve(stride * springs.size());
  for (std::size_t k = 0; k < springs.size(); ++k) {
    const double overlap = jump[2] - scale * springs[k].start, limit = mu / ratio * fit * overlap;
    const double stiffness = ratio * springs[k].stiffness;
    std::array<double, 2> stretch{};
    for (std::size_t c = 0; c < 2; ++c)
      stretch[c] =
          jump[c] - history.jump[c] + (stride * k < before.size() ? before[stride * k + 1 + c] : 0);
    const double length = std::sqrt(stretch[0] * stretch[0] + stretch[1] * stretch[1]);
    // A slider at rest on its limit counts as stuck, which is right for a reversal.
    const bool slips = length > limit * (1 + 1e-9);
    const double kept = length > limit ? limit / length : 1;
    for (std::size_t i = 0; i < 2; ++i) {
      response.traction[i] += stiffness * kept * stretch[i];
      response.tangent[i][i] += stiffness * kept;
      if (!slips)
        continue;
      const double along = stiffness * stretch[i] / length;
      for (std::size_t j = 0; j < 2; ++j)
        response.tangent[i][j] -= along * kept * stretch[j] / length;
      for (std::size_t j = 0; j < 3; ++j)
        response.tangent[i][j] +=
            along * mu / ratio * (overlap * fit_rate[j] / carried + (j == 2 ? fit : 0));
    }
    trial.values.insert(trial.values.end(), {limit, kept * stretch[0], kept * stretch[1]});
    trial.dissipation += stiffness * limit * length * (1 - kept);
    response.slipping += slips ? springs[k].stiffness * overlap / carried : 0;
  }
  // In gross slip the true tangent is singular along the slip, and Newton needs a floor.
  for (std::size_t i = 0; i < 2; ++i)
    response.tangent[i][i] += 1e-9 * ratio * slope;
  return response;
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
