#include "helpers/block_deck.h"

#include <fmt/format.h>

namespace asperity::test {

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

  using Outline = std::vector<std::array<int, 2>>;
  const std::vector<Outline> outlines =
      block.has_triangles ? std::vector<Outline>{{{0, 0}, {1, 0}, {1, 1}}, {{0, 0}, {1, 1}, {0, 1}}}
                          : std::vector<Outline>{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  text += fmt::format("*ELEMENT, TYPE={}{}, ELSET={}\n", dimension == 3 ? "C3D" : "CPS",
                      outlines[0].size() * (dimension - 1), block.name);
  for (int k = 0; k < std::max(nz, 1); ++k)
    for (int j = 0; j < ny; ++j)
      for (int i = 0; i < nx; ++i)
        for (const Outline &outline : outlines) {
          ++elements;
          text += std::to_string(elements);
          for (int up = 0; up < dimension - 1; ++up)
            for (const auto &[di, dj] : outline)
              text += fmt::format(", {}", node(i + di, j + dj, k + up));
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

} // namespace asperity::test
