#pragma once

#include "base/geometry/basis.h"

#include <cstdint>
#include <filesystem>
#include <string>

namespace asperity::driver {

using Node = std::uint32_t;

/// The complete Lagrange element of order 1 or 2, with its nodes in VTK's order: corners first.
const Basis &standard_basis(int dimension, bool simplex, int order);

struct Element {
  const Basis *basis = nullptr; ///< a standard one
  std::vector<Node> nodes;
  std::size_t tag = 0; ///< its number in the file
  int body = -1;       ///< of a cell
  double share = 1;    ///< of its load, if a seam has made copies of it

  std::size_t corners() const {
    return standard_basis(basis->dimension, basis->is_simplex(), 1).nodes.size();
  }

  /// The corner nodes, sorted, which identify it.
  std::vector<Node> key() const;
};

/// A Gmsh physical group. One of the mesh's own dimension lists its cells too.
struct Group {
  std::string name;
  int number = 0, dimension = 0;
  std::vector<Element> elements;

  std::size_t strays = 0; ///< elements of the file that lie on no cell

  std::string label() const { return name.empty() ? std::to_string(number) : name; }
};

struct Mesh {
  std::filesystem::path file;
  int dimension = 0;
  std::vector<Vector3> nodes;
  std::vector<Element> cells;
  std::vector<Group> groups;

  /// The coefficients that Basis::sample takes for an element's geometry.
  std::vector<Vector3> shape(const Element &element) const;
  Vector3 centre(const Element &element) const;
  double size() const;

  /// The group with this name or number among the dimensions `lowest` to `highest`. `subject`
  /// starts the message if there is none.
  const Group &group(const std::string &name, int lowest, int highest,
                     const std::string &subject) const;

  /// Gives node k the number `numbers[k]`.
  void renumber(const std::vector<Node> &numbers);
};

/// Reads through Gmsh's own library, which keeps coinciding nodes apart. Cells come out positively
/// oriented, and serendipity elements completed.
Mesh read_gmsh(const std::filesystem::path &path, int dimension, double scale);

/// Divides every element in two along each axis, on its own curved geometry.
void refine(Mesh &mesh);

/// Turns cells that are inside out, and refuses degenerate ones.
void orient(Mesh &mesh);

} // namespace asperity::driver
