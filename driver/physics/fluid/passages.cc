// The transmissivity spans many decades and ends at 0. Its cube root, the hydraulic gap, is nearly
// linear in the closure, so that is interpolated from the points to the cells. A logarithm would
// let one point that is about to seal choke its whole face.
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

/// Within the range of the face's own points.
template <class GapAt>
double interpolate_gap(const WetJoints::Stencil &stencil, const GapAt &gap_at) {
  double least = HUGE_VAL;
  double most = 0;
  double sum = 0;
  for (const auto &[point, weight] : stencil) {
    const double gap = gap_at(point);
    least = std::min(least, gap);
    most = std::max(most, gap);
    sum += weight * gap;
  }
  return std::clamp(sum, least, most);
}

/// By what passes through a further gap.
void widen(Passage &passage, double gap) {
  for (const auto &[values, power] : {std::pair{&passage.viscous, 3}, {&passage.slip, 2}})
    for (std::size_t axis = 0; axis < 2; ++axis)
      values->at(axis) =
          std::max(values->at(axis) + std::pow(gap, power), least_across * values->at(1 - axis));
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

Passage Passages::in_cell(std::size_t cell, Bound bound) const {
  const std::size_t joint = mesh.cells[cell].joint;
  Passage passage;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const auto viscous_gap = [&](std::size_t point) {
      return std::cbrt(at(joint, point, bound).viscous[axis]);
    };
    const auto slip_gap = [&](std::size_t point) {
      return std::sqrt(at(joint, point, bound).slip[axis]);
    };
    passage.viscous[axis] = std::pow(interpolate_gap(stencils[cell], viscous_gap), 3);
    passage.slip[axis] = std::pow(interpolate_gap(stencils[cell], slip_gap), 2);
    passage.is_sealed[axis] =
        passage.viscous[axis] == 0 ||
        holds_mostly(stencils[cell], [&](std::size_t point) { return viscous_gap(point) == 0; });
  }
  return passage;
}

double Passages::roughness_of(std::size_t cell) const {
  const std::vector<double> &at_points = of_joints.at(mesh.cells[cell].joint).roughness;
  return interpolate_gap(stencils[cell], [&](std::size_t point) { return at_points[point]; });
}

std::vector<Passage> Passages::smooth() const {
  std::vector<Passage> found(mesh.cells.size(), {.slip = {1, 1}});
  for (std::size_t k = 0; k < found.size(); ++k)
    if (!stencils[k].empty()) {
      found[k] = in_cell(k, Bound::none);
      widen(found[k], smoothing_gap * roughness_of(k));
    }
  return found;
}

/// Some weights of a stencil are below 0, so a bound is also held to its side of the value.
std::vector<Passage> Passages::sharp(Bound bound) const {
  std::vector<Passage> found(mesh.cells.size(), {.slip = {1, 1}});
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (stencils[k].empty())
      continue;
    const Passage own = in_cell(k, Bound::none);
    const Passage other = bound == Bound::none ? own : in_cell(k, bound);
    const auto further = [&](auto first, auto second) {
      return bound == Bound::low ? std::min(first, second) : std::max(first, second);
    };
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const bool is_open = further(!own.is_sealed[axis], !other.is_sealed[axis]);
      found[k].is_sealed[axis] = !is_open;
      found[k].viscous[axis] = is_open ? further(own.viscous[axis], other.viscous[axis]) : 0;
      found[k].slip[axis] = is_open ? further(own.slip[axis], other.slip[axis]) : 0;
    }
    widen(found[k], sealed_gap * roughness_of(k));
  }
  return found;
}

double Passages::evenness(std::size_t cell, std::size_t axis) const {
  double least = HUGE_VAL;
  double most = 0;
  for (const auto &[point, weight] : stencils[cell]) {
    const double gap = std::cbrt(at(mesh.cells[cell].joint, point).viscous[axis]);
    least = std::min(least, gap);
    most = std::max(most, gap);
  }
  return most > 0 ? least / most : 1;
}

} // namespace asperity::driver
