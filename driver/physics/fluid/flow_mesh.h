#pragma once

#include "base/geometry/simplex.h"
#include "physics/joint.h"

namespace asperity::driver {

/// The gaps of all joints that a fluid reaches, as one mesh of triangles or segments. It is small
/// beside that of the bodies, and every rank has all of it.
struct FlowMesh {
  struct Face {
    const Basis *basis;
    std::vector<Vector3> geometry; ///< see Mesh::shape
  };
  struct Cell {
    std::size_t joint = 0, face = 0, patch = 0;
    std::array<std::uint32_t, 3> nodes{};
    Vector3 reference{}; ///< of its middle, in the face
    double area = 0;     ///< of a ring in axisymmetry, and per depth in a plane model
    /// The slopes of its nodes' shape functions: along the surface's x axis, and along its y axis.
    std::array<Vector3, 2> slopes{};
  };
  /// A node on the edge of a boundary with a Fluid pressure.
  struct Opening {
    std::uint32_t node = 0;
    std::size_t boundary = 0, joint = 0, patch = 0;
    double share = 1;  ///< below 1 where boundaries meet
    double length = 0; ///< of the edge that it stands for
  };
  /// Holds a node at the pressure of the edge on which it lies, where one gap goes on in another.
  struct Splice {
    std::uint32_t node = 0;
    std::array<std::uint32_t, 2> ends{};
    double share = 0; ///< of the second end
    std::array<std::size_t, 2> joints{};
    std::size_t patch = 0;
  };
  /// Cells that hang together.
  struct Patch {
    std::set<std::size_t> boundaries, joints;
    bool has_tight_edge = false;
    std::optional<Vector3> loose_edge; ///< a place on one that no symmetry makes tight
    bool passes_fluid = false;         ///< otherwise it only fills, or stays dry
    Box box;
  };

  Simplex shape(const Cell &cell) const;
  bool wets(std::size_t joint) const;
  bool passes_fluid(std::size_t joint) const;

  std::size_t corners = 0; ///< of a cell
  std::vector<Vector3> nodes;
  std::vector<Face> faces;
  std::vector<Cell> cells;
  std::vector<Opening> openings;
  std::vector<Splice> splices;
  std::vector<Patch> patches;
};

/// On the side of each joint that carries its points. Throws InputError.
FlowMesh make_flow_mesh(const PreparedMesh &whole, const Case &input,
                        const std::vector<Joint> &joints, Log &log);

} // namespace asperity::driver
