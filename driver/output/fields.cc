#include "output/fields.h"

#include "solver/elasticity.h"

#include <unordered_map>

namespace asperity::driver {
namespace {

std::uint8_t vtk_type(const Basis &basis) {
  // By dimension, simplex and order.
  constexpr std::array<std::uint8_t, 8> types = {9, 28, 5, 22, 12, 29, 10, 24};
  return types.at(4 * (basis.dimension - 2) + (basis.is_simplex() ? 2 : 0) + basis.degree - 1);
}

double von_mises(std::span<const double> s) {
  return std::sqrt(
      (std::pow(s[0] - s[1], 2) + std::pow(s[1] - s[2], 2) + std::pow(s[2] - s[0], 2)) / 2 +
      3 * (s[3] * s[3] + s[4] * s[4] + s[5] * s[5]));
}

} // namespace

vtk::Cells bulk_fields(const Analysis &analysis) {
  const Model &model = analysis.model;
  const Values &displacement = analysis.mechanics.displacement;
  const std::size_t dim = model.mesh.dimension;
  vtk::Cells out;
  std::vector<std::unordered_map<Node, std::size_t>> numbers(model.input.bodies.size());
  std::vector<Node> nodes;
  std::vector<double> counts;
  vtk::Field stress{"stress", 6}, body{"body"};
  ElementValues values(model, *model.mesh.cells[0].basis, true);
  for (const Element &cell : model.mesh.cells) {
    const auto &points = values.on(cell);
    for (std::size_t a = 0; a < cell.nodes.size(); ++a) {
      const std::size_t number =
          numbers[cell.body].emplace(cell.nodes[a], nodes.size()).first->second;
      if (number == nodes.size()) {
        nodes.push_back(cell.nodes[a]);
        counts.push_back(0);
        stress.values.resize(6 * nodes.size());
      }
      const Symmetric here =
          stress_at(model, cell, points[a], displacement, analysis.temperature()).stress;
      ++counts[number];
      for (std::size_t c = 0; c < 6; ++c) {
        double &mean = stress.values[6 * number + c];
        mean += (here[c] - mean) / counts[number];
      }
      out.connectivity.push_back(std::int64_t(number));
    }
    out.offsets.push_back(std::int64_t(out.connectivity.size()));
    out.types.push_back(vtk_type(*cell.basis));
    body.values.push_back(cell.body);
  }
  vtk::Field moved{"displacement", 3}, equivalent{"von_mises"};
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    for (std::size_t c = 0; c < 3; ++c) {
      out.points.push_back(model.mesh.nodes[nodes[k]][c]);
      moved.values.push_back(c < dim ? displacement[dim * nodes[k] + c] : 0);
    }
    equivalent.values.push_back(von_mises(std::span(stress.values).subspan(6 * k, 6)));
  }
  out.point_fields = {moved, stress, equivalent};
  out.cell_fields = {body};
  for (const Flow flow : {heat, current})
    if (const auto &conductor = analysis.conductors.at(flow)) {
      vtk::Field &field =
          out.point_fields.emplace_back(vtk::Field{flow == heat ? "temperature" : "potential"});
      for (const Node node : nodes)
        field.values.push_back(conductor->level[node]);
    }
  return out;
}

vtk::Cells point_fields(const std::vector<Row> &rows) {
  vtk::Cells out;
  for (std::size_t column = 3; column < rows[0].size(); ++column)
    out.point_fields.push_back({rows[0][column].first});
  for (const Row &row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column)
      (column < 3 ? out.points : out.point_fields[column - 3].values).push_back(row[column].second);
    out.connectivity.push_back(std::int64_t(out.types.size()));
    out.types.push_back(1); // a vertex
    out.offsets.push_back(std::int64_t(out.types.size()));
  }
  return out;
}

} // namespace asperity::driver
