#pragma once

#include "base/geometry/basis.h"
#include "base/vtk.h"
#include "fem/local_mesh.h"
#include "physics/solid/stress.h"

#include <algorithm>
#include <optional>

namespace asperity::driver {

/// This rank's cells, with a point for each node of each body.
struct CellFields {
  /// With the displacement, the stress, von Mises's, and any plastic strain, temperature and
  /// potential.
  vtk::Cells cells;
  std::vector<const Basis *> bases;    ///< of each cell, as it is drawn
  std::vector<Symmetric> own_stresses; ///< of each cell at its nodes, as in the connectivity

  std::span<const std::int64_t> points_of(std::size_t cell) const {
    const std::size_t count = bases[cell]->nodes.size();
    return std::span(cells.connectivity).subspan(cells.offsets[cell] - count, count);
  }
  int body_of(std::size_t cell) const { return int(cells.cell_fields[0].values[cell]); }

  Vector3 position(std::size_t point) const { return entry<3>(cells.points, point); }
  Vector3 displacement(std::size_t point) const {
    return entry<3>(cells.point_fields[0].values, point);
  }
  Symmetric stress(std::size_t point) const {
    return entry<6>(cells.point_fields[1].values, point);
  }

  /// Nothing unless a body can yield.
  std::optional<std::size_t> plastic_strain_field;

private:
  template <std::size_t count>
  static std::array<double, count> entry(const std::vector<double> &values, std::size_t point) {
    std::array<double, count> found{};
    std::copy_n(&values[count * point], count, found.begin());
    return found;
  }
};

/// What is drawn, at the nodes of the local mesh.
struct NodalResults {
  std::vector<Vector3> displacements;
  std::vector<NodalState> states; ///< for each node of each cell in turn
  bool has_plastic_strain = false;
  std::vector<std::pair<std::string, std::vector<Vector3>>> scalars = {}; ///< as first components
};

/// Turns results into cells for ParaView and for the report's pictures.
class CellDrawer {
public:
  /// The mesh must outlive this object.
  CellDrawer(const LocalMesh &mesh, std::size_t bodies);

  CellFields operator()(const NodalResults &results) const;

private:
  /// How one kind of cell is drawn: for each of VTK's nodes, its place in the kind's own.
  struct DrawnKind {
    const Basis *basis;
    std::vector<std::size_t> nodes;
  };

  vtk::Field at_points(const std::string &name, const std::vector<Vector3> &values,
                       int components) const;

  const LocalMesh &mesh;
  std::vector<DrawnKind> kinds;
  std::vector<std::size_t> first_states;            // by cell
  std::vector<std::vector<std::int32_t>> points_of; // by cell; -1 where only ghosts have the node
  std::vector<std::uint32_t> node_of_point;
  vtk::Cells geometry;
};

} // namespace asperity::driver
