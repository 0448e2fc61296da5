#pragma once

#include "bench.h"

namespace asperity::benchmark {

/// Meshes the two-hole joint with cells of this size, and writes it as a deck that CalculiX can
/// run: the model of two_hole_joint.prm, with its law in law.inp beside it. <name>_bent.inp is that
/// of two_hole_bent.prm, and <name>_hit.inp a blow in time.
std::filesystem::path write_joint_deck(const Bench &bench, const std::string &name, double size);

} // namespace asperity::benchmark
