#pragma once

#include "input/case.h"
#include "mesh/seam_sides.h"
#include "mesh/symmetry.h"

namespace asperity::driver {

/// How the sides of a seam inside a fused mesh are told apart.
enum class SeamRule : std::uint8_t {
  by_mesh,  ///< by the bodies' group numbers
  version_1 ///< by the order of the bodies in the parameter file, for a run that began that way
};

struct SplitSeam {
  Sides sides;                    ///< that the element is built on
  std::set<Node> first_nodes;     ///< of the side that the signs of shear and slip refer to
  bool has_names_in_order = true; ///< its two groups are named in the order of the alphabet
  Vector3 axis{};                 ///< of a bolt

  // Of a joint that is found from its bodies.
  std::optional<double> search_distance;
  std::vector<std::string> found_pairs;
};

/// Cells that hang together by their nodes.
struct Piece {
  Box box;
  Node first_node = 0;
  std::string description; ///< such as `the body "upper"`
};

/// A case's whole mesh: refined, with a body on each cell, and with its seams split.
struct PreparedMesh {
  Mesh mesh;
  double size = 0;
  std::uint64_t fingerprint = 0;
  Neighbourhood near;
  std::vector<const Group *> boundary_groups;           ///< for each of the case's boundaries
  std::map<std::string, const Group *> measured_groups; ///< see VibrationInput::named_groups
  std::vector<SplitSeam> interfaces, bolts;
  std::vector<Piece> pieces;
  std::vector<std::uint32_t> piece_of_node;
  std::vector<Symmetry> symmetries;
  double span = 0;                ///< see span_of
  bool has_former_points = false; ///< its run began before checkpoint 4; see InterfaceSettings
};

/// Every rank gets the same, and none calls another. Throws InputError, also for all that the case
/// leaves open.
PreparedMesh prepare_mesh(const Case &input, SeamRule rule, MemoryBudget &memory, Log &log);

} // namespace asperity::driver
