// The row gives the way d between the two sides, from the nodes' present positions. The faces' mean
// deformation A = V R gives their rotation R since they were paired, and the jump is that of R' d.
// So a rigid motion of any size changes no jump. Its variation is R' (delta d + d x delta theta),
// with
//
//     delta theta = inverse(trace(V) - V) times the sum over the nodes of (R gradient) x delta u.
//
// The second term is the lever of a gap or a slip, which keeps the moments in balance.
#include "plugin/element/following.h"

namespace asperity::detail {
namespace {

/// The number of directions that some planes of symmetry leave: 3 for none, and 2 for one.
long free_directions(const Matrix3 &projector) { return std::lround(trace(projector)); }

} // namespace

Follower::Follower(const IntegrationPoint &point, PointMotion motion, int dimension,
                   const InterfaceSettings &settings, std::span<const Vector3> displacements)
    : paired_frame(point.frame), motion(std::move(motion)), is_plane(dimension == 2),
      in_planes(mirrors_at(point.position, point.face_size, settings).projector()) {
  const Shape paired = shape_under(point, displacements);
  paired_way = paired.way * paired.rotation;
}

/// All is relative to one node, so that a common motion leaves no round-off.
Follower::Shape Follower::shape_under(const IntegrationPoint &point,
                                      std::span<const Vector3> displacements) const {
  Vector3 way_in_mesh{};
  Vector3 way_moved{};
  Matrix3 deformation{};
  for (std::size_t t = 0; t < point.row.size(); ++t) {
    const Vector3 place = motion.positions[t] - motion.positions[0];
    const Vector3 move = displacements[t] - displacements[0];
    way_in_mesh += point.row[t].coefficient * place + motion.mirrored[t] * place;
    way_moved += point.row[t].coefficient * move + motion.mirrored[t] * move;
    deformation += outer(place + move, motion.gradients[t]);
  }
  if (is_plane)
    deformation[2][2] = 1;
  const Vector3 way = way_in_mesh + way_moved;
  if (free_directions(in_planes) < 2) // where two planes meet, nothing turns
    return {way, unit_matrix, unit_matrix};
  const Matrix3 across = unit_matrix - in_planes;
  deformation = in_planes * deformation * in_planes + across * deformation * across;
  return {way, deformation, rotation_in(deformation)};
}

Vector3 Follower::jump(const IntegrationPoint &point,
                       std::span<const Vector3> displacements) const {
  const Shape now = shape_under(point, displacements);
  return paired_frame * (now.way * now.rotation - paired_way);
}

void Follower::turn(IntegrationPoint &point, std::span<const Vector3> displacements) const {
  const Shape now = shape_under(point, displacements);
  point.frame = paired_frame * transposed(now.rotation);

  // On one plane of symmetry the faces can turn only about its normal.
  const Matrix3 stretch = now.deformation * transposed(now.rotation);
  Matrix3 to_turn = inverse(trace(stretch) * unit_matrix - stretch);
  if (free_directions(in_planes) == 2)
    to_turn = to_turn * (unit_matrix - in_planes);
  if (free_directions(in_planes) < 2)
    to_turn = {};
  const Matrix3 lever = crossing(now.way) * to_turn;
  point.couplings.resize(point.row.size());
  for (std::size_t t = 0; t < point.row.size(); ++t)
    point.couplings[t] = motion.mirrored[t] + lever * crossing(now.rotation * motion.gradients[t]);
}

} // namespace asperity::detail
