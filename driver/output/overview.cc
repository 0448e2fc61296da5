#include "output/overview.h"

#include "solver/integration.h"

#include <fmt/format.h>

namespace asperity::driver {
namespace {

double side_area(const Model &model, const std::vector<CellFace> &side) {
  Group group;
  for (const CellFace &entry : side)
    group.elements.push_back(entry.face);
  double area = 0;
  integrate(model, group, [&](const Element &, const auto &point) { area += point.weight; });
  return area;
}

std::string describe(const Model &model, const Joint &joint) {
  const auto &points = joint.interface().points();
  const auto [least, most] = std::minmax_element(
      points.begin(), points.end(), [](auto &a, auto &b) { return a.initial_gap < b.initial_gap; });
  if (joint.bolt != nullptr)
    return fmt::format("section area {:.6g}; locks at t = {:g}", joint.area, joint.bolt->lock_time);
  return fmt::format("law {}; {} points on {} faces; paired area {:.6g} of {:.6g} and {:.6g}; "
                     "initial gap from {:.4g} to {:.4g}",
                     joint.section->text("Law"), points.size(),
                     joint.interface().matching() ? "matching" : "non-matching", joint.area,
                     side_area(model, joint.sides[0]), side_area(model, joint.sides[1]),
                     least->initial_gap, most->initial_gap);
}

} // namespace

std::vector<std::array<std::string, 2>> overview(const Model &model) {
  const Mesh &mesh = model.mesh;
  const Basis &basis = *mesh.cells[0].basis;
  constexpr std::array shapes = {"quadrilaterals", "triangles", "hexahedra", "tetrahedra"};
  constexpr std::array kinds = {"points", "edges", "faces", "cells"};
  std::vector<std::array<std::string, 2>> lines = {
      {"Model", mesh.dimension == 3 ? "3D" : model.input.root.text("Model")},
      {"Mesh",
       fmt::format("{}: {} {} of order {}", mesh.file.filename().string(), mesh.cells.size(),
                   shapes.at(2 * (mesh.dimension - 2) + (basis.is_simplex() ? 1 : 0)),
                   basis.degree)},
      {"Unknowns",
       fmt::format("{}, {} solver", model.unknowns(),
                   model.linear_settings(mesh.dimension).direct ? "direct" : "iterative")}};
  std::vector<std::string> groups;
  groups.reserve(mesh.groups.size());
  for (const Group &group : mesh.groups)
    groups.push_back(fmt::format("{} ({}: {})", group.label(),
                                 kinds.at(group.dimension == mesh.dimension ? 3 : group.dimension),
                                 group.elements.size()));
  lines.push_back({"Groups", fmt::format("{}", fmt::join(groups, ", "))});
  for (const Joint &joint : model.joints) {
    lines.push_back({joint.section->title(), describe(model, joint)});
    if (joint.bolt != nullptr)
      continue;
    for (const auto &[section, scan] : joint.roughness->surfaces()) {
      const bem::Grid &grid = scan->surface.grid();
      const bem::Statistics s = statistics(scan->surface);
      std::vector<std::string> history{scan->format};
      history.insert(history.end(), scan->preparation.begin(), scan->preparation.end());
      lines.push_back(
          {fmt::format("{}/{}", joint.name(), section->title()),
           fmt::format("{}; {} x {} cells over {:.5g} x {:.5g}; Sq {:.4g}, rms slope {:.3g}",
                       fmt::join(history, ", "), grid.nx, grid.ny, grid.size_x(), grid.size_y(),
                       s.sq, s.rms_slope)});
    }
  }
  return lines;
}

} // namespace asperity::driver
