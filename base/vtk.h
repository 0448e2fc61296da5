#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace asperity::vtk {

struct Field {
  std::string name;
  int components = 1;
  std::vector<double> values;
};

/// A .vti file with fields on the cells of an even grid.
void write_image(const std::filesystem::path &path, int nx, int ny, double dx, double dy,
                 const std::vector<Field> &fields);

struct Cells {
  std::vector<double> points; ///< x, y, z of each
  std::vector<std::int64_t> connectivity, offsets;
  std::vector<std::uint8_t> types;
  std::vector<Field> point_fields, cell_fields;
};

/// A .vtu file.
void write_cells(const std::filesystem::path &path, const Cells &cells);

/// A .pvd file that lists a file for each time.
void write_series(const std::filesystem::path &path,
                  const std::vector<std::pair<double, std::string>> &files);

} // namespace asperity::vtk
