#pragma once

#include "mesh/topology.h"

namespace asperity::driver {

/// A face of a cell, with that cell's own nodes.
struct CellFace {
  std::size_t cell = 0;
  Element face;
};

using Sides = std::array<std::vector<CellFace>, 2>;

/// The one or two groups of faces that make a joint, and the start of messages about them.
struct Seam {
  std::vector<const Group *> groups;
  std::string subject;
};

/// Sorts a seam's faces onto its two sides; a face inside the mesh goes to both. Two groups are the
/// sides as they are named. Otherwise the first side is that of the body with the lowest
/// precedence, and it stays the same side all along the seam.
Sides find_sides(const Mesh &mesh, const Neighbourhood &near, const Seam &seam,
                 const std::vector<int> &precedence_of_bodies);

/// The sides that a checkpoint of version 1 has its history on: at each face on its own, the first
/// is that of the earlier body. They can change over along a seam.
Sides find_sides_of_version_1(const Mesh &mesh, const Neighbourhood &near, const Seam &seam,
                              const std::vector<int> &precedence_of_bodies);

} // namespace asperity::driver
