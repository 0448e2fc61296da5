// The model in a few lines, for --validate and the report.
#pragma once

#include "physics/bolt.h"
#include "physics/joint.h"

namespace asperity::driver {

std::vector<Fact> describe_mesh(const Mesh &mesh, const Space &space);
std::vector<Fact> describe_joint(const Joint &joint, const std::array<double, 2> &areas_of_sides);
Fact describe_bolt(const BoltSection &section);
Fact describe_symmetry(const Symmetry &symmetry, const std::vector<Boundary> &boundaries);

} // namespace asperity::driver
