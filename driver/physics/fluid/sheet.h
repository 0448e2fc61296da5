#pragma once

#include "base/geometry/simplex.h"
#include "mesh/seam_sides.h"

#include <map>

namespace asperity::driver {

/// For each edge of a face with a Fluid pressure, by its sorted corners, the case's boundaries that
/// it is part of. In 2D an edge is a node.
using WetEdges = std::map<std::vector<Node>, std::set<std::size_t>>;

void add_wet_edges(const Element &face, std::size_t boundary, WetEdges &edges);

/// One side of a joint, cut into triangles that are finer than its faces; in 2D into segments.
struct Sheet {
  struct Cell {
    std::size_t face = 0;
    std::array<std::uint32_t, 3> nodes{};
    std::array<Vector3, 3> references{}; ///< of its nodes, in the face
  };
  /// The side of a cell that no other cell has.
  struct Rim {
    std::size_t cell = 0;
    std::array<std::uint32_t, 2> nodes{}; ///< in 2D, the same one twice
    std::set<std::size_t> boundaries;     ///< that wet it
  };

  Simplex shape(const Cell &cell) const;
  Simplex shape(const Rim &edge) const;
  /// The unit vector from an edge of the rim into its cell.
  Vector3 inward(const Rim &edge) const;

  std::size_t corners = 0; ///< of a cell
  std::vector<Vector3> nodes;
  std::vector<Cell> cells;
  std::vector<Rim> rim;
};

Sheet make_sheet(const Mesh &mesh, const std::vector<CellFace> &side, const WetEdges &wet);

/// Tells which places lie opposite a sheet.
class Cover {
public:
  /// The sheet must outlive it.
  explicit Cover(const Sheet &sheet);

  /// How far a position lies beyond the sheet's rim, along the sheet; 0 if it is opposite.
  double overhang(const Vector3 &position) const;

  /// Those that wet the sheet's rim where it runs along this edge of another sheet.
  std::set<std::size_t> boundaries_along(const Sheet &other, const Sheet::Rim &edge) const;

private:
  const Sheet &sheet;
  SimplexIndex cells, rim;
};

/// The part of a sheet that the other side covers. Its rim is wet wherever that of either side is.
Sheet covered_part(const Sheet &sheet, const Cover &cover);

} // namespace asperity::driver
