// Of a fitted quadric the gap takes only the quadratic part, since the smooth face is made to pass
// through the facet's own corners.
#include "plugin/element/smooth_faces.h"

#include <algorithm>

namespace asperity::detail {
namespace {

/// About this share of the misfit, which is that of two rings, is left within the facet itself.
constexpr double misfit_within_facet = 0.1;
/// Former points measure the gap along a facet's normal, which leaves this times the sag and the
/// turn squared.
constexpr double slant_error = 0.3;
Tile as_tile(const Face &face) {
  const auto normal_at = [&](const Vector3 &reference) {
    return normalised(face.normal(face.sample(reference)));
  };
  Tile tile{.centre = face.centre,
            .normal = normal_at(face.basis->middle()),
            .size = face.size,
            .is_straight = face.is_straight};
  for (const Face::Node *corner : face.corners())
    tile.corners.push_back({corner->dofs[0], corner->position, normal_at(corner->reference)});
  for (const Face::Node &node : face.nodes)
    tile.nodes.push_back(node.position);
  return tile;
}

/// A curved face is left as it is. Its sag is how far it leaves the quadric between its nodes.
void measure_curved(Face &face, const std::optional<Quadric> &quadric) {
  if (!quadric)
    return;
  const Basis &basis = *face.basis;
  std::vector<double> weights(face.nodes.size());
  double sag = 0;
  for (const QuadraturePoint &point : gauss_rule(basis.dimension, basis.family, basis.degree + 2)) {
    basis.evaluate(point.reference, weights);
    double distance = quadric->distance(face.sample(point.reference).position);
    for (std::size_t a = 0; a < weights.size(); ++a)
      distance -= weights[a] * quadric->distance(face.nodes[a].position);
    sag = std::max(sag, std::abs(distance));
  }
  face.sag = std::min(face.sag, sag);
}

} // namespace

std::optional<SmoothSurface> smooth_faces(std::vector<Face> &faces,
                                          const InterfaceSettings &settings) {
  if (std::ranges::none_of(faces, [](const Face &face) { return face.sag > 0; }))
    return std::nullopt;
  std::vector<Tile> tiles(faces.size());
  std::ranges::transform(faces, tiles.begin(), as_tile);
  SmoothSurface::Settings fitting{faces[0].basis->dimension + 1, smooth_cosine,
                                  settings.facet_divisions, settings.former_points};
  for (const auto &[point, normal] : settings.symmetry_planes)
    fitting.mirrors.push_back({point, normal});
  SmoothSurface surface(std::move(tiles), fitting);

  for (std::size_t f = 0; f < faces.size(); ++f) {
    Face &face = faces[f];
    if (!face.is_straight)
      measure_curved(face, surface.through_nodes(f));
    const std::optional<Quadric> &fit = surface.under(f);
    if (!fit)
      continue;
    face.sag = misfit_within_facet * fit->misfit;
    if (settings.former_points) {
      const double sag = surface.sag_under(f, fit->bend);
      const double turn = 8 * sag / face.size; // from one facet to the next
      face.sag += slant_error * sag * turn * turn;
    } else {
      face.smooth = surface.with_unit_normals(f);
    }
    face.bend = face.smooth.value_or(*fit).bend;
  }
  return surface;
}

} // namespace asperity::detail
