#include "solver/loads.h"

namespace asperity::driver {

Loads::Loads(const Model &model) : model(model) {
  const Mesh &mesh = model.mesh;
  const Neighbourhood near(mesh);
  for (const Group *group : model.boundary_groups) {
    const Boundary &boundary = model.input.boundaries[shares.size()];
    shares.push_back(node_shares(model, *group));
    if (!boundary.pressure)
      continue;
    for (const Element &face : group->elements) {
      const auto cells = near.cells_with(face);
      if (group->dimension != mesh.dimension - 1 || cells.size() != 1)
        boundary.section->reject("Pressure", "A pressure needs outer faces (in 2D, edges), which "
                                             "give it a direction. Here use Force or Traction.");
      // On a seam each side's copy takes the whole pressure, as from a fluid in the gap.
      outwards[&face] = outward(mesh, face, mesh.cells[cells[0]]) / face.share;
    }
  }
}

Loads::Applied Loads::at(double time) const {
  const std::size_t dim = model.mesh.dimension;
  Applied applied{Values(model.unknowns()), std::vector<Vector3>(shares.size())};
  for (std::size_t b = 0; b < shares.size(); ++b) {
    const Boundary &boundary = model.input.boundaries[b];
    const auto add = [&](Node node, const Vector3 &force) {
      for (std::size_t c = 0; c < dim; ++c)
        applied.forces[dim * node + c] += force[c];
      applied.totals[b] += force;
    };
    const auto &[fx, fy, fz] = boundary.force;
    const Vector3 total{fx({}, time), fy({}, time), fz({}, time)};
    for (const auto &[node, share] : shares[b])
      add(node, share * total);
    const auto &traction = boundary.traction;
    if (!boundary.pressure && !traction[0] && !traction[1] && !traction[2])
      continue;
    integrate(model, *model.boundary_groups[b], [&](const Element &element, const auto &point) {
      const Vector3 &x = point.position;
      Vector3 density{traction[0](x, time), traction[1](x, time), traction[2](x, time)};
      if (boundary.pressure)
        density += -boundary.pressure(x, time) * outwards.at(&element) * point.normal;
      for (std::size_t a = 0; a < element.nodes.size(); ++a)
        add(element.nodes[a], point.weight * point.values[a] * density);
    });
  }
  return applied;
}

Vector3 Loads::mean(std::size_t boundary, const Values &field, int block) const {
  Vector3 sum{};
  for (const auto &[node, share] : shares[boundary])
    for (int c = 0; c < block; ++c)
      sum.at(c) += share * field[std::size_t(block) * node + c];
  return sum;
}

} // namespace asperity::driver
