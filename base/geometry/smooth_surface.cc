// A quadric is fitted to the corners of each straight tile and of two rings of its neighbours.
#include "base/geometry/smooth_surface.h"

#include "base/disjoint_sets.h"
#include "base/geometry/own_motions.h"

#include <algorithm>

namespace asperity {
namespace {

/// A fit stands for a smooth face if it misses the corners by less than this share of the sag.
constexpr double greatest_misfit = 0.5;

/// Corners lie in one plane if they leave it by less than this share of the tile's size. Misfits
/// that differ by less are equal.
constexpr double flat_round_off = 1e-9;

/// How far normals may be off, as a share of the angle between neighbouring tiles: those of a
/// quadric, and those of the tiles themselves, which are off by 0.29 of it on a circle.
constexpr double doubt_of_a_fit = 0.03;
constexpr double doubt_of_a_tile = 0.4;

constexpr int most_passes = 40, former_passes = 4;

/// Curved tiles that meet at more than 7 degrees have an edge between them.
constexpr double curved_crease_cosine = 0.9925;

/// A tile that is 2.5 times as long around the bend as its neighbours has this many times their
/// sag.
constexpr double sag_of_a_flat = 6.2;

/// Tiles whose normals differ by less than this angle lie in one plane.
constexpr double same_plane = 1e-3;

/// Each mirror sets one high bit in the numbers of its images' nodes.
constexpr std::size_t most_mirrors = 3;
constexpr std::uint64_t first_mark = std::uint64_t{1} << 63;

} // namespace

SmoothSurface::SmoothSurface(std::vector<Tile> given, const Settings &settings)
    : tiles(std::move(given)), settings(settings) {
  for (const Mirror &mirror : settings.mirrors)
    if (touched.size() < most_mirrors && add_images(mirror, first_mark >> touched.size()))
      touched.push_back(mirror);
  fits.resize(tiles.size());
  for (std::size_t t = 0; t < tiles.size(); ++t)
    for (const Tile::Corner &corner : tiles[t].corners)
      at_node[corner.node].push_back(t);

  // Beside curved tiles a straight one is meant so.
  has_curved_tiles = !settings.is_former && !std::ranges::all_of(tiles, &Tile::is_straight);
  if (has_curved_tiles)
    return;

  std::vector<std::optional<Quadric>> own_fits(tiles.size());
  for (std::size_t t = 0; t < tiles.size(); ++t) {
    if (!tiles[t].is_straight)
      continue;
    std::set<Vector3> corners;
    for (const std::size_t near : around(around({t})))
      for (const Tile::Corner &corner : tiles[near].corners)
        corners.insert(corner.position);
    own_fits[t] = fit(t, corners);
  }
  for (std::size_t t = 0; t < tiles.size(); ++t) {
    fits[t] = own_fits[t] || !tiles[t].is_straight ? own_fits[t] : borrow(t, own_fits);
    if (fits[t] && !settings.is_former && is_a_flat(t, *fits[t]))
      fits[t] = Quadric{tiles[t].centre, tiles[t].normal};
  }
}

/// The corners of a shaft's flat lie on its circle too. Only its length gives it away.
bool SmoothSurface::is_a_flat(std::size_t tile, const Quadric &fitted) const {
  double of_neighbours = 0;
  for (const std::size_t other : around({tile}))
    if (norm(tiles[other].normal - tiles[tile].normal) > same_plane)
      of_neighbours = std::max(of_neighbours, sag_under(other, fitted.bend));
  return of_neighbours > 0 && sag_under(tile, fitted.bend) > sag_of_a_flat * of_neighbours;
}

/// The angle between the two at a corner that they share, unless that is an edge of the part.
std::optional<double> SmoothSurface::kink_between(std::size_t tile, std::size_t other) const {
  const double crease = has_curved_tiles ? curved_crease_cosine : settings.crease_cosine;
  double kink = 0;
  for (const Tile::Corner &corner : tiles[tile].corners)
    for (const Tile::Corner &theirs : tiles[other].corners) {
      if (theirs.node != corner.node)
        continue;
      if (dot(theirs.normal, corner.normal) < crease)
        return std::nullopt;
      kink = std::max(kink, norm(theirs.normal - corner.normal));
    }
  return kink;
}

std::optional<Quadric> SmoothSurface::with_unit_normals(std::size_t tile) const {
  std::optional<Quadric> quadric = fits[tile];
  if (!quadric)
    return quadric;
  double mean = 0;
  for (const Tile::Corner &corner : tiles[tile].corners)
    mean += norm(quadric->gradient(corner.position)) / double(tiles[tile].corners.size());
  quadric->normal = (1 / mean) * quadric->normal;
  quadric->bend = (1 / mean) * quadric->bend;
  quadric->offset /= mean;
  return quadric;
}

/// Does nothing, and says so, if no tile reaches the mirror.
bool SmoothSurface::add_images(const Mirror &mirror, std::uint64_t mark) {
  std::vector<Tile> images = tiles;
  bool touches = false;
  for (Tile &image : images) {
    for (auto &[node, position, normal] : image.corners) {
      normal = mirror.image_of_direction(normal);
      if (mirror.has(position, image.size)) {
        touches = true;
        continue;
      }
      node |= mark;
      position = mirror.image_of(position);
    }
    for (Vector3 &node : image.nodes)
      node = mirror.has(node, image.size) ? node : mirror.image_of(node);
    image.centre = mirror.image_of(image.centre);
    image.normal = mirror.image_of_direction(image.normal);
  }
  if (touches)
    tiles.insert(tiles.end(), images.begin(), images.end());
  return touches;
}

/// These tiles, and those that meet one of them smoothly.
SmoothSurface::Tiles SmoothSurface::around(const Tiles &inner) const {
  Tiles found = inner;
  for (const std::size_t t : inner)
    for (const Tile::Corner &corner : tiles[t].corners)
      for (const std::size_t other : at_node.at(corner.node))
        if (dot(tiles[t].normal, tiles[other].normal) > settings.crease_cosine)
          found.insert(other);
  return found;
}

double SmoothSurface::sag_under(std::size_t tile, const Matrix3 &bend) const {
  double sag = 0;
  for (const Tile::Corner &a : tiles[tile].corners)
    for (const Tile::Corner &b : tiles[tile].corners)
      sag = std::max(sag, std::abs(quadratic_form(bend, a.position - b.position)) / 4);
  return sag;
}

std::optional<Quadric> SmoothSurface::fit(std::size_t tile, const std::set<Vector3> &points) const {
  const double size = tiles[tile].size;
  const Quadric plane{tiles[tile].centre, tiles[tile].normal};
  const auto is_in_plane = [&](const Vector3 &point) {
    return std::abs(plane.distance(point)) < flat_round_off * size;
  };
  if (std::ranges::all_of(points, is_in_plane))
    return plane;
  const std::optional<Quadric> quadric =
      fit_quadric(plane, {points.begin(), points.end()}, size, settings.dimension,
                  settings.is_former ? former_passes : most_passes);
  if (!quadric || quadric->misfit > greatest_misfit * sag_under(tile, quadric->bend))
    return std::nullopt;
  return quadric;
}

std::optional<Quadric> SmoothSurface::through_nodes(std::size_t tile) const {
  std::set<Vector3> nodes;
  for (const std::size_t near : around({tile}))
    nodes.insert(tiles[near].nodes.begin(), tiles[near].nodes.end());
  return fit(tile, nodes);
}

/// Where a plane runs into a fillet, a tile takes the face of a neighbour that it lies on, or the
/// mean of several that it lies on equally well.
std::optional<Quadric>
SmoothSurface::borrow(std::size_t tile, const std::vector<std::optional<Quadric>> &own_fits) const {
  const double round_off = flat_round_off * tiles[tile].size;
  std::vector<Quadric> candidates;
  for (const std::size_t other : around(around({tile}))) {
    if (!own_fits[other])
      continue;
    Quadric &candidate = candidates.emplace_back(own_fits[other]->about(tiles[tile].centre));
    for (const Tile::Corner &corner : tiles[tile].corners)
      candidate.misfit = std::max(candidate.misfit, std::abs(candidate.distance(corner.position)));
  }
  if (candidates.empty())
    return std::nullopt;

  Quadric mean{tiles[tile].centre};
  mean.misfit = std::ranges::min(candidates, {}, &Quadric::misfit).misfit;
  std::erase_if(candidates, [&](const Quadric &candidate) {
    return candidate.misfit > mean.misfit + round_off;
  });
  const double share = 1 / double(candidates.size());
  for (const Quadric &candidate : candidates) {
    mean.normal += share * candidate.normal;
    mean.bend += share * candidate.bend;
    mean.offset += share * candidate.offset;
  }
  if (mean.misfit > std::max(greatest_misfit * sag_under(tile, mean.bend), round_off))
    return std::nullopt;
  return mean;
}

/// The angle by which a normal on this tile may be off.
double SmoothSurface::doubt_of(std::size_t tile) const {
  double kink = 0;
  for (const std::size_t other : around({tile}))
    kink = std::max(kink, kink_between(tile, other).value_or(0));
  if (settings.divisions == 1)
    return kink * (tiles[tile].is_straight ? doubt_of_a_fit : doubt_of_a_tile);
  // Only two in a row of so many parts lie at a kink, and all are off.
  return kink * doubt_of_a_tile * std::sqrt(settings.divisions / 2.0);
}

void SmoothSurface::free_own_motions(std::vector<PlacedNormal> &normals) const {
  const std::size_t given = normals.size();
  std::size_t tiles_before = tiles.size() >> touched.size();
  for (const Mirror &mirror : touched) {
    for (const PlacedNormal &normal : std::vector(normals))
      normals.push_back({normal.tile + tiles_before, mirror.image_of(normal.place),
                         mirror.image_of_direction(normal.direction), normal.weight});
    tiles_before *= 2;
  }

  DisjointSets patches(tiles.size());
  std::vector<double> doubts(tiles.size());
  for (std::size_t t = 0; t < tiles.size(); ++t) {
    doubts[t] = doubt_of(t);
    for (const std::size_t other : around({t}))
      if (kink_between(t, other))
        patches.join(t, other);
  }
  std::map<std::size_t, std::vector<DoubtfulNormal>> by_patch;
  for (PlacedNormal &normal : normals)
    by_patch[patches.root(normal.tile)].push_back(
        {normal.place, &normal.direction, normal.weight, doubts[normal.tile]});
  for (const auto &[patch, own] : by_patch)
    free_motions_of_patch(own, settings.dimension);
  normals.resize(given);
}

} // namespace asperity
