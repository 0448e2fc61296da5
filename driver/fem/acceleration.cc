// Under a large deflection the tangent lacks the turning of a joint's frames, and the unsymmetric
// part of loads that follow their faces. Newton then creeps along the few motions that are soft
// enough to feel that. Anderson's method (J. ACM 12, 1965) finds the mix of the last iterates whose
// steps cancel best, and goes on from there.
#include "fem/acceleration.h"

#include "base/geometry/principal_axes.h"

namespace asperity::driver {
namespace {

constexpr std::size_t least_iterates = 2, most_iterates = 5;

/// A step that is less than this share of the last needs no help.
constexpr double quick_shrinking = 0.25;

/// A step that grows by this factor has met a change of the contact, after which older ones
/// mislead.
constexpr double sudden_growth = 2;

/// Steps that grow along one direction leave a balance that is unstable, as that of a bolt whose
/// head and nut both slide. They are lengthened, and more each time.
constexpr double same_direction = 0.9;
constexpr double longest_stride = 64;

/// First steps at such a cosine come from loads that go on as before. What the last one missed is
/// added at most so many times.
constexpr double same_loading = 0.98;
constexpr double longest_extrapolation = 2;

constexpr double least_pivot = 1e-12;

double cosine(const Vector &first, const Vector &second) {
  return first * second / (first.l2_norm() * second.l2_norm());
}

Vector difference(Vector first, const Vector &second) {
  first -= second;
  return first;
}

} // namespace

void Iterates::add(const Vector &solution, const Vector &step) {
  earlier.push_back({solution, step});
  if (earlier.size() > most_iterates)
    earlier.pop_front();
}

Vector Iterates::mixed_step(const Vector &solution, const Vector &step) const {
  std::vector<Vector> changes;
  for (const Iterate &iterate : earlier)
    changes.push_back(difference(step, iterate.step));
  Gram gram(changes.size());
  std::vector<double> shares;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    shares.push_back(changes[i] * step);
    for (std::size_t j = 0; j < changes.size(); ++j)
      gram.entries[i * changes.size() + j] = changes[i] * changes[j];
  }
  const std::vector<double> amounts = solve_along(gram.axes_above(least_pivot), shares);
  Vector better = step;
  for (std::size_t i = 0; i < changes.size(); ++i)
    better.add(-amounts[i], changes[i], -amounts[i], difference(solution, earlier[i].solution));
  return better;
}

std::optional<Vector> Acceleration::improve(const Vector &solution, const Vector &step) {
  const double shrinking = earlier.size() == 0 ? 1 : step.l2_norm() / earlier.last_step().l2_norm();
  const bool is_slow = earlier.size() >= least_iterates;
  std::optional<Vector> better;
  if (shrinking < quick_shrinking || shrinking > sudden_growth) {
    earlier.clear();
  } else if (is_slow && shrinking > 1 && cosine(step, earlier.last_step()) > same_direction) {
    stride = std::min(2 * stride, longest_stride);
    better = step;
    *better *= stride;
    earlier.clear();
  } else if (is_slow) {
    better = earlier.mixed_step(solution, step);
  }
  earlier.add(solution, step);
  return better;
}

void Extrapolation::improve(Vector &first_step) {
  current = first_step;
  if (!last || !(cosine(first_step, *last) > same_loading))
    return;
  const double ratio = first_step * *last / last->norm_sqr();
  first_step.add(std::min(ratio, longest_extrapolation), *missed);
}

void Extrapolation::commit(const Vector &move) {
  last = std::exchange(current, std::nullopt);
  if (last)
    missed = difference(move, *last);
}

} // namespace asperity::driver
