#pragma once

#include "mesh/deck/element_types.h"
#include "mesh/mesh.h"

#include <map>

namespace asperity::driver::deck {

struct DeckMesh {
  Mesh mesh; ///< not yet checked or oriented
  std::vector<std::string> warnings;
  /// A type of cell for each use that the deck's author has chosen.
  std::map<Use, std::string> uses;
};

/// Reads the mesh of an Abaqus or CalculiX deck. Throws InputError.
DeckMesh read_deck(const std::filesystem::path &path, int dimension, double scale);

} // namespace asperity::driver::deck
