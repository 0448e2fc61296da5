#pragma once

#include "input/origin.h"
#include "mesh/seam_sides.h"

namespace asperity::driver {

/// Gives the cells on the two sides of each seam nodes of their own. The faces in `all_sides` get
/// their cells' new nodes, and elements of groups that lie on a seam go to both sides.
void split_seams(Mesh &mesh, const Neighbourhood &near, const std::vector<Sides *> &all_sides);

struct NamedSides {
  const Heading &heading;
  const Sides &sides;
};

/// Refuses two joints between the same faces, whose stiffnesses would add up. One face may meet
/// different faces in different joints.
void check_joined_once(const Mesh &mesh, const std::vector<NamedSides> &joints);

} // namespace asperity::driver
