// A force per area against the outward normal. Under a large deflection both are those of the
// deflected face: its tangents a and b give the area a x b, and in axisymmetry its radius the ring.
#include "physics/loads/load.h"

namespace asperity::driver {
namespace {

/// A Gauss point of a face as it now lies. Its force is factor * radius * (a x b).
struct PressedPoint {
  PressedPoint(const Region &region, const Region::Patch &patch, std::size_t q, double pressure,
               const Deflection &deflection) {
    const Region::Point &point = patch.points[q];
    Matrix3 in_mesh{};
    Matrix3 moved{};
    double widening = 0;
    for (std::size_t node = 0; node < patch.nodes.size(); ++node) {
      const Vector3 &slopes = (*patch.shape_slopes)[q][node];
      const Vector3 displacement = deflection.displacement(patch.nodes[node]);
      in_mesh += outer(slopes, region.positions.at(patch.nodes[node]) - point.position);
      moved += outer(slopes, displacement);
      widening += patch.shape_value(q, node) * displacement[0];
    }
    if (region.dimension == 1)
      in_mesh[1] = {0, 0, 1};
    a = in_mesh[0] + moved[0];
    b = in_mesh[1] + moved[1];
    factor =
        -pressure * point.weight / patch.share / dot(cross(in_mesh[0], in_mesh[1]), point.normal);
    if (region.is_ring && point.position[0] > 0) {
      radius = point.position[0] + widening;
      factor /= point.position[0];
    }
  }

  Vector3 a{}, b{};
  double factor = 0, radius = 1;
};

void add_deflected(const Schedule &pressure, const Region &region, const Instant &now,
                   const Deflection &deflection, const AddToNode &add) {
  for (const Region::Patch &patch : region.patches)
    for (std::size_t q = 0; q < patch.points.size(); ++q) {
      const PressedPoint at(region, patch, q, pressure(patch.place_of(patch.points[q]), now),
                            deflection);
      const Vector3 force = at.factor * at.radius * cross(at.a, at.b);
      for (std::size_t node = 0; node < patch.nodes.size(); ++node)
        add(patch.nodes[node], patch.shape_value(q, node) * force);
    }
}

void add_load_stiffness(const Schedule &pressure, const Region &region, const Instant &now,
                        const Deflection &deflection, const AddStiffness &add) {
  for (const Region::Patch &patch : region.patches) {
    const std::size_t count = patch.nodes.size();
    std::vector<Matrix3> blocks(count * count);
    for (std::size_t q = 0; q < patch.points.size(); ++q) {
      const PressedPoint at(region, patch, q, pressure(patch.place_of(patch.points[q]), now),
                            deflection);
      for (std::size_t moved = 0; moved < count; ++moved) {
        const Vector3 &slopes = (*patch.shape_slopes)[q][moved];
        Matrix3 growth = at.radius * crossing(slopes[1] * at.a - slopes[0] * at.b);
        if (region.is_ring)
          growth += outer(cross(at.a, at.b), {patch.shape_value(q, moved), 0, 0});
        for (std::size_t node = 0; node < count; ++node)
          blocks[node * count + moved] += -at.factor * patch.shape_value(q, node) * growth;
      }
    }
    add(patch, blocks);
  }
}

Load pushing(const Schedule &pressure, const Region &region) {
  if (!pressure)
    return {};
  if (!region.is_outer_faces)
    pressure.origin().reject("A pressure needs outer faces (in 2D, edges), which give it a "
                             "direction. Here use Force or Traction.");
  Load load = distributed_load(
      region, [&](const Region::Patch &patch, const Region::Point &point, const Instant &now) {
        // On a seam each side's copy takes the whole pressure, as from a fluid in the gap.
        return -pressure(patch.place_of(point), now) / patch.share * point.normal;
      });
  load.deflected = std::bind_front(add_deflected, std::cref(pressure), std::cref(region));
  load.stiffness = std::bind_front(add_load_stiffness, std::cref(pressure), std::cref(region));
  return load;
}

} // namespace

Load pressure(const Boundary &boundary, const Region &region) {
  return pushing(boundary.pressure, region);
}

Load fluid_pressure(const Boundary &boundary, const Region &region) {
  return pushing(boundary.fluid_pressure, region);
}

} // namespace asperity::driver
