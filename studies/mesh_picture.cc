#include "study.h"

#include "plot/frame.h"

#include <gmsh.h>

#include <algorithm>
#include <array>

namespace asperity::study {
namespace {

struct Polygon {
  std::vector<std::array<double, 2>> corners;
  double depth = 0;
  std::size_t body = 0;
};

/// The cells of a 2D mesh, or the outer faces of a mesh of hexahedra, by their corner nodes.
std::map<std::vector<std::size_t>, std::size_t> outer_faces(std::vector<std::string> &bodies) {
  const int dimension = gmsh::model::getDimension();
  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups, dimension);
  std::map<std::vector<std::size_t>, std::pair<std::vector<std::size_t>, std::size_t>> seen;
  for (const auto &group : groups) {
    gmsh::model::getPhysicalName(dimension, group.second, bodies.emplace_back());
    std::vector<int> entities, types;
    gmsh::model::getEntitiesForPhysicalGroup(dimension, group.second, entities);
    for (const int entity : entities) {
      gmsh::model::mesh::getElementTypes(types, dimension, entity);
      const std::ptrdiff_t corners = types.at(0) == 2 || types[0] == 9 ? 3 : 4; // 2, 9: triangles
      std::vector<std::size_t> nodes;
      gmsh::model::mesh::getElementFaceNodes(types[0], int(corners), nodes, entity, true);
      for (auto first = nodes.begin(); first != nodes.end(); first += corners) {
        std::vector<std::size_t> face(first, first + corners), key = face;
        std::sort(key.begin(), key.end());
        if (seen.erase(key) == 0)
          seen[key] = {face, bodies.size() - 1};
      }
    }
  }
  std::map<std::vector<std::size_t>, std::size_t> faces;
  for (const auto &entry : seen)
    faces.insert(entry.second);
  return faces;
}

/// From back to front. A 3D mesh is seen from above its side y = 0.
std::vector<Polygon> read_polygons(const std::string &file, std::vector<std::string> &bodies) {
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("General.Terminal", 0);
  gmsh::open(test::source_folder / "meshes" / file);
  const bool solid = gmsh::model::getDimension() == 3;
  std::vector<Polygon> polygons;
  for (const auto &[nodes, body] : outer_faces(bodies)) {
    Polygon &polygon = polygons.emplace_back(Polygon{{}, 0, body});
    for (const std::size_t node : nodes) {
      Values x, unused;
      gmsh::model::mesh::getNode(node, x, unused);
      const double away = 0.94 * x[1] - 0.34 * x[0];
      polygon.corners.push_back(
          solid ? std::array{0.94 * x[0] + 0.34 * x[1], 0.5 * away + 0.87 * x[2]}
                : std::array{x[0], x[1]});
      polygon.depth += 0.87 * away - 0.5 * x[2];
    }
  }
  gmsh::finalize();
  std::sort(polygons.begin(), polygons.end(), [](auto &a, auto &b) { return a.depth > b.depth; });
  return polygons;
}

} // namespace

std::string draw_mesh(const std::string &file, const std::string &title) {
  constexpr std::array<const char *, 3> fills = {"#b3d9f2", "#f7d0ae", "#b7e4d3"};
  std::vector<std::string> bodies;
  const std::vector<Polygon> polygons = read_polygons(file, bodies);
  std::array<double, 2> low = {HUGE_VAL, HUGE_VAL}, high = {-HUGE_VAL, -HUGE_VAL};
  for (const Polygon &polygon : polygons)
    for (const auto &corner : polygon.corners)
      for (std::size_t c = 0; c < 2; ++c) {
        low[c] = std::min(low[c], corner[c]);
        high[c] = std::max(high[c], corner[c]);
      }
  const double scale =
      std::min((plot::width - 40) / (high[0] - low[0]), (plot::height - 70) / (high[1] - low[1]));
  std::string drawing = R"(<g stroke="#456" stroke-width="0.4">)";
  for (const Polygon &polygon : polygons) {
    drawing += fmt::format(R"(<path fill="{}" d="M)", fills.at(polygon.body));
    for (const auto &[x, y] : polygon.corners)
      drawing +=
          fmt::format("{:.1f} {:.1f} ", plot::width / 2 + scale * (x - (low[0] + high[0]) / 2),
                      plot::height / 2 - scale * (y - (low[1] + high[1]) / 2));
    drawing += R"(z"/>)";
  }
  drawing += "</g>";
  for (std::size_t k = 0; k < bodies.size(); ++k)
    drawing += fmt::format(R"(<rect x="{}" y="{}" width="14" height="14" fill="{}"/>)",
                           90 + 120 * k, plot::height - 22, fills.at(k)) +
               plot::text(110 + 120.0 * double(k), plot::height - 10, bodies[k], "start");
  return plot::picture(title, drawing);
}

} // namespace asperity::study
