#pragma once

#include "solver/joint.h"

namespace asperity::driver {

/// A case on its mesh: everything that stays fixed while the load steps run.
struct Model {
  Model(const Case &input, const Ranks &ranks, Log &log);
  Model(const Model &) = delete;
  Model &operator=(const Model &) = delete;

  const Body &body(const Element &cell) const { return input.bodies[cell.body]; }
  Node node_of(const IntegrationPoint::Term &term) const { return term.dofs[0] / mesh.dimension; }
  std::vector<Node> nodes_of(const IntegrationPoint &point) const;
  std::size_t unknowns() const { return mesh.dimension * mesh.nodes.size(); }

  /// Whether this rank has a row to fill for the cell.
  bool touches(const Element &cell) const;

  /// Such as `the body "upper"`, for a piece of the mesh.
  std::string describe_piece(std::size_t piece) const;

  LinearSystem::Settings linear_settings(int block) const;

  const Case &input;
  const Ranks ranks;
  Mesh mesh;
  double size = 0;
  std::uint64_t mesh_fingerprint = 0;
  std::vector<const Group *> boundary_groups; ///< for each of the case's boundaries
  std::vector<std::size_t> pieces;            ///< for each node
  std::size_t piece_count = 0;
  std::unique_ptr<Discretisation> discretisation;
  std::list<Joint> joints; ///< the interfaces, then the bolts
};

} // namespace asperity::driver
