#pragma once

#include "base/geometry/mirrors.h"
#include "base/geometry/quadric.h"

#include <cstdint>
#include <map>
#include <set>

namespace asperity {

/// One face of a mesh.
struct Tile {
  struct Corner {
    std::uint64_t node;
    Vector3 position, normal; ///< the tile's own outward one there
  };
  std::vector<Corner> corners;
  std::vector<Vector3> nodes; ///< the corners and any between them
  Vector3 centre{}, normal{};
  double size = 0;
  bool is_straight = true; ///< any mid nodes lie where its corners would put them
};

/// A normal at a place on a tile.
struct PlacedNormal {
  std::size_t tile;
  Vector3 place, direction;
  double weight;
};

/// The smooth faces that a mesh's tiles stand for.
class SmoothSurface {
public:
  struct Settings {
    int dimension = 3;
    double crease_cosine = 0; ///< normals with a smaller one meet at an edge of the part
    int divisions = 1;        ///< each tile as it was drawn has been cut into so many along a side
    /// Fit as for an interface history of version 1 or 2: in few passes, and to true flats too.
    bool is_former = false;
    std::vector<Mirror> mirrors; ///< the faces go on as their images in these
  };

  SmoothSurface(std::vector<Tile> tiles, const Settings &settings);

  /// For a straight tile; nothing if its neighbours do not lie on one smooth face with it.
  const std::optional<Quadric> &under(std::size_t tile) const { return fits[tile]; }

  /// The same face, with a gradient of the length 1 at the tile's corners. On a cylinder or a
  /// sphere all tiles then have one gradient, and its mean over any of them is radial.
  std::optional<Quadric> with_unit_normals(std::size_t tile) const;

  /// For a curved tile: the quadric through its own and its neighbours' nodes.
  std::optional<Quadric> through_nodes(std::size_t tile) const;

  /// How far a smooth face stands off the tile's middle or the middle of a side.
  double sag_under(std::size_t tile, const Matrix3 &bend) const;

  /// Where the normals of a smooth patch nearly let it slide or turn in itself, as those of a cone
  /// or of curved cells on a cylinder do, turns each so that they let it exactly.
  void free_own_motions(std::vector<PlacedNormal> &normals) const;

private:
  using Tiles = std::set<std::size_t>;

  bool add_images(const Mirror &mirror, std::uint64_t mark);
  Tiles around(const Tiles &inner) const;
  std::optional<Quadric> fit(std::size_t tile, const std::set<Vector3> &points) const;
  std::optional<Quadric> borrow(std::size_t tile,
                                const std::vector<std::optional<Quadric>> &own_fits) const;
  bool is_a_flat(std::size_t tile, const Quadric &fitted) const;
  std::optional<double> kink_between(std::size_t tile, std::size_t other) const;
  double doubt_of(std::size_t tile) const;

  std::vector<Tile> tiles;
  Settings settings;
  bool has_curved_tiles = false;
  std::vector<Mirror> touched; // each has doubled the tiles
  std::map<std::uint64_t, std::vector<std::size_t>> at_node;
  std::vector<std::optional<Quadric>> fits;
};

} // namespace asperity
