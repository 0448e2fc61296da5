// A surface slides in itself under the rigid motions v with n . v = 0 all over it. They are the
// least eigenvectors of the sum of (n . v)^2, against that of v^2.
#include "base/geometry/own_motions.h"

#include "base/geometry/principal_axes.h"

namespace asperity {
namespace {

/// Normals with less doubt than this are those of a plane, and exact already.
constexpr double least_doubt = 1e-10;

/// A motion with less than this share of another's squared speed moves nothing, as on its own axis.
constexpr double least_speed_squared = 1e-10;

/// Near a motion's axis its direction means nothing. So a normal is turned by no more than so many
/// doubts, and this angle.
constexpr double most_doubts = 10, greatest_turn = 0.5;

/// It moves x by translation + rotation x arm.
struct Motion {
  Vector3 translation{}, rotation{};

  Vector3 at(const Vector3 &arm) const { return translation + cross(rotation, arm); }
};

Motion combine(const std::vector<Motion> &motions, const std::vector<double> &amounts,
               double factor) {
  Motion sum;
  for (std::size_t m = 0; m < motions.size(); ++m) {
    sum.translation += factor * amounts[m] * motions[m].translation;
    sum.rotation += factor * amounts[m] * motions[m].rotation;
  }
  return sum;
}

/// A patch about its centroid, with lengths in its rms radius and weights that add up to 1.
class Patch {
public:
  explicit Patch(const std::vector<DoubtfulNormal> &normals) : normals(normals) {
    for (const DoubtfulNormal &normal : normals)
      area += normal.weight;
    for (const DoubtfulNormal &normal : normals)
      centre += (normal.weight / area) * normal.place;
    for (const DoubtfulNormal &normal : normals) {
      radius += normal.weight / area * std::pow(norm(normal.place - centre), 2);
      doubt += normal.weight / area * normal.doubt * normal.doubt;
    }
    radius = std::sqrt(radius);
    doubt = std::sqrt(doubt);
  }

  Vector3 arm(const DoubtfulNormal &normal) const { return (1 / radius) * (normal.place - centre); }

  /// Adds how fast each motion moves a normal's place along a direction.
  void add_speeds(const std::vector<Motion> &motions, const DoubtfulNormal &normal,
                  const Vector3 &direction, Gram &gram) const {
    std::vector<double> speeds;
    speeds.reserve(motions.size());
    for (const Motion &motion : motions)
      speeds.push_back(dot(direction, motion.at(arm(normal))));
    gram.add(speeds, normal.weight / area);
  }

  /// All rigid motions, combined so that their velocities are orthonormal.
  std::vector<Motion> unit_motions(int dimension) const {
    std::vector<Motion> plain;
    for (int axis = 0; axis < 3; ++axis) {
      if (axis < dimension)
        plain.push_back({.translation = unit_matrix.at(axis)});
      if (dimension == 3 || axis == 2)
        plain.push_back({.rotation = unit_matrix.at(axis)});
    }
    Gram speeds(plain.size());
    for (const DoubtfulNormal &normal : normals)
      for (const Vector3 &axis : unit_matrix)
        add_speeds(plain, normal, axis, speeds);
    std::vector<Motion> found;
    for (const Gram::Axis &axis : speeds.axes_above(least_speed_squared))
      found.push_back(combine(plain, axis.direction, 1 / std::sqrt(axis.value)));
    return found;
  }

  std::vector<Motion> own_motions(int dimension) const {
    const std::vector<Motion> all = unit_motions(dimension);
    Gram across(all.size());
    for (const DoubtfulNormal &normal : normals)
      add_speeds(all, normal, *normal.direction, across);
    std::vector<Motion> found;
    for (const Gram::Axis &axis : across.principal_axes())
      if (axis.value < doubt * doubt)
        found.push_back(combine(all, axis.direction, 1));
    return found;
  }

  const std::vector<DoubtfulNormal> &normals;
  Vector3 centre{};
  double area = 0, radius = 0, doubt = 0;
};

} // namespace

void free_motions_of_patch(const std::vector<DoubtfulNormal> &normals, int dimension) {
  const Patch patch(normals);
  if (!(patch.doubt > least_doubt && patch.radius > 0))
    return;
  const std::vector<Motion> motions = patch.own_motions(dimension);
  for (const DoubtfulNormal &normal : normals) {
    Gram velocities(3);
    for (const Motion &motion : motions)
      velocities.add(motion.at(patch.arm(normal)));
    Vector3 &direction = *normal.direction;
    const std::vector<Gram::Axis> tangents = velocities.axes_above(least_speed_squared);
    for (std::size_t k = 0; k < tangents.size() && int(k) + 1 < dimension; ++k) {
      const double slope = dot(direction, tangents[k].in_space());
      if (std::abs(slope) < std::min(most_doubts * patch.doubt, greatest_turn))
        direction = normalised(direction - slope * tangents[k].in_space());
    }
  }
}

} // namespace asperity
