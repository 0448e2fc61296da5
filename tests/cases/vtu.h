// Reads the driver's .vtu files, apart from the code that writes them.
#pragma once

#include "base/geometry/vector3.h"

#include <filesystem>
#include <map>
#include <vector>

namespace asperity::test {

/// All pieces of a file, one after another.
struct Vtu {
  explicit Vtu(const std::filesystem::path &path);

  struct Cell {
    int type = 0;
    int body = 0;
    std::vector<std::size_t> points;
  };

  std::vector<Vector3> points;
  std::vector<int> body_of_point;
  std::vector<Cell> cells;
  std::map<std::string, std::vector<std::vector<double>>> fields; ///< [name][point][component]

  /// The signed area or volume of a cell with straight edges and flat faces, by VTK's numbering.
  double measure(const Cell &cell) const;

  /// The greatest distance of a cell's mid nodes from the middle of the corners that VTK means.
  double mid_node_error(const Cell &cell) const;
};

} // namespace asperity::test
