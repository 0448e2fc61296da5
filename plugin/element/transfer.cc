// Moves the history onto new points. Each point takes that of the nearest old one. A law may keep
// vectors of its own in a point's frame, so the point takes the old tangents too.
#include "base/geometry/spatial_index.h"
#include "plugin/element/state.h"

#include <algorithm>
#include <map>

namespace asperity::detail {
namespace {

/// Unit vectors closer than this are equal.
constexpr double same_direction = 1e-12;

/// The old tangents, in the plane of the new normal. Where the other side now carries the points,
/// the jump has changed its sign, and so have they.
Matrix3 inherit_frame(const Matrix3 &old, const Matrix3 &own, int dimension) {
  const Vector3 &normal = own[2];
  const double sign = dot(old[2], normal) < 0 ? -1 : 1;
  const Vector3 in_plane = old[0] - dot(old[0], normal) * normal;
  if (norm(in_plane) < smooth_cosine) // the old point lies around an edge
    return own;
  const Vector3 first = sign * normalised(in_plane);
  if (dimension == 2)
    return {dot(first, own[0]) < 0 ? -1.0 * own[0] : own[0], own[1], normal};
  const Vector3 second = cross(normal, first);
  return {first, sign * dot(second, old[1]) < 0 ? -1.0 * second : second, normal};
}

bool same_surface(const std::optional<bem::Surface> &a, const std::optional<bem::Surface> &b) {
  if (!a || !b)
    return !a && !b;
  const auto same_height = [](double x, double y) {
    return x == y || (std::isnan(x) && std::isnan(y));
  };
  return a->grid().nx == b->grid().nx &&
         (a->heights().data() == b->heights().data() ||
          std::ranges::equal(a->heights(), b->heights(), same_height));
}

/// Whether one law's history means the same to the other, as when law_at makes its laws anew.
bool are_alike(const ContactLaw &a, const ContactLaw &b) {
  return typeid(a) == typeid(b) && a.traits().modulus == b.traits().modulus &&
         a.traits().starting_stiffness == b.traits().starting_stiffness &&
         same_surface(a.initial_history().surface, b.initial_history().surface);
}

/// The integral of a density over the points, or its mean.
double amount_of(double PointHistory::*density, const InterfaceState &state,
                 const std::vector<PointHistory> &histories, Kept kept) {
  double sum = 0;
  double area = 0;
  for (std::size_t k = 0; k < histories.size(); ++k) {
    sum += state.geometry[k].weight * histories[k].*density;
    area += state.geometry[k].weight;
  }
  return kept == Kept::means ? sum / area : sum;
}

} // namespace

void InterfaceState::take_frames(const std::vector<Matrix3> &frames) {
  for (std::size_t k = 0; k < own_frames.size(); ++k)
    geometry[k].frame = own_frames[k];
  own_frames.clear();
  bool differs = false;
  for (std::size_t k = 0; k < frames.size(); ++k)
    for (std::size_t c = 0; c < 2; ++c)
      differs = differs || norm(frames[k][c] - geometry[k].frame[c]) > same_direction;
  for (std::size_t k = 0; k < frames.size() && differs; ++k) {
    own_frames.push_back(geometry[k].frame);
    geometry[k].frame = frames[k];
  }
  for (std::size_t k = 0; k < followers.size(); ++k)
    followers[k].paired_frame = geometry[k].frame;
}

/// A node on an edge has a point for each side of it, which their normals tell apart.
std::vector<std::size_t>
InterfaceState::nearest_to(const std::vector<IntegrationPoint> &others) const {
  constexpr std::size_t most_sides_at_a_node = 8;
  std::vector<Vector3> positions;
  positions.reserve(geometry.size());
  for (const IntegrationPoint &point : geometry)
    positions.push_back(point.position);
  const SpatialIndex index(positions);
  std::vector<std::size_t> found;
  for (const IntegrationPoint &other : others) {
    std::size_t best = index.nearest(other.position, 1).at(0);
    const auto alignment = [&](std::size_t k) { return dot(geometry[k].frame[2], other.frame[2]); };
    for (const std::size_t k : index.nearest(other.position, most_sides_at_a_node))
      if (positions[k] == positions[best] && alignment(k) > alignment(best))
        best = k;
    found.push_back(best);
  }
  return found;
}

void InterfaceState::adopt_nearest(const InterfaceState &old, Kept kept) {
  const std::vector<std::size_t> nearest = old.nearest_to(geometry);
  const std::vector<PointHistory> before = old.gather_histories();
  warnings = old.warnings;

  std::vector<PointHistory> after;
  std::vector<Matrix3> frames;
  std::map<std::pair<const ContactLaw *, const ContactLaw *>, bool> alike;
  bool has_dropped = false;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const std::size_t from = nearest[k];
    PointHistory &history = after.emplace_back(before[from]);
    frames.push_back(inherit_frame(old.geometry[from].frame, geometry[k].frame, dimension));
    const std::pair<const ContactLaw *, const ContactLaw *> laws(old.points[from].law.get(),
                                                                 points[k].law.get());
    if (!alike.contains(laws))
      alike[laws] = laws.first == laws.second || are_alike(*laws.first, *laws.second);
    if (!alike[laws]) {
      has_dropped = has_dropped || !history.losses.empty() || !history.values.empty();
      history.losses.clear();
      history.values = points[k].history.values;
    }
    if (settings.sliding_distance)
      history.sliding_distance = settings.sliding_distance(geometry[k].position, history.time);
  }
  // Nearest values do not keep an integral, so they are scaled to it. What the points that are gone
  // have taken along is spread evenly.
  constexpr double greatest_factor = 2;
  for (const auto density : {&PointHistory::worn_depth, &PointHistory::dissipation}) {
    const double wanted = amount_of(density, old, before, kept);
    const double found = amount_of(density, *this, after, kept);
    const double factor = found > 0 ? std::min(wanted / found, greatest_factor) : 0;
    std::vector<PointHistory> ones(after.size());
    for (PointHistory &one : ones)
      one.*density = 1;
    const double even =
        std::max(wanted - factor * found, 0.0) / amount_of(density, *this, ones, kept);
    for (PointHistory &history : after)
      history.*density = factor * history.*density + even;
  }
  take_frames(frames);
  adopt(std::move(after));
  set_time(old.points.at(0).context.time);
  awaits_law = awaits_law || old.awaits_law;

  const std::string dropped =
      "Since the faces were paired again, some points have another law or surface than their "
      "nearest old point, so their flattening, wear and stick start afresh.";
  if (has_dropped && std::ranges::count(warnings, dropped) == 0)
    warnings.push_back(dropped);
}

} // namespace asperity::detail
