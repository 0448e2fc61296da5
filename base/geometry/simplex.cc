#include "base/geometry/simplex.h"

#include <algorithm>

namespace asperity {
namespace {

/// The way from `from` to `to` at which the segment is nearest to a position.
double share_along(const Vector3 &from, const Vector3 &to, const Vector3 &position) {
  const Vector3 way = to - from;
  return std::clamp(dot(position - from, way) / dot(way, way), 0.0, 1.0);
}

std::vector<Box> boxes_around(const std::vector<Simplex> &simplices) {
  std::vector<Box> boxes(simplices.size());
  for (std::size_t k = 0; k < boxes.size(); ++k)
    for (std::size_t c = 0; c < simplices[k].count; ++c)
      boxes[k].add(simplices[k].corners[c]);
  return boxes;
}

} // namespace

Vector3 Simplex::middle() const {
  Vector3 weights{};
  std::fill_n(weights.begin(), count, 1 / double(count));
  return at(weights);
}

Vector3 Simplex::nearest_to(const Vector3 &position) const {
  if (count == 1)
    return {1, 0, 0};
  if (count == 3) {
    const std::array<Vector3, 3> slopes = gradients();
    const Vector3 weights = Vector3{1, 0, 0} + slopes * (position - corners[0]);
    if (std::ranges::min(weights) >= 0)
      return weights;
  }
  Vector3 best{};
  double least = HUGE_VAL;
  for (std::size_t to = 1; to < count; ++to)
    for (std::size_t from = 0; from < to; ++from) {
      Vector3 weights{};
      weights[to] = share_along(corners[from], corners[to], position);
      weights[from] = 1 - weights[to];
      if (const double distance = norm(at(weights) - position); distance < least) {
        least = distance;
        best = weights;
      }
    }
  return best;
}

double Simplex::measure() const {
  if (count < 3)
    return count == 1 ? 1 : norm(corners[1] - corners[0]);
  return norm(cross(corners[1] - corners[0], corners[2] - corners[0])) / 2;
}

Vector3 Simplex::normal() const {
  const Vector3 second = count == 2 ? Vector3{0, 0, 1} : corners[2] - corners[0];
  return normalised(cross(corners[1] - corners[0], second));
}

std::array<Vector3, 3> Simplex::gradients() const {
  if (count == 2) {
    const Vector3 way = corners[1] - corners[0];
    const Vector3 rising = (1 / dot(way, way)) * way;
    return {-1 * rising, rising, {}};
  }
  const Vector3 scaled_normal = (0.5 / measure()) * normal();
  std::array<Vector3, 3> found{};
  for (std::size_t c = 0; c < 3; ++c)
    found[c] = cross(scaled_normal, corners[(c + 2) % 3] - corners[(c + 1) % 3]);
  return found;
}

SimplexIndex::SimplexIndex(std::vector<Simplex> given)
    : simplices(std::move(given)), index(boxes_around(simplices)) {}

/// The nearest box bounds the distance, and any box within that may hold a nearer place.
SimplexIndex::Place SimplexIndex::nearest(const Vector3 &position,
                                          const std::function<bool(std::size_t)> &accept) const {
  Place best;
  const auto consider = [&](std::size_t k) {
    const Vector3 weights = simplices[k].nearest_to(position);
    const Vector3 place = simplices[k].at(weights);
    if (const double distance = norm(place - position); distance < best.distance)
      best = {k, weights, place, distance};
  };
  const std::vector<std::size_t> first = index.nearest(position, 1, accept);
  if (first.empty())
    return best;
  consider(first[0]);
  for (const std::size_t k : index.near({position, position}, best.distance))
    if (!accept || accept(k))
      consider(k);
  return best;
}

} // namespace asperity
