// The transmissivity spans many decades, so its logarithm is interpolated from the points to the
// cells, and kept within the range of a face's own points.
#include "physics/fluid/passages.h"

#include <algorithm>

namespace asperity::driver {
namespace {

/// In Sq: the gap that a sealed place keeps for the push, and for the leak.
constexpr double smoothing_gap = 0.02, sealed_gap = 1e-5;

/// A surface that is quite flat counts as this rough, in sizes of the model.
constexpr double least_roughness = 1e-12;

/// Across a lay, less than this share of the value along it would be lost in round-off.
constexpr double least_across = 1e-10;

/// Not a half itself, which a regular mesh meets exactly.
constexpr double most_of_a_cell = 0.4931;

/// `value_at` is above 0, or NaN at a point that does not count. Those then take the least value.
template <class ValueAt>
double geometric_mean(const WetJoints::Stencil &stencil, const ValueAt &value_at) {
  double least = NAN;
  double most = NAN;
  for (const auto &[point, weight] : stencil) {
    least = std::fmin(least, value_at(point));
    most = std::fmax(most, value_at(point));
  }
  double sum = 0;
  for (const auto &[point, weight] : stencil)
    sum += weight * std::log(std::fmax(value_at(point), least) / least);
  return std::clamp(least * std::exp(sum), least, most);
}

void limit_lay(Passage &passage) {
  for (std::array<double, 2> *values : {&passage.viscous, &passage.slip})
    for (std::size_t axis = 0; axis < 2; ++axis)
      values->at(axis) = std::max(values->at(axis), least_across * values->at(1 - axis));
}

double bounded(const bem::Estimate &estimate, Passages::Bound bound) {
  if (bound == Passages::Bound::none || std::isnan(estimate.interval.low))
    return estimate.value;
  return bound == Passages::Bound::low ? estimate.interval.low : estimate.interval.high;
}

} // namespace

bool holds_mostly(const WetJoints::Stencil &stencil,
                  const std::function<bool(std::size_t)> &holds) {
  double share = 0;
  for (const auto &[point, weight] : stencil)
    share += holds(point) ? weight : 0;
  return share > most_of_a_cell;
}

Passages::Passages(WetJoints &wet, const std::vector<Joint> &joints, bool has_slip,
                   double model_size)
    : mesh(wet.mesh), stencils(wet.stencils()) {
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    if (!mesh.passes_fluid(joint))
      continue;
    OfJoint &own = of_joints[joint];
    own.has_lay = bool(joints[joint].input.lay);
    own.flows = joints[joint].interface().gap_flows(has_slip);
    own.roughness = wet.roughness(joint);
    for (double &sq : own.roughness)
      sq = std::max(sq, least_roughness * model_size);
  }
}

Passage Passages::at(std::size_t joint, std::size_t point, Bound bound) const {
  const OfJoint &own = of_joints.at(joint);
  const auto along_axes = [&](const bem::Transmissivity &part) {
    return std::array{bounded(own.has_lay ? part.x : part.isotropic, bound),
                      bounded(own.has_lay ? part.y : part.isotropic, bound)};
  };
  return {along_axes(own.flows[point].viscous), along_axes(own.flows[point].slip)};
}

bool Passages::has_interval(std::size_t joint) const {
  return std::ranges::none_of(of_joints.at(joint).flows, [](const bem::GapFlow &flow) {
    return std::isnan(flow.viscous.x.interval.low);
  });
}

std::vector<Passage> Passages::smooth() const {
  std::vector<Passage> found(mesh.cells.size(), {.slip = {1, 1}});
  for (std::size_t k = 0; k < found.size(); ++k) {
    const std::size_t joint = mesh.cells[k].joint;
    const auto least_gap = [&](std::size_t point) {
      return smoothing_gap * of_joints.at(joint).roughness[point];
    };
    for (std::size_t axis = 0; axis < 2 && !stencils[k].empty(); ++axis) {
      found[k].viscous[axis] = geometric_mean(stencils[k], [&](std::size_t point) {
        return at(joint, point).viscous[axis] + std::pow(least_gap(point), 3);
      });
      found[k].slip[axis] = geometric_mean(stencils[k], [&](std::size_t point) {
        return at(joint, point).slip[axis] + std::pow(least_gap(point), 2);
      });
    }
    limit_lay(found[k]);
  }
  return found;
}

std::vector<Passage> Passages::sharp(Bound bound) const {
  std::vector<Passage> found(mesh.cells.size(), {.slip = {1, 1}});
  for (std::size_t k = 0; k < found.size(); ++k) {
    const std::size_t joint = mesh.cells[k].joint;
    const WetJoints::Stencil &stencil = stencils[k];
    for (std::size_t axis = 0; axis < 2 && !stencil.empty(); ++axis) {
      const auto is_sealed = [&](std::size_t point) {
        return at(joint, point, bound).viscous[axis] == 0;
      };
      const double least_gap = sealed_gap * of_joints.at(joint).roughness[stencil[0].first];
      Passage &passage = found[k];
      passage.is_sealed[axis] = holds_mostly(stencil, is_sealed);
      for (const auto &[part, power] : {std::pair{&Passage::viscous, 3}, {&Passage::slip, 2}}) {
        const auto value_at = [&, part = part](std::size_t point) {
          const double value = (at(joint, point, bound).*part)[axis];
          return value > 0 ? value : NAN;
        };
        const double value = passage.is_sealed[axis] ? 0 : geometric_mean(stencil, value_at);
        (passage.*part)[axis] = std::fmax(value, std::pow(least_gap, power));
      }
    }
    limit_lay(found[k]);
  }
  return found;
}

} // namespace asperity::driver
