#include "helpers/block_deck.h"

#include <fmt/format.h>

#include <algorithm>

namespace asperity::test {
namespace {

/// The cells that fill a unit square or cube, by their corners.
using Shapes = std::vector<std::vector<std::array<int, 3>>>;

Shapes shapes_of(const BlockDeck::Block &block, int dimension) {
  if (block.has_tetrahedra && dimension == 3) { // one for each way along the axes to the far corner
    Shapes tetrahedra;
    std::array<int, 3> axes = {0, 1, 2};
    do {
      auto &corners = tetrahedra.emplace_back(1);
      for (const int axis : axes) {
        corners.push_back(corners.back());
        corners.back().at(axis) = 1;
      }
    } while (std::next_permutation(axes.begin(), axes.end()));
    return tetrahedra;
  }
  Shapes shapes = block.has_triangles ? Shapes{{{0, 0}, {1, 0}, {1, 1}}, {{0, 0}, {1, 1}, {0, 1}}}
                                      : Shapes{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  for (auto &corners : shapes)
    for (std::size_t k = 0, count = corners.size(); k < count && dimension == 3; ++k)
      corners.push_back({corners[k][0], corners[k][1], 1});
  return shapes;
}

} // namespace

void BlockDeck::add(const Block &block) {
  const auto [nx, ny, layers] = block.cells;
  const int nz = dimension == 3 ? layers : 0;
  const int columns = block.is_ring ? nx : nx + 1;
  const int first = nodes + 1;
  const auto node = [&, ny = ny](int i, int j, int k) {
    return first + i % columns + columns * (j + (ny + 1) * k);
  };

  places.clear();
  text += "*NODE\n";
  for (int k = 0; k <= nz; ++k)
    for (int j = 0; j <= ny; ++j)
      for (int i = 0; i < columns; ++i) {
        const Vector3 place = {double(i) / nx, double(j) / ny, nz > 0 ? double(k) / nz : 0};
        ++nodes;
        places.emplace_back(nodes, place);
        text += fmt::format("{}, {}\n", nodes, fmt::join(block.map(place), ", "));
      }

  const Shapes shapes = shapes_of(block, dimension);
  middles.clear();
  text += fmt::format("*ELEMENT, TYPE={}{}, ELSET={}\n", dimension == 3 ? "C3D" : "CPS",
                      shapes[0].size(), block.name);
  for (int k = 0; k < std::max(nz, 1); ++k)
    for (int j = 0; j < ny; ++j)
      for (int i = 0; i < nx; ++i)
        for (const auto &corners : shapes) {
          ++elements;
          middles.emplace_back(
              elements, Vector3{(i + 0.5) / nx, (j + 0.5) / ny, nz > 0 ? (k + 0.5) / nz : 0});
          text += std::to_string(elements);
          for (const auto &[di, dj, dk] : corners)
            text += fmt::format(", {}", node(i + di, j + dj, k + dk));
          text += "\n";
        }

  for (int axis = 0; axis < dimension; ++axis)
    for (const int end : {0, 1})
      add_set(fmt::format("{}_{}{}", block.name, "xyz"[axis], end),
              [&](const Vector3 &place) { return place[axis] == end; });
  const Vector3 corner = dimension == 3 ? Vector3{0, 0, 1} : Vector3{0, 1, 0};
  add_set(block.name + "_a", [&](const Vector3 &place) { return place == corner; });
  add_set(block.name + "_b", [&](const Vector3 &place) {
    return place == corner + Vector3{1, 0, 0};
  });
  add_set(block.name + "_c", [&](const Vector3 &place) {
    return place == corner + Vector3{0, 1, 0};
  });
}

void BlockDeck::add_set(const std::string &name, const std::function<bool(const Vector3 &)> &has) {
  text += fmt::format("*NSET, NSET={}\n", name);
  for (const auto &[node, place] : places)
    if (has(place))
      text += fmt::format("{},\n", node);
}

void BlockDeck::add_cells(const std::string &name,
                          const std::function<bool(const Vector3 &)> &has) {
  text += fmt::format("*ELSET, ELSET={}\n", name);
  for (const auto &[element, middle] : middles)
    if (has(middle))
      text += fmt::format("{},\n", element);
}

} // namespace asperity::test
